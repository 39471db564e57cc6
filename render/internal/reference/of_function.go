package reference

import (
	"errors"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

// An interval is that of one level of a function.
type interval struct{ from, width *big.Rat }

func intervalOf(l interp.Level) interval {
	from, to := l.Cells[0].From, l.Cells[len(l.Cells)-1].To
	return interval{from, new(big.Rat).Sub(to, from)}
}

// share returns the part of the interval's width that lies between two places.
func (v interval) share(from, to *big.Rat) float64 {
	length := new(big.Rat).Sub(to, from)
	return toFloat(length.Quo(length, v.width))
}

// OfFunction is the graph of a function, with its mass spread evenly along x. Each level is a
// node, whose points are (t, y), where t runs from 0 to 1 across the level's interval.
func OfFunction(f *interp.Function) (*System, error) {
	levels := f.Levels()
	if levels == nil {
		return nil, errors.New("the function has no equations of its own")
	}
	isNonlinear := func(c interp.Cell) bool { return c.Scale == nil }
	if f.Letters() > 0 && slices.ContainsFunc(levels[0].Cells, isNonlinear) {
		// Only package analytic can undo such maps.
		system, err := f.System()
		if err != nil {
			return nil, err
		}
		return OfFormulas(system, true), nil
	}
	s := newSystem(2, len(levels))
	s.graph = true
	s.contracts = true
	whole := intervalOf(levels[0])
	s.origin[0] = whole.from
	s.unit[0] = toFloat(whole.width)
	var equations []*equation // in the order of the edges
	for i, ends := range f.Ends() {
		s.nodes[i].start[1] = ends[0][1]
		for n := range levels[i].Cells {
			cell := n
			if f.Letters() > 0 {
				cell = f.CellOf(n)
			}
			c := levels[i].Cells[cell]
			e, err := newEquation(c, intervalOf(levels[i]), intervalOf(levels[c.Source]))
			if err != nil {
				return nil, err
			}
			s.add(i, edge{source: c.Source, move: e.forth(), weight: e.share, label: n})
			equations = append(equations, e)
		}
	}
	if f.Letters() > 0 {
		s.inverse = func(n int) mapping { return equations[n].back() }
	}
	return s.normalise(), nil
}

// An equation is the map (t, y) ↦ (start + share·t, scale·y + term(t, y)) of one cell. The term
// depends on y only if the cell has no scaling factor.
type equation struct {
	start, share, scale float64
	// The term is the formula, in y and x = from + width·t; or else poly, in t, constant first.
	formula     *expr.Program
	from, width float64
	poly        []float64
}

func newEquation(c interp.Cell, level, source interval) (*equation, error) {
	e := &equation{
		start: level.share(level.from, c.From),
		share: level.share(c.From, c.To),
		from:  toFloat(source.from),
		width: toFloat(source.width),
		poly:  make([]float64, max(len(c.Poly), 2)),
	}
	if c.Scale != nil {
		e.scale = toFloat(c.Scale)
	}
	for power, v := range c.Poly {
		e.poly[power] = toFloat(v)
	}
	var err error
	if c.Formula != nil {
		e.formula, err = expr.Compile([]string{"x", "y"}, c.Formula)
	}
	return e, err
}

func (e *equation) isAffine() bool { return e.formula == nil && len(e.poly) == 2 }

func (e *equation) term(t, y float64) float64 {
	if e.formula != nil {
		var value [1]float64
		e.formula.At([]float64{e.from + e.width*t, y}, value[:])
		return value[0]
	}
	sum := 0.0
	for _, coefficient := range slices.Backward(e.poly) {
		sum = sum*t + coefficient
	}
	return sum
}

func (e *equation) forth() mapping {
	if e.isAffine() {
		return triangular(e.share, e.poly[1], e.scale, e.start, e.poly[0])
	}
	return planeMap(func(t, y float64) (float64, float64) {
		return e.start + e.share*t, e.scale*y + e.term(t, y)
	})
}

// back returns the inverse of forth, or nil if that flattens y.
func (e *equation) back() mapping {
	switch {
	case e.scale == 0:
		return nil
	case e.isAffine():
		slope := e.poly[1] / e.share
		return triangular(1/e.share, -slope/e.scale, 1/e.scale, -e.start/e.share, (slope*e.start-e.poly[0])/e.scale)
	}
	return planeMap(func(u, v float64) (float64, float64) {
		t := (u - e.start) / e.share
		return t, (v - e.term(t, 0)) / e.scale
	})
}

// OfDomains is a diagram of the domains of a function's continuations by some words. They are
// lines of equal mass, at y = -1, -2, …
func OfDomains(f *interp.Function, words []ifs.Word) (*System, error) {
	const segment = 1 // the node that is [0, 1] on the x axis
	s := newSystem(2, 2)
	s.contracts = true
	for row, word := range words {
		from, to, err := f.Domain(ifs.Address{Prefix: word})
		if err != nil {
			return nil, err
		}
		place := triangular(difference(to, from), 0, 0, toFloat(from), -float64(row+1))
		s.add(0, edge{source: segment, move: place, weight: 1, label: row})
	}
	for _, start := range []float64{0, 0.5} {
		s.add(segment, edge{source: segment, move: triangular(0.5, 0, 0, start, 0), weight: 1})
	}
	return s.normalise(), nil
}
