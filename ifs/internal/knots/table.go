// Package knots holds a long table of interpolation points, from which the numbers of its maps
// are worked out on demand.
//
// A big.Rat is reduced after every operation, and that is nearly all its cost. Here each column
// is whole numbers over one denominator, so a number of a map takes a few products, and is
// reduced only if someone asks for it as a fraction.
package knots

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

const (
	// FewMaps is the most maps for which a table is not worth making.
	FewMaps = 64
	// MaxRatio bounds how a map of a table scales x and y, so that it is sure to contract.
	MaxRatio = 1 - 1e-6
	// maxSize bounds the numbers of a table's maps, and the inverse of its width. It is well
	// within the limits on a system and on a function.
	maxSize = 1e140
)

// A Table is points with rising x, and a vertical scaling factor for each cell between two of
// them. It is immutable.
type Table struct {
	x, y, scale column
	factors     []*big.Rat // one for each cell, or one for all
	first, last [2]*big.Rat
	widths      []float64
	entries     []Quantity // the rows of [A t]
}

// New makes a table of points and scaling factors that are valid for interpolation. It returns
// nil if they are few, if x falls, if a column has no short common denominator, or if a map
// comes near a limit on its size or its ratio. Their maps must then be written out in full.
func New(points [][2]*big.Rat, scale []*big.Rat) *Table {
	cells := len(points) - 1
	if cells <= FewMaps || points[0][0].Cmp(points[1][0]) > 0 {
		return nil
	}
	x, xShort := newColumn(len(points), func(i int) *big.Rat { return points[i][0] })
	y, yShort := newColumn(len(points), func(i int) *big.Rat { return points[i][1] })
	d, dShort := newColumn(len(scale), func(i int) *big.Rat { return scale[i] })
	if !xShort || !yShort || !dShort {
		return nil
	}
	t := &Table{x: x, y: y, scale: d}
	t.first, t.last = t.Knot(0), t.Knot(cells)
	for _, factor := range scale {
		t.factors = append(t.factors, rat.Clone(factor))
	}
	t.entries = t.Quantities(func(c Cell) []*big.Rat { return c.Entries(t.first, t.last) })
	t.widths = t.Round(t.entries[0])
	if !t.moderate() {
		return nil
	}
	return t
}

// moderate reports whether every map keeps to MaxRatio and maxSize.
func (t *Table) moderate() bool {
	width, _ := rat.Sub(t.last[0], t.first[0]).Float64()
	x := t.x.largest()
	y := t.y.largest()
	slope := 4 * y / width
	size := max(2*x, slope, 2*y+slope*x, 1/width)
	return size < maxSize && max(slices.Max(t.widths), t.scale.largest()) <= MaxRatio
}

// Len is the number of cells, and so of maps.
func (t *Table) Len() int { return len(t.x.numerators) - 1 }

// Knot returns the point of index i, from 0 to Len.
func (t *Table) Knot(i int) [2]*big.Rat { return [2]*big.Rat{t.x.at(i), t.y.at(i)} }

// X returns the x of the point of index i.
func (t *Table) X(i int) *big.Rat { return t.x.at(i) }

// Scale returns the scaling factor of cell n. It must not be changed.
func (t *Table) Scale(n int) *big.Rat { return t.factors[n%len(t.factors)] }

// Widths returns each cell's share of the whole width. They must not be changed.
func (t *Table) Widths() []float64 { return t.widths }

// Entries returns the quantities of the six entries of a map, as the rows of [A t]. They must not
// be changed.
func (t *Table) Entries() []Quantity { return t.entries }

// Pullback returns the least whole numbers for which u ↦ (up·u - back)/down takes cell n to
// [0, 1], where u runs from 0 to 1 across the table.
func (t *Table) Pullback(n int) (up, back, down *big.Int) {
	x := t.x.numerators
	up = new(big.Int).Sub(&x[t.Len()], &x[0])
	back = new(big.Int).Sub(&x[n], &x[0])
	down = new(big.Int).Sub(&x[n+1], &x[n])
	common := new(big.Int).GCD(nil, nil, up, down)
	if common.BitLen() == 1 {
		return up, back, down
	}
	common.GCD(nil, nil, common, back)
	return up.Quo(up, common), back.Quo(back, common), down.Quo(down, common)
}

// Starts returns where each cell begins, from 0 to 1: Pullback's back/down over its up/down,
// with each of the two rounded first.
func (t *Table) Starts() []float64 {
	x := t.x.numerators
	width := new(big.Int).Sub(&x[t.Len()], &x[0])
	starts := make([]float64, t.Len())
	inParts(t.Len(), func(from, to int) {
		var back, down big.Int
		var r rounder
		for n := from; n < to; n++ {
			back.Sub(&x[n], &x[0])
			down.Sub(&x[n+1], &x[n])
			starts[n] = r.quotient(&back, &down) / r.quotient(width, &down)
		}
	})
	return starts
}

// Chord returns the step from the first point to the last, and the greatest height of a point
// above or below that chord, with its sign. Of equal heights it takes the first.
func (t *Table) Chord() (step [2]*big.Rat, departure *big.Rat) {
	step = [2]*big.Rat{rat.Sub(t.last[0], t.first[0]), rat.Sub(t.last[1], t.first[1])}
	slope := rat.Quo(step[1], step[0])
	height := t.Quantities(func(c Cell) []*big.Rat {
		return []*big.Rat{rat.Sub(rat.Sub(c.Y, t.first[1]), rat.Mul(slope, rat.Sub(c.X, t.first[0])))}
	})[0]
	e := evaluator{table: t}
	most := new(big.Int)
	for n := range t.Len() {
		e.moveTo(n)
		if numerator := e.numerator(height); numerator.CmpAbs(most) > 0 {
			most.Set(numerator)
		}
	}
	return step, new(big.Rat).SetFrac(most, height.denominator)
}
