package interp

import (
	"errors"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
)

const (
	// roundoff is the greatest relative error of one operation in float64.
	roundoff = 0x1p-53
	// strips is how many parts of a domain a formula is bounded on, one at a time.
	strips = 32
)

func pointInterval(v float64) expr.Interval { return expr.Interval{Low: v, High: v} }

func hull(a, b expr.Interval) expr.Interval {
	return expr.Interval{Low: min(a.Low, b.Low), High: max(a.High, b.High)}
}

func middle(a expr.Interval) float64 { return (a.Low + a.High) / 2 }

func halfWidth(a expr.Interval) float64 { return (a.High - a.Low) / 2 }

// findRanges finds ranges of values that every equation maps into themselves, and bounds each
// equation's slope in y there.
func (f *Function) findRanges() error {
	if f.order == 0 && f.every(isLinear) {
		return f.findLinearRange()
	}
	start := 0.755 // an arbitrary value, away from 0 and 1, which are often fixed points that repel
	if f.system != nil {
		orbit, _ := f.system.Orbit()
		start = orbit[0][1]
	}
	f.ranges = make([]expr.Interval, f.order+1)
	f.ranges[0] = pointInterval(start)
	// The first rounds carry a single point to the graph. The later ones widen the ranges from
	// there, until they hold their own images.
	for round := range 2000 {
		next := f.images()
		held := true
		for k, r := range next {
			if r.Empty() || r.Size() > 1e150 {
				return errors.New("the equations have no bounded solution that frond can find: they must contract in y near the graph")
			}
			switch old := f.ranges[k]; {
			case round < 64:
				f.ranges[k] = pointInterval(middle(r))
				held = false
			case r.Low < old.Low || r.High > old.High:
				r = hull(r, old)
				margin := (r.High - r.Low) / 64
				f.ranges[k] = expr.Interval{Low: r.Low - margin, High: r.High + margin}
				held = false
			}
		}
		if held {
			return nil
		}
	}
	return errors.New("the equations do not contract in y near the graph")
}

// findLinearRange sums a geometric series: |f| ≤ max|F(x, 0)| / (1 - max|∂F/∂y|).
func (f *Function) findLinearRange() error {
	f.ranges = []expr.Interval{{}}
	most := f.images()[0]
	if most.Empty() || most.Size() > 1e150 {
		return errors.New("a formula is unbounded, passes the limit of 1e150, or has no value, on part of its domain")
	}
	size := most.Size() / max(1-f.maxYSlope, 0)
	f.ranges[0] = expr.Interval{Low: -size, High: size}
	return nil
}

// images encloses the values that the equations give when y is within f.ranges. On the way it
// sets the bounds on their slopes in y.
func (f *Function) images() []expr.Interval {
	empty := expr.Interval{Low: math.Inf(1), High: math.Inf(-1)}
	all := slices.Repeat([]expr.Interval{empty}, len(f.ranges))
	in := append([]expr.Interval{{}}, f.ranges...) // x, and then y and its derivatives
	out := make([]expr.Interval, len(f.ranges)+1)  // the jets, and then ∂F/∂y
	addFormula := func(c *cell) {
		ySlope := 0.0
		for i := range strips {
			in[0] = f.levels[c.Source].strip(i)
			c.program.Bound(in, out, roundoff)
			for k := range all {
				all[k] = hull(all[k], out[k])
			}
			ySlope = max(ySlope, out[len(all)].Size())
		}
		if c.Scale == nil {
			c.ySlope = ySlope
		}
	}
	f.maxYSlope = 0
	for _, l := range f.levels {
		for n := range l.cells {
			c := &l.cells[n]
			if c.program == nil {
				all[0] = hull(all[0], c.polynomialImage(f.ranges[0]))
			} else {
				addFormula(c)
			}
			f.maxYSlope = max(f.maxYSlope, f.errorGain(c))
		}
	}
	return all
}

// polynomialImage encloses scale·y + poly(t), for t from 0 to 1.
func (c *cell) polynomialImage(y expr.Interval) expr.Interval {
	var poly expr.Interval
	for power, coefficient := range c.poly {
		if power == 0 {
			poly = pointInterval(coefficient)
		} else {
			poly.Low += min(coefficient, 0)
			poly.High += max(coefficient, 0)
		}
	}
	low, high := c.scale*y.Low, c.scale*y.High
	return expr.Interval{Low: poly.Low + min(low, high), High: poly.High + max(low, high)}
}

// errorGain bounds how much a cell's equation scales an error in the last of the jets.
func (f *Function) errorGain(c *cell) float64 {
	if f.order == 0 {
		return c.ySlope
	}
	return c.ySlope / math.Pow(c.xSlope, float64(f.order))
}

// Size bounds the function's absolute value. It is infinite for a derivative that has values
// only at some points.
func (f *Function) Size() float64 { return f.ranges[f.order].Size() }
