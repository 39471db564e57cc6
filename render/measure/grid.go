package measure

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/interp"
)

const (
	// maxOneByOne bounds a grid whose points are evaluated one by one.
	maxOneByOne = 1 << 22
	// maxLostPlaces is how many decimal places float64 may lose before a slower method takes
	// over or, if there is none, the caller is warned.
	maxLostPlaces = 8
)

// Grid gives the values at so many evenly spaced points, from one end of the domain to the
// other. It treats a corner as [Evaluator.At] does.
//
// With the default options it finds the values together in float64, which is far faster and
// may give a few places fewer.
func (e *Evaluator) Grid(ctx context.Context, points int) iter.Seq2[Point, error] {
	return sequence(func(yield func(Point, error) bool) error {
		ev, err := e.beginAt(nil)
		if err != nil {
			return err
		}
		if points < 2 {
			return fmt.Errorf("expected at least 2 points, but found %d", points)
		}
		if f, ok := ev.inFloat64(); ok {
			y, bound, err := f.Grid(ctx, points)
			if err != nil {
				return err
			}
			if !ev.losesTooMuch(bound) {
				return ev.yieldFloats(ctx, points, bound, ev.floatGrid(y), yield)
			}
		}
		xs, err := ev.exactGrid(points)
		if err != nil {
			return err
		}
		return ev.oneByOne(ctx, xs, yield)
	})
}

// Subdivide gives the graph's points after so many rounds of subdivision, from the left. It
// works in float64 on a function with one value, and takes no address and no option but Integral.
func (e *Evaluator) Subdivide(ctx context.Context, rounds int) iter.Seq2[Point, error] {
	return sequence(func(yield func(Point, error) bool) error {
		ev, err := e.beginAt(nil)
		if err != nil {
			return err
		}
		f, ok := ev.inFloat64()
		if !ok {
			return unsupported("subdivision works in float64 on a function with one value")
		}
		mesh, err := f.Subdivide(rounds)
		if err != nil {
			return err
		}
		// Each round adds a few units of rounding.
		bound := f.Size() * float64(rounds+8) * 1e-15
		return ev.yieldFloats(ctx, len(mesh), bound, func(j int) (Number, float64) {
			return ev.floatX(mesh[j][0]), mesh[j][1]
		}, yield)
	})
}

// inFloat64 returns the target, if the methods that work in float64 can give what is asked.
func (ev *evaluation) inFloat64() (*interp.Function, bool) {
	continued := ev.view.Address != nil || ev.options.Branches
	if continued || ev.options.precise() || ev.options.Side != interp.Both || ev.farOut {
		return nil, false
	}
	f, ok := ev.target.(*interp.Function)
	return f, ok
}

// floatGrid pairs values with the evenly spaced x that they belong to.
func (ev *evaluation) floatGrid(y []float64) func(j int) (Number, float64) {
	from, to := ownDomain(ev.target)
	a, b := toFloat(from), toFloat(to)
	last := len(y) - 1
	return func(j int) (Number, float64) {
		x := (a*float64(last-j) + b*float64(j)) / float64(last)
		return ev.floatX(x), y[j]
	}
}

func (ev *evaluation) exactGrid(points int) (iter.Seq[*big.Rat], error) {
	from, to, err := ev.target.Domain(ev.query.Along)
	switch {
	case err == nil && (from == nil || to == nil):
		return nil, ErrEndless
	case points > maxOneByOne:
		return nil, fmt.Errorf("the limit is %d points where each is evaluated alone", maxOneByOne)
	case err != nil:
		return nil, err
	}
	width := new(big.Rat).Sub(to, from)
	return func(yield func(*big.Rat) bool) {
		for j := range points {
			x := big.NewRat(int64(j), int64(points-1))
			x.Mul(x, width)
			if !yield(x.Add(x, from)) {
				return
			}
		}
	}, nil
}

// placesWithin returns how many of the places asked for are right, given a bound on the error.
func (ev *evaluation) placesWithin(bound float64) int {
	if math.IsNaN(bound) || bound >= 1e300 {
		return -300
	}
	// Half a unit in the last place is left for rounding the value when it is written.
	return min(ev.query.Places, int(math.Floor(-math.Log10(2*bound+1e-320))))
}

func (ev *evaluation) losesTooMuch(bound float64) bool {
	return ev.placesWithin(bound) < ev.query.Places-maxLostPlaces
}

// yieldFloats yields values that were found together, and so share a bound on their error.
func (ev *evaluation) yieldFloats(ctx context.Context, count int, bound float64,
	point func(j int) (x Number, y float64), yield func(Point, error) bool) error {
	if ev.losesTooMuch(bound) {
		ev.options.warnf("this function contracts so slowly that float64 gives its values only to within %.1g", bound)
	}
	places := ev.placesWithin(bound)
	for j := range count {
		if j%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		x, y := point(j)
		if !yield(Point{X: x, Y: []Number{floatDecimal(y, places)}, Places: places}, nil) {
			break
		}
	}
	return nil
}
