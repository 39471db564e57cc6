package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// This file chooses what frond eval evaluates, and to how many digits.

// maxSpare is the most digits that a scene gives to an irrational number.
const maxSpare = 10000

// graphOf is the scene's function of x, with all its values.
func graphOf(subject *scene.Subject) (calculus, error) {
	f, err := subject.Function()
	switch system := subject.System(); {
	case err == nil && subject.Kind() != "polynomial":
		return f, nil
	case system != nil:
		return interp.NewCurve(system)
	case subject.Field() != nil:
		return nil, errors.New("this function is on a fractal, and not of x alone; give --level")
	}
	return nil, fmt.Errorf("this is not the graph of a function: %w", err)
}

// A calculus is a Graph with a derivative and an integral.
type calculus interface {
	interp.Graph
	Slopes(order int) (interp.Graph, error)
	Integral() (interp.Graph, error)
}

// sizeOf is that of the function's values, or the least of them if it has several.
func sizeOf(subject *scene.Subject, g calculus) float64 {
	if f, ok := g.(*interp.Function); ok {
		return cmp.Or(f.Size(), 1)
	}
	box, _ := subject.System().Bounds()
	var sizes []float64
	for i := 1; i < subject.Coordinates(); i++ {
		sizes = append(sizes, cmp.Or(max(-box.Min[i], box.Max[i]), 1))
	}
	return slices.Min(sizes)
}

func (e *evaluation) chooseGraph() error {
	g, err := graphOf(e.subject)
	if err != nil {
		return err
	}
	if f, err := e.subject.Function(); err == nil && (e.given("derivative") || e.integral) {
		g = f
	}
	from, to, _ := g.Domain(ifs.Address{}) // a function's own has no faults
	e.width = toFloat(new(big.Rat).Sub(to, from))
	e.farOut = max(-toFloat(from), toFloat(to)) > 1e9*e.width
	// A derivative or an integral has other units than the function.
	power := min(math.Log10(sizeOf(e.subject, g)), 308)
	switch e.graph = g; {
	case e.given("derivative"):
		e.graph, err = g.Slopes(e.derivative)
		power -= float64(e.derivative) * math.Trunc(math.Log10(e.width))
	case e.integral:
		e.graph, err = g.Integral()
		power += math.Trunc(math.Log10(e.width))
	}
	side, ok := map[string]interp.Side{"": interp.Both, "left": interp.Left, "right": interp.Right}[e.side]
	if !ok {
		return badInput("--side", fmt.Errorf("expected left or right, but found %q", e.side))
	}
	e.query = interp.Query{Side: side, Exact: e.exact, Places: cmp.Or(e.digits, defaultDigits-int(math.Floor(power)))}
	if e.view.Address != nil {
		e.query.Along = *e.view.Address
	}
	return err
}

// irrational lists those of --at that change when they are given more digits.
func (e *evaluation) irrational() (texts []string) {
	for _, text := range e.at {
		coarse, err := e.scene.Number("--at", text, 0)
		if fine, other := e.scene.Number("--at", text, 16); err == nil && other == nil && coarse.Cmp(fine) != 0 {
			texts = append(texts, text)
		}
	}
	return texts
}

// roundedKnots reports whether the maps' action on x seems to have irrational numbers.
func (e *evaluation) roundedKnots() bool {
	if !e.subject.Rounded() {
		return false
	}
	var numbers []*big.Rat
	for _, m := range e.subject.Maps() {
		numbers = append(numbers, m.At(0, 0), m.At(0, m.Dim()))
	}
	if f, err := e.subject.Function(); err == nil {
		for _, l := range f.Levels() {
			for _, c := range l.Cells {
				numbers = append(numbers, c.From, c.To)
			}
		}
	}
	return slices.ContainsFunc(numbers, func(r *big.Rat) bool { return r.Denom().BitLen() > 128 })
}

// sharpen gives an irrational x, or knot, more digits until the values stop changing. A rough
// function needs many times as many as it gives.
func (e *evaluation) sharpen() (err error) {
	probes, knots := e.irrational(), e.roundedKnots()
	switch {
	case e.exact && probes != nil:
		return badInput("--exact", fmt.Errorf("%s is irrational, so the value there is not a fraction; ask for --digits", probes[0]))
	case e.domains || e.closure || probes == nil && !knots:
		return nil
	case probes == nil:
		// The address of this point is like that of most.
		from, to, _ := e.graph.Domain(ifs.Address{})
		probes = []string{"0.618033*" + from.RatString() + " + 0.381967*" + to.RatString()}
	}
	probes = probes[:min(len(probes), 4)]
	for before := e.probe(probes); before != nil && err == nil; {
		if e.spare == maxSpare {
			return badInput("--digits", fmt.Errorf("so many need more than the limit of %d digits of each irrational number; ask for fewer", maxSpare))
		}
		if e.spare = min(2*e.spare+64, maxSpare); knots {
			if e.subject, e.view, err = e.scene.Build(e.spare); err == nil {
				err = e.chooseGraph()
			}
		}
		after := e.probe(probes)
		if slices.EqualFunc(before, after, func(a, b *big.Rat) bool { return withinPlaces(a, b, e.query.Places) }) {
			break
		}
		before = after
	}
	return err
}

// probe evaluates at some places. Faults are left to be reported when their turn comes.
func (e *evaluation) probe(texts []string) (values []*big.Rat) {
	for _, text := range texts {
		x, err := e.scene.Number("--at", text, e.spare)
		if err != nil {
			continue
		}
		// With --depth, any continuation that reaches x is as rough as the rest.
		for _, along := range []ifs.Address{e.query.Along, {Period: ifs.Word{0, e.graph.Letters() - 1}}} {
			if v, err := e.graph.At(x, interp.Query{Along: along, Side: e.query.Side, Places: e.query.Places}); err == nil {
				values = append(values, v.Y...)
				break
			}
		}
	}
	return values
}

// withinPlaces reports whether two numbers differ by at most a unit in a decimal place.
func withinPlaces(a, b *big.Rat, places int) bool {
	gap := new(big.Rat).Sub(a, b)
	return gap.Abs(gap).Cmp(powerOfTen(-places)) <= 0
}
