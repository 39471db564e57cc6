package main

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

func withoutY(f *expr.Formula) *expr.Formula {
	return f.With(map[string]*expr.Formula{"y": expr.MustParse("0")})
}

func (f *facts) listRanges(subject *scene.Subject, measured render.Description) {
	if own, err := subject.Function(); err == nil && math.IsInf(measured.Doubt, 1) {
		// The ranges are then a sample's, but the domain is known.
		from, to, _ := own.Domain(ifs.Address{})
		measured.Ranges[0][0], _ = from.Float64()
		measured.Ranges[0][1], _ = to.Float64()
	}
	var texts []string
	size := 0.0
	for _, r := range measured.Ranges {
		size = max(size, r[1]-r[0])
	}
	for i, r := range measured.Ranges {
		for k, v := range r {
			if math.Abs(v) < 1e-9*(r[1]-r[0]) {
				measured.Ranges[i][k] = 0 // what is left is rounding
			}
		}
		texts = append(texts, fmt.Sprintf("[%.8g, %.8g]", measured.Ranges[i][0], measured.Ranges[i][1]))
	}
	note := ""
	if math.IsInf(measured.Doubt, 1) {
		note = ", for most of its mass; nothing bounds the rest"
	} else if measured.Doubt > 1e-8*size {
		note = fmt.Sprintf(", to within %.1g", measured.Doubt)
	}
	f.keys["bounds"], f.keys["bounds_doubt"] = measured.Ranges, finite(measured.Doubt)
	if _, err := graphOf(subject); err != nil || subject.Field() != nil {
		f.say("bounds", "%s%s", strings.Join(texts, " × "), note)
		return
	}
	f.say("domain", "%s", texts[0])
	f.say("range", "%s%s", strings.Join(texts[1:], " × "), note)
	f.keys["domain"], f.keys["range"] = measured.Ranges[0], measured.Ranges[1]
}

func (f *facts) integrate(g calculus, rounded bool) {
	integral, err := g.Integral()
	var v interp.Value
	if err == nil {
		_, end, _ := g.Domain(ifs.Address{}) // a function's own has no faults
		if v, err = integral.At(end, interp.Query{Exact: true}); err != nil {
			v, err = integral.At(end, interp.Query{Places: 40})
		}
	}
	if err != nil {
		f.say("integral", "not known: %v", err)
		return
	}
	y := v.Y[0]
	if !v.Exact {
		y, _ = new(big.Rat).SetString(y.FloatString(max(v.Places, 0)))
	}
	text := fmt.Sprintf("%.15g", toFloat(y))
	if f.keys["integral"] = finite(toFloat(y)); v.Exact && !rounded && len(y.RatString()) < 60 && y.RatString() != text {
		f.keys["integral_exact"], text = y.RatString(), y.RatString()+" = "+text
	}
	f.say("integral", "%s", text)
}

func (f *facts) listSmoothness(function *interp.Function) {
	s := function.Smoothness()
	f.keys["continuous"], f.keys["derivatives"], f.keys["lipschitz"], f.keys["holder"] = s.Continuous, s.Derivatives, finite(s.Lipschitz), s.Holder
	f.keys["unique_continuations"] = s.Unique
	switch {
	case !s.Continuous:
		f.say("smoothness", "it has jumps")
	case !math.IsInf(s.Lipschitz, 1):
		f.say("smoothness", "Lipschitz with constant %.7g%s", s.Lipschitz, map[bool]string{true: fmt.Sprintf("; at least C^%d", s.Derivatives)}[s.Derivatives > 0])
	case s.Holder >= 1:
		f.say("smoothness", "Hölder with every exponent below 1")
	default:
		f.say("smoothness", "Hölder with exponent %.6g", s.Holder)
	}
	f.say("continuations", "Theorem 6.4 %s: %s", map[bool]string{true: "makes them unique", false: "does not apply"}[s.Unique], s.Why)
}

func (f *facts) listDistances(function *interp.Function, overlays []*scene.Subject) {
	type distance struct {
		To       string  `json:"to"`
		Distance float64 `json:"d_f"`
	}
	var all []distance
	for _, over := range overlays {
		other, err := over.Function()
		var d float64
		var closed bool
		if err == nil {
			d, closed, err = interp.Distance(function, other)
		}
		if err != nil {
			f.say("d_F", "to %q is not known: %v", over.Name(), err)
			continue
		}
		f.say("d_F", "to %q is %s%.*g", over.Name(), map[bool]string{false: "about "}[closed], map[bool]int{true: 10, false: 4}[closed], d)
		all = append(all, distance{over.Name(), d})
		f.keys["distances"] = all
	}
}

func (f *facts) listField(field *pcf.Function) {
	list := func(values []*big.Rat) (numbers []float64, text string) {
		var texts []string
		for _, v := range values {
			numbers, texts = append(numbers, toFloat(v)), append(texts, short(v))
		}
		return numbers, "(" + strings.Join(texts, ", ") + ")"
	}
	rows := func(label, key string, all [][]*big.Rat) {
		var numbers [][]float64
		var texts []string
		for _, row := range all {
			n, text := list(row)
			numbers, texts = append(numbers, n), append(texts, text)
		}
		f.keys[key] = numbers
		f.say(label, "%s", strings.Join(texts, " "))
	}
	points := func(all []pcf.Point) (out [][]*big.Rat) {
		for _, p := range all {
			out = append(out, p[:])
		}
		return out
	}
	rows("V_0", "boundary", points(field.Set().Boundary()))
	rows("V_1", "vertices", points(field.Set().Vertices()))
	if laplacian, resistances := field.Basis().Structure(); laplacian != nil {
		rows("Laplacian", "laplacian", laplacian)
		var text string
		f.keys["resistances"], text = list(resistances)
		f.say("resistances", "%s", text)
	}
	rows("r_i on V_0", "r", field.Terms())
	err := field.Compatible(nil)
	if f.keys["continuous"] = err == nil; err != nil {
		f.say("Theorem 3.5", "%v", err)
	}
	if f.keys["integral"] == nil {
		f.keys["integral"] = toFloat(field.Integral())
		f.say("mean", "%s, by the self-similar measure", short(field.Integral()))
	}
}
