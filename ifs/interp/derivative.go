package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// maxOrder bounds derivatives.
const maxOrder = 16

// A jump is a knot at which a function's limits differ.
type jump struct {
	X           *big.Rat
	Left, Right float64
}

// jumps returns the knots with jumps, of the first level that has any. Irrational numbers
// are rounded, so limits that agree to 11 digits of the function's size are taken as equal.
func (f *Function) jumps() (found []jump) {
	if !f.contracts() {
		return nil
	}
	if f.closedForm != nil {
		// A formula that is bounded on an interval is continuous there, however rounding looks.
		return nil
	}
	ends := f.Ends()
	tolerance := 1e-11 * f.Size()
	// limit is that at a cell's left end, if end is 0, or at its right, if it is 1.
	limit := func(level int, c *cell, end int) float64 {
		if c.program == nil {
			return c.scale*ends[c.Source][end][1] + hornerFloat(c.poly, float64(end))
		}
		x := c.exact().From
		if end == 1 {
			x = c.exact().To
		}
		y, _ := f.floatValue(level, f.levels[level].position(x), end == 1)
		return y
	}
	for i, l := range f.levels {
		for n := 1; n < len(l.cells); n++ {
			left := limit(i, &l.cells[n-1], 1)
			right := limit(i, &l.cells[n], 0)
			if !(math.Abs(left-right) <= tolerance) {
				found = append(found, jump{l.cells[n].exact().From, left, right})
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// Continuous reports whether the equations agree at every knot.
func (f *Function) Continuous() bool { return f.contracts() && f.jumps() == nil }

// Derivative returns f′, which is a fractal function with the scaling factors d_n/a_n
// (Kapoor and Prasad, "Super fractal interpolation functions", Theorem 7). At a corner of f
// it jumps. If some |d_n| ≥ a_n it has values only where an address mostly avoids that map.
func (f *Function) Derivative() (d *Function, err error) {
	if f.closedForm != nil {
		l := &f.levels[0]
		return OfFormula(f.closedForm.Derivative("x"), l.from, l.x(one))
	}
	if !f.contracts() {
		return nil, errors.New("the derivative before it exists at some points at most")
	}
	if jumps := f.jumps(); jumps != nil && f.maxYSlope > 0 {
		return nil, fmt.Errorf("the function jumps from %.6g to %.6g at x = %s, and so at points throughout its domain",
			jumps[0].Left, jumps[0].Right, brief(jumps[0].X))
	}
	if f.every(isLinear) {
		d, err = f.linearDerivative()
	} else {
		d, err = f.nonlinearDerivative()
	}
	if err != nil {
		return nil, err
	}
	d.cellOf = f.cellOf
	return d, nil
}

// linearDerivative gives the derivative equations of its own.
func (f *Function) linearDerivative() (*Function, error) {
	levels := f.equations()
	slope := f.lineSlope()
	for i, l := range f.levels {
		for n, c := range l.cells {
			levels[i].Cells[n] = f.differentiate(c, slope)
		}
	}
	return build(levels, 0)
}

// nonlinearDerivative keeps the equations and raises their order, since the equation of f′
// involves f as well.
func (f *Function) nonlinearDerivative() (*Function, error) {
	cells := f.levels[0].cells
	for n := range cells {
		if c := &cells[n]; !(f.errorGain(c) < c.xSlope) {
			return nil, fmt.Errorf("map %d scales y by up to %.4g, and Barnsley and Vince's Theorem 6.3 needs less than %.4g",
				n+1, c.ySlope, math.Pow(c.xSlope, float64(f.order+1)))
		}
	}
	return buildFor(f.system, f.equations(), f.order+1)
}

// differentiate returns a cell's equation for the derivative. slope is nil unless the function is
// a line. A line can have any scaling factors, which would make its constant derivative look
// rough, so a small factor replaces them.
func (f *Function) differentiate(c cell, slope *big.Rat) Cell {
	exact := c.exact()
	out := Cell{From: exact.From, To: exact.To, Source: c.Source, Scale: rat.Quo(c.Scale, exact.ratio)}
	switch {
	case slope != nil:
		out.Scale = rat.Mul(exact.ratio, exact.ratio)
		out.Poly = []*big.Rat{rat.Mul(slope, rat.Sub(one, out.Scale))}
	case c.Formula != nil:
		out.Formula = compose("a/b", c.Formula.Derivative("x"), expr.Constant(exact.ratio))
	default:
		for k := 1; k < len(exact.Poly); k++ {
			out.Poly = append(out.Poly, rat.Quo(rat.Mul(exact.Poly[k], rat.Int(k)), c.length()))
		}
	}
	return out
}

// lineSlope returns the slope of a function that is a line, and otherwise nil.
func (f *Function) lineSlope() *big.Rat {
	if !f.every(isPolynomial) || f.order > 0 {
		return nil
	}
	first, _, firstErr := f.value(0, zero, false, math.Inf(1))
	last, _, lastErr := f.value(0, one, true, math.Inf(1))
	if firstErr != nil || lastErr != nil {
		return nil
	}
	l := &f.levels[0]
	slope := rat.Quo(rat.Sub(last[0], first[0]), l.width)
	chord := func(x *big.Rat) *big.Rat { return rat.Add(first[0], rat.Mul(slope, rat.Sub(x, l.from))) }
	// Both sides of an equation are polynomials, so they are equal if they agree at enough points.
	keepsChord := func(c *cell) bool {
		exact := c.exact()
		for k := range len(exact.Poly) + 2 {
			t := big.NewRat(int64(k), int64(len(exact.Poly)+1))
			imageX := rat.Add(exact.From, rat.Mul(t, c.length()))
			imageY := rat.Add(rat.Mul(c.Scale, chord(f.levels[c.Source].x(t))), horner(exact.Poly, t))
			if !within(imageY, chord(imageX), 1e-45, f.ranges[0].Size()) {
				return false
			}
		}
		return true
	}
	if !f.every(keepsChord) {
		return nil
	}
	return slope
}
