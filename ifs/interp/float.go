package interp

import (
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
)

// Float64 returns f(x) to about 14 digits of the function's size. It is NaN outside the
// function's interval, and wherever else At would give an error. The method value f.Float64 is
// a func(float64) float64, to pass to an integrator, a root finder or a plotter.
//
// It takes x as the exact number that it is. A rough function's value at the float64 nearest to
// 1/3 can differ from that at 1/3 in an early digit; At takes the fraction itself.
func (f *Function) Float64(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return math.NaN()
	}
	const digits = 14
	query := Query{Places: digits}
	// The size is 0 for the function 0, and infinite for a derivative that exists only in places.
	if size := f.Size(); size > 0 && size < math.Inf(1) {
		query.Places -= int(math.Ceil(math.Log10(size)))
	}
	v, err := f.At(new(big.Rat).SetFloat64(x), query)
	if err != nil {
		return math.NaN()
	}
	y, _ := v.Y[0].Float64()
	return y
}

// floatValue evaluates a level in float64, and bounds the error. It follows the point's address
// until what lies deeper cannot matter, and then brings the function's whole range back up through
// the equations, which narrow it to the value.
func (f *Function) floatValue(level int, t *big.Rat, fromLeft bool) (y, errorBound float64) {
	type floatStep struct {
		cell *cell
		t    float64
	}
	// The arrays keep the usual case off the heap.
	var pathMemory [64]floatStep
	var stateMemory [8]expr.Interval

	path := pathMemory[:0]
	o := f.orbit(level, t, fromLeft)
	for gain := 1.0; gain > roundoff && len(path) < cycleSteps; {
		c := o.advance()
		path = append(path, floatStep{c, o.position()})
		gain *= f.errorGain(c)
	}

	// The state is x, then y and its derivatives, and then room for a program's ∂F/∂y.
	state := append(stateMemory[:0], expr.Interval{})
	state = append(state, f.ranges...)
	state = append(state, expr.Interval{})
	for _, s := range slices.Backward(path) {
		c := s.cell
		if c.program != nil {
			state[0] = f.levels[c.Source].around(s.t)
			c.program.Bound(state, state[1:], roundoff)
			continue
		}
		before := middle(state[1])
		centre := c.scale*before + hornerFloat(c.poly, s.t)
		radius := c.ySlope*halfWidth(state[1]) + c.rounding(before)
		state[1] = expr.Interval{Low: centre - radius, High: centre + radius}
	}
	return middle(state[1+f.order]), halfWidth(state[1+f.order])
}

// around encloses the x at a position that has been rounded.
func (l *level) around(t float64) expr.Interval {
	x := l.floatFrom + l.floatWidth*t
	slack := 4 * roundoff * (math.Abs(l.floatFrom) + l.floatWidth*t)
	return expr.Interval{Low: max(x-slack, l.floatFrom), High: min(x+slack, l.floatFrom+l.floatWidth)}
}

// rounding bounds what float64 loses in one use of a polynomial equation.
func (c *cell) rounding(y float64) float64 {
	sum := 4 * math.Abs(c.scale*y)
	for k, v := range c.poly {
		sum += float64(4+5*k) * math.Abs(v)
	}
	return sum * roundoff
}

// applyFloat uses an equation once, in float64.
func (f *Function) applyFloat(c *cell, t, y float64) float64 {
	if c.program == nil {
		return c.scale*y + hornerFloat(c.poly, t)
	}
	v := [2]float64{f.levels[c.Source].floatFrom + f.levels[c.Source].floatWidth*t, y}
	c.program.At(v[:], v[:])
	return v[0]
}
