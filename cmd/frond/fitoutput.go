package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/ifs/collage"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// edgeText gives each edge of a cell exactly, so that domains meet the cells in the scene too.
func (f *fitting) edgeText(fit *collage.Fit) func(x float64) string {
	edges := []float64{fit.Cells[0].From}
	for _, c := range fit.Cells {
		edges = append(edges, c.To)
	}
	return func(x float64) string {
		i, _ := slices.BinarySearch(edges, x)
		if i == len(edges) || i > 0 && x-edges[i-1] < edges[i]-x {
			i--
		}
		exact, _ := new(big.Rat).SetString(strconv.FormatFloat(edges[i], 'g', -1, 64))
		if fit.Shares != nil {
			exact.Sub(f.ends[1], f.ends[0]).Mul(exact, fit.Shares[i]).Add(exact, f.ends[0])
		} else if k := slices.Index(f.options.Knots, edges[i]); k >= 0 {
			exact = f.edges[k]
		}
		if digits, ends := exact.FloatPrec(); ends {
			return strconv.Quote(exact.FloatString(digits))
		}
		return strconv.Quote(exact.RatString())
	}
}

func listText[T any](values []T, text func(T) string) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = text(v)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func quotedFloat(v float64) string { return strconv.Quote(strconv.FormatFloat(v, 'g', -1, 64)) }

func (f *fitting) sceneText(fit *collage.Fit) []byte {
	edge := f.edgeText(fit)
	text := "scale = " + listText(fit.Cells, func(c collage.Cell) string { return quotedFloat(c.Scale) })
	if fit.Points != nil {
		text += "\nkind = 'interpolation'\npoints = " + listText(fit.Points, func(p [2]float64) string { return "[" + edge(p[0]) + ", " + quotedFloat(p[1]) + "]" })
	} else {
		text += fmt.Sprintf("\nkind = 'local'\ndomains = '%s'\ncells = [%s, %s\nlambda = %s", fit.Layout, edge(fit.Cells[0].From),
			listText(fit.Cells, func(c collage.Cell) string { return edge(c.To) })[1:],
			listText(fit.Cells, func(c collage.Cell) string { return listText(c.Lambda, quotedFloat) }))
	}
	if f.samples != nil && f.samples.Dates {
		text += "\nview.x-dates = true"
	}
	return []byte(text)
}

// label names a scene's axes after the table's columns.
func (f *fitting) label(s *scene.Scene) (err error) {
	if f.samples != nil && f.samples.XLabel != "" {
		err = s.Set("x-label", f.samples.XLabel)
	}
	if f.samples != nil && f.samples.YLabel != "" {
		err = errors.Join(err, s.Set("y-label", f.samples.YLabel))
	}
	return err
}

type fitReport struct {
	Output       string    `json:"output,omitempty"`
	Scene        string    `json:"scene,omitempty"` // if there is no output
	Layout       string    `json:"layout"`
	Cells        int       `json:"cells"`
	Parameters   int       `json:"parameters"`
	Scale        []float64 `json:"scale"`
	Error        *float64  `json:"error"`
	MaxError     *float64  `json:"max_error"`
	CollageError *float64  `json:"collage_error"`
	Contraction  *float64  `json:"contraction"`
	Bound        *float64  `json:"bound"`
	RitzError    *float64  `json:"ritz_error"`
	// PolylineError is that of a broken line with as many parameters, fitted to the same table.
	PolylineError *float64 `json:"polyline_error"`
	Iterations    int      `json:"iterations"`
}

