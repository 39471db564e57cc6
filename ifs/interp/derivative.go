package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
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
	if !(f.steepest < 1) {
		return nil
	}
	if f.source != nil {
		// A formula that is bounded on an interval is continuous there, however rounding looks.
		return nil
	}
	ends, size := f.Ends(), f.Size()
	limit := func(level int, c *cell, side int) float64 {
		if c.program == nil {
			return c.scale*ends[c.Source][side][1] + hornerFloat(c.poly, float64(side))
		}
		y, _ := f.quick(level, f.levels[level].share([]*big.Rat{c.exact().From, c.exact().To}[side]), side == 1)
		return y
	}
	for i, l := range f.levels {
		for n := 1; n < len(l.cells); n++ {
			if left, right := limit(i, &l.cells[n-1], 1), limit(i, &l.cells[n], 0); !(math.Abs(left-right) <= 1e-11*size) {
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
func (f *Function) Continuous() bool { return f.steepest < 1 && f.jumps() == nil }

// Derivative returns f′, which is a fractal function with the scaling factors d_n/a_n
// (Kapoor and Prasad, "Super fractal interpolation functions", Theorem 7). At a corner of f
// it jumps. If some |d_n| ≥ a_n it has values only where an address mostly avoids that map.
func (f *Function) Derivative() (d *Function, err error) {
	if f.source != nil {
		l := &f.levels[0]
		return OfFormula(f.source.Derivative("x"), l.from, l.at(one))
	}
	if !(f.steepest < 1) {
		return nil, errors.New("the derivative before it exists at some points at most")
	}
	if jumps := f.jumps(); jumps != nil && f.steepest > 0 {
		return nil, fmt.Errorf("the function jumps from %.6g to %.6g at x = %s, and so at points throughout its domain",
			jumps[0].Left, jumps[0].Right, brief(jumps[0].X))
	}
	levels := f.equations()
	if !f.every(isLinear) {
		if n := slices.IndexFunc(f.levels[0].cells, func(c cell) bool { return !(f.shrink(&c) < c.a) }); n >= 0 {
			c := &f.levels[0].cells[n]
			return nil, fmt.Errorf("map %d scales y by up to %.4g, and Barnsley and Vince's Theorem 6.3 needs less than %.4g",
				n+1, c.steep, math.Pow(c.a, float64(f.order+1)))
		}
		d, err = buildFor(f.system, levels, f.order+1)
	} else {
		slope := f.straight()
		for i, l := range f.levels {
			for n, c := range l.cells {
				levels[i].Cells[n] = f.differentiate(c, slope)
			}
		}
		d, err = build(levels, 0)
	}
	if err != nil {
		return nil, err
	}
	d.letters = f.letters
	return d, nil
}

// differentiate takes a line's slope, if the function is one. Its own scaling factors then
// say nothing of its smoothness, so a harmless one replaces them.
func (f *Function) differentiate(c cell, slope *big.Rat) Cell {
	exact := c.exact()
	out := Cell{From: exact.From, To: exact.To, Source: c.Source, Scale: quo(c.Scale, exact.ratio)}
	switch {
	case slope != nil:
		out.Scale = mul(exact.ratio, exact.ratio)
		out.Poly = []*big.Rat{mul(slope, sub(one, out.Scale))}
	case c.Formula != nil:
		out.Formula = compose("a/b", c.Formula.Derivative("x"), expr.Constant(exact.ratio))
	default:
		for k := 1; k < len(exact.Poly); k++ {
			out.Poly = append(out.Poly, quo(mul(exact.Poly[k], whole(k)), c.length()))
		}
	}
	return out
}

// straight returns the slope of a function that is a line, and otherwise nil.
func (f *Function) straight() *big.Rat {
	if !f.every(isPolynomial) || f.order > 0 {
		return nil
	}
	l := &f.levels[0]
	first, _, err := f.value(0, zero, false, math.Inf(1))
	last, _, other := f.value(0, one, true, math.Inf(1))
	if err != nil || other != nil {
		return nil
	}
	slope, size := quo(sub(last[0], first[0]), l.width), f.size[0].Size()
	on := func(x *big.Rat) *big.Rat { return add(first[0], mul(slope, sub(x, l.from))) }
	if !f.every(func(c *cell) bool {
		exact := c.exact()
		for k := range len(exact.Poly) + 2 {
			t := big.NewRat(int64(k), int64(len(exact.Poly)+1))
			image := add(mul(c.Scale, on(f.levels[c.Source].at(t))), horner(exact.Poly, t))
			if !within(image, on(add(exact.From, mul(t, c.length()))), 1e-45, size) {
				return false
			}
		}
		return true
	}) {
		return nil
	}
	return slope
}

// A CornerError says that the derivatives from the two sides differ.
type CornerError struct {
	X, Left, Right *big.Rat
}

func (e *CornerError) Error() string {
	return fmt.Sprintf("there is a corner at x = %s: the derivative is %.10g from the left and %.10g from the right",
		brief(e.X), toFloat(e.Left), toFloat(e.Right))
}

// Slopes returns a derivative of some order, as a Graph whose values are checked to be the
// same from both sides, unless a Query names one.
func (f *Function) Slopes(order int) (Graph, error) {
	if order < 1 || order > maxOrder {
		return nil, fmt.Errorf("the order of a derivative is from 1 to the limit of %d, not %d", maxOrder, order)
	}
	s := slopes{Graph: f, chain: []Graph{f}}
	for k := range order {
		var err error
		if f, err = f.Derivative(); err != nil && k == 0 {
			return nil, fmt.Errorf("there is no derivative: %w", err)
		} else if err != nil {
			return nil, fmt.Errorf("there is no derivative of order %d, because that of order %d has none: %w", k+1, k, err)
		}
		s.chain = append(s.chain, f)
	}
	return s, nil
}

// slopes holds a function and its derivatives.
type slopes struct {
	Graph
	chain []Graph
}

func (s slopes) At(x *big.Rat, q Query) (v Value, err error) {
	order := len(s.chain) - 1
	if q.Side != Both {
		v, err = s.chain[order].At(x, q)
	}
	for k := 0; q.Side == Both && err == nil && k <= order; k++ {
		v, err = bothSides(s.chain[k], x, q)
		if corner, ok := errors.AsType[*CornerError](err); ok && k < order {
			return v, fmt.Errorf("there is no such derivative at x = %s: %s jumps from %.10g to %.10g there", brief(x),
				map[bool]string{true: "the function", false: "a lower one"}[k == 0], toFloat(corner.Left), toFloat(corner.Right))
		}
	}
	if errors.Is(err, errRough) {
		err = fmt.Errorf("there is no derivative at x = %s: %w", brief(x), err)
	}
	return v, err
}

func bothSides(g Graph, x *big.Rat, q Query) (Value, error) {
	q.Side = Left
	left, err := g.At(x, q)
	q.Side = Right
	right, other := g.At(x, q)
	if _, outside := errors.AsType[*DomainError](err); outside {
		return right, other
	}
	if _, outside := errors.AsType[*DomainError](other); outside || err != nil {
		return left, err
	}
	bits, _ := q.bits()
	for k := range right.Y {
		if log2(sub(left.Y[k], right.Y[k])) > 2-bits {
			return right, &CornerError{x, left.Y[k], right.Y[k]}
		}
	}
	return right, other
}
