package measure

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/interp"
)

// At gives the values at some points. Each x is written as in a scene: "1/3", "pi/4", a formula
// in the scene's parameters, or a date if the scene has dates. It is text so that an irrational
// x can be given as many digits as the value needs.
//
// Where a derivative differs from side to side, At gives an *interp.CornerError and goes on to
// the next x, unless Options.Branches applies.
func (e *Evaluator) At(ctx context.Context, xs ...string) iter.Seq2[Point, error] {
	return sequence(func(yield func(Point, error) bool) error {
		ev, err := e.beginAt(xs)
		if err != nil {
			return err
		}
		exact, err := ev.parseAll(xs)
		if err != nil {
			return err
		}
		return ev.oneByOne(ctx, slices.Values(exact), yield)
	})
}

// oneByOne evaluates each x alone, by following its address.
func (ev *evaluation) oneByOne(ctx context.Context, xs iter.Seq[*big.Rat], yield func(Point, error) bool) error {
	if ev.options.Branches && ev.view.Address == nil {
		return ev.branches(ctx, xs, yield)
	}
	for x := range xs {
		if err := ctx.Err(); err != nil {
			return err
		}
		p, err := ev.valueAt(x)
		_, corner := errors.AsType[*interp.CornerError](err)
		if err != nil && !corner {
			return err
		}
		if !yield(p, err) {
			break
		}
	}
	return nil
}

func (ev *evaluation) valueAt(x *big.Rat) (Point, error) {
	v, err := ev.target.At(x, ev.query)
	if err != nil {
		return Point{}, err
	}
	p := ev.point(x, v)
	if ev.options.Places > 0 && v.Places < ev.options.Places {
		ev.options.warnf("the integral of a formula is numerical, and has only %d places at x = %s", v.Places, p.X)
	}
	return p, nil
}

func (ev *evaluation) branches(ctx context.Context, xs iter.Seq[*big.Rat], yield func(Point, error) bool) error {
	for x := range xs {
		if err := ctx.Err(); err != nil {
			return err
		}
		branches, err := interp.Branches(ev.target, x, ev.view.Depth, ev.query)
		if err != nil {
			return err
		}
		for _, branch := range branches {
			p := ev.point(x, branch.Value)
			p.Probability, p.Word = branch.Chance, branch.Word
			if !yield(p, nil) {
				return nil
			}
		}
	}
	return nil
}

// Func returns the function as one that can be passed to an integrator, a root finder or a
// plotter. It gives the first of [Evaluator.Names], or NaN wherever [Evaluator.At] would give
// an error. Goroutines may share it.
//
// It takes each float64 as the exact number that it is. A rough function's value at the float64
// nearest to 1/3 can differ from that at 1/3 in an early digit.
func (e *Evaluator) Func() (func(x float64) float64, error) {
	if e.options.Branches || e.options.Exact {
		return nil, unsupported("a func(float64) float64 has one value at each x, and is not exact")
	}
	ev, err := e.beginAt(nil)
	if err != nil {
		return nil, err
	}
	return func(x float64) float64 {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return math.NaN()
		}
		v, err := ev.target.At(new(big.Rat).SetFloat64(x), ev.query)
		if err != nil {
			return math.NaN()
		}
		return toFloat(v.Y[0])
	}, nil
}
