package measure

import (
	"context"
	"iter"
	"math"

	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/render/scene"
)

// Contraction has the norms of a local system's operator, in three spaces.
type Contraction struct {
	L1, L2, LInf float64
}

func addContraction(facts *Facts, subject *scene.Subject) {
	system := subject.Local()
	facts.Contraction = &Contraction{
		L1:   system.Contraction(1),
		L2:   system.Contraction(2),
		LInf: system.Contraction(math.Inf(1)),
	}
}

// Closure adds to xs all the points that their values come from, and solves a local function's
// equations on that grid, in float64. It gives the function itself, and no continuation or limit.
func (e *Evaluator) Closure(ctx context.Context, xs ...string) iter.Seq2[Point, error] {
	return sequence(func(yield func(Point, error) bool) error {
		ev, err := e.begin()
		if err != nil {
			return err
		}
		system := e.subject.Local()
		if system == nil || len(xs) == 0 || e.options.precise() || e.options.calculus() {
			return unsupported("a closure takes a local function and at least one x, and works in float64")
		}
		f, err := e.subject.Function()
		if err != nil {
			return e.blameScene(err)
		}
		seeds, err := ev.parseAll(xs)
		if err != nil {
			return err
		}
		grid, err := system.Grid(seeds)
		if err != nil {
			return err
		}
		operator, err := system.Operator(grid)
		if err != nil {
			return err
		}
		y, err := operator.Solve(ctx)
		if err != nil {
			return err
		}
		// The rounding of one step of the iteration is summed over a geometric series.
		bound := f.Size() * 1e-14 / (1 - system.Contraction(math.Inf(1)))
		return ev.yieldFloats(ctx, len(y), bound, func(j int) (Number, float64) {
			return ev.exactX(grid[j]), y[j]
		}, yield)
	})
}

// TensorTrain returns the cores whose product gives the function itself at a point with so many
// digits, as local.Train does.
func (e *Evaluator) TensorTrain(digits int) ([]local.Core, error) {
	f, err := e.subject.Function()
	if err != nil {
		return nil, err
	}
	return local.Train(f, digits)
}