func (f *fitting) report(w io.Writer, fit *collage.Fit, s *scene.Scene, table bool) error {
	r := fitReport{
		Output: f.output, Layout: string(fit.Layout), Cells: len(fit.Cells), Parameters: fit.Parameters, Iterations: fit.Iterations,
		Error: finite(fit.Error), MaxError: finite(fit.MaxError), CollageError: finite(fit.CollageError),
		Contraction: finite(fit.Contraction), Bound: finite(fit.Bound), RitzError: finite(fit.RitzError),
	}
	for _, c := range fit.Cells {
		r.Scale = append(r.Scale, c.Scale)
	}
	if table && f.options.Compare {
		if rms, err := collage.Polyline(f.samples.X, f.samples.Y, fit.Parameters); err == nil {
			r.PolylineError = &rms
		}
	}
	if f.asJSON {
		r.Scene = map[bool]string{true: string(s.TOML())}[f.output == ""]
		return printJSON(w, r)
	}
	var lines facts
	lines.say("cells", "%d, %s, with %d parameters", r.Cells, map[string]string{"pairs": "in pairs", "global": "global"}[r.Layout], r.Parameters)
	for _, line := range []struct {
		label, note string
		value       *float64
	}{
		{"error", "", r.Error}, {"greatest error", "", r.MaxError},
		{"collage bound", fmt.Sprintf(", from a collage error of %.5g and a contraction of %.4g", fit.CollageError, fit.Contraction), r.Bound},
		{"Ritz error", "", r.RitzError}, {"broken line", ", with as many parameters", r.PolylineError},
	} {
		if line.value != nil {
			lines.say(line.label, "%.5g%s", *line.value, line.note)
		}
	}
	return lines.print(w)
}

// brokenLine makes a scene of samples. Of many it keeps the least and greatest in each of a few
// thousand runs, which looks the same.
func (f *fitting) brokenLine(name string, value func(j int) float64) (*scene.Scene, error) {
	const runs = 2048
	x := f.samples.X
	kept := []int{0, len(x) - 1}
	for run := range runs {
		low, high := run*len(x)/runs, run*len(x)/runs
		least, most := math.Inf(1), math.Inf(-1)
		for j := low; j < (run+1)*len(x)/runs; j++ {
			v := value(j)
			if v < least {
				least, low = v, j
			}
			if v > most {
				most, high = v, j
			}
		}
		kept = append(kept, low, high)
	}
	slices.Sort(kept)
	points := listText(slices.Compact(kept), func(j int) string { return "[" + quotedFloat(x[j]) + ", " + quotedFloat(value(j)) + "]" })
	return scene.Parse(name, fmt.Appendf(nil, "kind = 'interpolation'\nscale = 0\npoints = %s\nview.x-dates = %v", points, f.samples.Dates))
}

func (f *fitting) draw(s *scene.Scene, fit *collage.Fit) error {
	save := func(s *scene.Scene, path string, flags ...[2]string) error {
		if err := f.label(s); err != nil {
			return err
		}
		for _, flag := range append(flags, [2]string{"size", "1200x700"}) {
			if err := s.Set(flag[0], flag[1]); err != nil {
				return err
			}
		}
		report, err := new(render.Renderer).Save(f.cmd.Context(), s, path, render.Job{})
		warn(f.cmd, report.Warnings...)
		return err
	}
	if f.residual != "" {
		gaps, err := f.brokenLine("residual", func(j int) float64 { return f.samples.Y[j] - fit.At(f.samples.X[j]) })
		if err == nil {
			err = save(gaps, f.residual, [2]string{"y-label", "data − fit"})
		}
		if err != nil {
			return err
		}
	}
	if f.plot == "" {
		return nil
	}
	if f.samples == nil {
		return save(s, f.plot)
	}
	data, err := f.brokenLine("data", func(j int) float64 { return f.samples.Y[j] })
	if err != nil {
		return err
	}
	s.Overlay(data)
	return save(s, f.plot, [2]string{"legend", "true"}, [2]string{"palette", "okabe-ito"})
}

// refuseToReplace keeps an output from replacing the input.
func refuseToReplace(input string, outputs ...string) error {
	in, err := os.Stat(input)
	for _, output := range outputs {
		if out, other := os.Stat(output); cmp.Or(err, other) == nil && os.SameFile(in, out) {
			return badInput(output, errors.New("this is the input, which would be lost; choose another name"))
		}
	}
	return nil
}
