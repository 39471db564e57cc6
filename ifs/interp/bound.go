package interp

import (
	"errors"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
)

const (
	roundoff = 0x1p-53
	// strips is how many parts of a domain a formula is bounded on, one at a time.
	strips = 32
)

func point(v float64) expr.Interval { return expr.Interval{Low: v, High: v} }

func hull(a, b expr.Interval) expr.Interval {
	return expr.Interval{Low: min(a.Low, b.Low), High: max(a.High, b.High)}
}

func middle(a expr.Interval) float64 { return (a.Low + a.High) / 2 }

// bound finds a box of values that every equation maps into itself, and how steep each is
// in y there.
func (f *Function) bound() error {
	if f.order == 0 && f.every(isLinear) {
		return f.boundLinear()
	}
	start := 0.755
	if f.system != nil {
		orbit, _ := f.system.Orbit()
		start = orbit[0][1]
	}
	f.size = make([]expr.Interval, f.order+1)
	f.size[0] = point(start)
	// The first rounds move the box to the graph, and the later ones only grow it.
	for round := range 2000 {
		next, held := f.images(), true
		for k, r := range next {
			if r.Empty() || r.Size() > 1e150 {
				return errors.New("the equations have no bounded solution that frond can find: they must contract in y near the graph")
			}
			switch old := f.size[k]; {
			case round < 64:
				f.size[k], held = point(middle(r)), false
			case r.Low < old.Low || r.High > old.High:
				r = hull(r, old)
				spare := (r.High - r.Low) / 64
				f.size[k], held = expr.Interval{Low: r.Low - spare, High: r.High + spare}, false
			}
		}
		if held {
			return nil
		}
	}
	return errors.New("the equations do not contract in y near the graph")
}

func (f *Function) boundLinear() error {
	f.size = []expr.Interval{{}}
	most := f.images()[0]
	if most.Empty() || most.Size() > 1e150 {
		return errors.New("a formula is unbounded, passes the limit of 1e150, or has no value, on part of its domain")
	}
	reach := most.Size() / max(1-f.steepest, 0)
	f.size[0] = expr.Interval{Low: -reach, High: reach}
	return nil
}

// images encloses what the equations make of the box, and sets their steepness.
func (f *Function) images() []expr.Interval {
	all := slices.Repeat([]expr.Interval{{Low: math.Inf(1), High: math.Inf(-1)}}, len(f.size))
	in, out := append([]expr.Interval{{}}, f.size...), make([]expr.Interval, len(f.size)+1)
	f.steepest = 0
	f.every(func(c *cell) bool {
		if c.program == nil {
			r := expr.Interval{}
			for k, v := range c.poly {
				if k == 0 {
					r = point(v)
				} else {
					r = expr.Interval{Low: r.Low + min(v, 0), High: r.High + max(v, 0)}
				}
			}
			low, high := c.scale*f.size[0].Low, c.scale*f.size[0].High
			all[0] = hull(all[0], expr.Interval{Low: r.Low + min(low, high), High: r.High + max(low, high)})
		} else {
			source, steep := &f.levels[c.Source], 0.0
			for i := range strips {
				in[0] = expr.Interval{Low: source.start + source.span*float64(i)/strips, High: source.start + source.span*float64(i+1)/strips}
				c.program.Bound(in, out, roundoff)
				for k := range all {
					all[k] = hull(all[k], out[k])
				}
				steep = max(steep, out[len(all)].Size())
			}
			if c.Scale == nil {
				c.steep = steep
			}
		}
		f.steepest = max(f.steepest, f.shrink(c))
		return true
	})
	return all
}

// shrink bounds how much a cell's equation scales an error in the last of the jets.
func (f *Function) shrink(c *cell) float64 {
	if f.order == 0 {
		return c.steep
	}
	return c.steep / math.Pow(c.a, float64(f.order))
}
