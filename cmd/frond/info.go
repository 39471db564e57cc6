package main

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// shownMaps is how many maps the text lists. JSON has them all.
const shownMaps = 24

// facts gathers what frond info says, as lines of text and as keys of JSON.
type facts struct {
	lines [][2]string
	keys  map[string]any
}

func (f *facts) say(label, format string, args ...any) {
	f.lines = append(f.lines, [2]string{label, fmt.Sprintf(format, args...)})
}

func newInfo() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info SCENE",
		Short: "Print a scene's maps, and what is known of its set or function",
		Example: `  frond info figure-6
  frond info figure-2 --transform=2,0,1,3,0,0
  frond info super-figure-1 --json`,
		Args: oneScene,
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := loadScene(cmd, args[0])
			if err != nil {
				return err
			}
			subject, _, err := s.Build(0)
			if err != nil {
				return err
			}
			warn(cmd, s.Warnings()...)
			measured, err := render.Describe(cmd.Context(), s)
			if err != nil {
				return err
			}
			f := gather(subject, measured, asJSON)
			if asJSON {
				return printJSON(cmd.OutOrStdout(), f.keys)
			}
			return f.print(cmd.OutOrStdout())
		},
	}
	addFlags(cmd, systemFlags, flagsNamed("overlay", "axes"), fileFlags)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the facts as JSON")
	return cmd
}

func (f *facts) print(w io.Writer) error {
	var out strings.Builder
	for _, line := range f.lines {
		fmt.Fprintf(&out, "%-14s %s\n", line[0], line[1])
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// gather gives the key "maps" all its rows only if allMaps is set.
func gather(subject *scene.Subject, measured render.Description, allMaps bool) *facts {
	f := &facts{keys: map[string]any{"kind": subject.Kind(), "integral": nil}}
	f.say("kind", "%s", subject.Kind())
	f.listMaps(subject, allMaps)
	f.keys["dimension"], f.keys["dimension_is_bound"], f.keys["dimension_counted"] = finite(measured.Dimension), !measured.Sharp, finite(measured.Counted)
	formula := fmt.Sprintf("%s%.7g by formula", map[bool]string{false: "at most "}[measured.Sharp], measured.Dimension)
	if math.IsNaN(measured.Dimension) {
		formula = "no formula"
	}
	f.say("dimension", "%s; about %.2f by counting boxes", formula, measured.Counted)
	f.listRanges(subject, measured)
	if g, err := graphOf(subject); err == nil {
		if own, err := subject.Function(); err == nil {
			g = own
		}
		f.integrate(g, subject.Rounded())
	}
	if function, err := subject.Function(); err == nil {
		f.listSmoothness(function)
		f.listDistances(function, subject.Overlays())
	}
	if system := subject.Local(); system != nil {
		norms := []float64{system.Contraction(1), system.Contraction(2), system.Contraction(math.Inf(1))}
		f.say("contraction", "%.6g in L¹, %.6g in L², %.6g in L^∞", norms[0], norms[1], norms[2])
		f.keys["contraction"] = map[string]float64{"1": norms[0], "2": norms[1], "inf": norms[2]}
	}
	if field := subject.Field(); field != nil {
		f.listField(field)
	}
	return f
}

// short writes a number exactly if that is short.
func short(r *big.Rat) string {
	if digits, ends := r.FloatPrec(); ends && digits <= 8 {
		return r.FloatString(digits)
	} else if r.Denom().BitLen() <= 24 {
		return r.RatString()
	}
	return fmt.Sprintf("%.10g", toFloat(r))
}

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

func (f *facts) listMaps(subject *scene.Subject, allMaps bool) {
	var rows []any
	var texts []string
	maps := subject.Maps()
	if field := subject.Field(); field != nil {
		maps = field.Set().Maps()
	}
	function, _ := subject.Function()
	switch system := subject.Formulas(); {
	case maps != nil:
		texts = make([]string, len(maps))
		for n := 0; n < len(maps) && (allMaps || n < shownMaps); n++ {
			row, text := describeMap(maps[n], n < shownMaps)
			rows, texts[n] = append(rows, row), text
		}
	case system != nil:
		for n := range system.Len() {
			m, undone := system.Map(n), "it has no inverse"
			if inverse, ok := system.Inverse(n); inverse.Method == "Newton" {
				undone = "inverse by Newton's method"
			} else if ok {
				undone = "inverse " + inverse.Method
			}
			rows, texts = append(rows, []string{m[0].String(), m[1].String()}), append(texts, fmt.Sprintf("(%v, %v); %s", m[0], m[1], undone))
		}
	case function != nil && function.Levels() != nil:
		rows, texts = describeEquations(function, subject.Kind() == "super")
	}
	f.keys["maps"] = append([]any{}, rows...)
	for n, text := range texts[:min(len(texts), shownMaps)] {
		f.say(fmt.Sprint("map ", n+1), "%s", text)
	}
	if len(texts) > shownMaps {
		f.say("", "and %d more, which --json lists", len(texts)-shownMaps)
	}
}

// describeMap gives a map as a scene's row, and as text.
func describeMap(m ifs.Map, written bool) (row []float64, text string) {
	var shift []float64
	var sums []string
	for i := range m.Dim() {
		var coefficients []*big.Rat
		var names []string
		for j := range m.Dim() {
			entry := m.At(i, j)
			row, coefficients = append(row, toFloat(entry)), append(coefficients, entry)
			names = append(names, map[bool]string{true: "xyz"[j%3 : j%3+1], false: fmt.Sprint("x", j+1)}[m.Dim() <= 3])
		}
		if shift = append(shift, toFloat(m.At(i, m.Dim()))); written {
			sums = append(sums, sumText(append(coefficients, m.At(i, m.Dim())), append(names, "")))
		}
	}
	return append(row, shift...), "(" + strings.Join(sums, ", ") + ")"
}

func sumText(coefficients []*big.Rat, names []string) string {
	var terms []string
	for j, v := range coefficients {
		if v.Sign() != 0 {
			terms = append(terms, strings.TrimPrefix(strings.TrimSuffix(short(v)+"*"+names[j], "*"), "1*"))
		}
	}
	if terms == nil {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// describeEquations lists those of the first level or, for a super function, of each system in
// the order that they first come.
func describeEquations(f *interp.Function, everyLevel bool) (rows []any, texts []string) {
	seen := map[*big.Rat]bool{}
	for i, l := range f.Levels() {
		if seen[l.Cells[0].From] || i > 0 && !everyLevel {
			continue
		}
		seen[l.Cells[0].From] = true
		for n, c := range l.Cells {
			m := f.Map(i, n)
			var pair [2]string
			for k, formula := range m {
				rest := formula
				if k == 1 && c.Scale != nil {
					rest = withoutY(formula)
				}
				pair[k] = formula.String()
				if p, ok := rest.Polynomial("x", 64); ok && (k == 0 || c.Scale != nil) {
					names := []string{"", "x"}
					for len(names) < len(p) {
						names = append(names, fmt.Sprint("x^", len(names)))
					}
					names = names[:len(p)]
					if slices.Reverse(p); k == 1 {
						p, names = append([]*big.Rat{c.Scale}, p...), append(names, "y")
					}
					slices.Reverse(names)
					pair[k] = sumText(p, names)
				}
			}
			rows, texts = append(rows, pair), append(texts, fmt.Sprintf("(%s, %s) onto [%s, %s]", pair[0], pair[1], short(c.From), short(c.To)))
		}
	}
	return rows, texts
}
