package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
	"github.com/frondlab/frond/render/verify"
)

const (
	// litGoal is the percentage of the true pixels that both methods race to.
	litGoal = 99
	// handicap is how many times the planner's time the textbook method gets at depth 8.
	handicap = 1000
)

// A racer draws one workload by one method, with any number of points. Its time
// is planning and points: the rest is the same for both methods.
type racer struct {
	*session
	workload
	backend, suffix string
	method          func(context.Context, *scene.Scene) (*render.Picture, error)
}

func (s *session) racers(w workload, backend string) (planned, textbook racer) {
	return racer{s, w, backend, "/planned", s.renderer.Draw}, racer{s, w, backend, "/plain", s.renderer.DrawTextbook}
}

func (r racer) run(ctx context.Context, points float64) (*render.Picture, Result, error) {
	w := r.workload
	w.flags = slices.Concat(w.flags, []string{fmt.Sprintf("points=%.0f", points)})
	loaded, err := r.load(w, r.backend)
	if err != nil {
		return nil, Result{}, err
	}
	picture, err := r.method(ctx, loaded)
	if err != nil {
		return nil, Result{}, err
	}
	report := picture.Report()
	phases := Phases{Plan: report.PlanTime.Seconds(), Points: report.PointsTime.Seconds(), GPU: report.GPUTime.Seconds()}
	return picture, Result{
		Workload: w.name + r.suffix, Backend: r.backend, Device: report.Device,
		Median: phases.Plan + phases.Points, Phases: phases, Points: report.Points,
	}, nil
}

// coverage draws and measures. A checked picture must be right as far as it goes: ink
// may have gaps, but nothing may be out of place.
func (r racer) coverage(ctx context.Context, points float64, checked bool) (Result, error) {
	picture, result, err := r.run(ctx, points)
	if err != nil {
		return result, err
	}
	if result.Covered, err = verify.Coverage(ctx, picture); err != nil || !checked {
		return result, err
	}
	found, failed, err := check(ctx, picture)
	if isInk := found.Lit > 0; err == nil && (found.Stray > 2 || !isInk && failed != "") {
		err = fmt.Errorf("the picture fails verification: %s", failed)
	}
	return result, err
}

// toGoal finds, to a tenth, the fewest points that reach litGoal, and times them.
func (r racer) toGoal(ctx context.Context) (Result, error) {
	low, high := float64(1<<12), float64(1<<34)
	for high > 1.1*low {
		middle := math.Round(math.Sqrt(low * high))
		found, err := r.coverage(ctx, middle, false)
		if err != nil {
			return Result{}, err
		}
		if found.Covered >= litGoal {
			high = middle
		} else {
			low = middle
		}
	}
	reached, err := r.coverage(ctx, high, true)
	if err == nil && reached.Covered < litGoal {
		err = errors.New("no number of points reached the goal")
	}
	if err != nil {
		return Result{}, err
	}
	return r.repeat(func() (Result, error) {
		_, result, err := r.run(ctx, high)
		result.Covered = reached.Covered
		return result, err
	})
}

func (s *session) raceTextbook(ctx context.Context, w workload, backend string) ([]Result, error) {
	planned, textbook := s.racers(w, backend)
	ours, err := planned.toGoal(ctx)
	if err != nil {
		return nil, err
	}
	theirs, err := textbook.toGoal(ctx)
	return []Result{ours, theirs}, err
}

// outlastTextbook runs the textbook method for at least handicap times as long as
// the planner took to reach the goal, and reports how far it got.
func (s *session) outlastTextbook(ctx context.Context, w workload, backend string) ([]Result, error) {
	planned, textbook := s.racers(w, backend)
	ours, err := planned.toGoal(ctx)
	for points := float64(1 << 31); err == nil; {
		var theirs Result
		if theirs, err = textbook.coverage(ctx, points, false); err == nil && theirs.Median >= handicap*ours.Median {
			return []Result{ours, summarise([]Result{theirs})}, nil
		}
		points *= 1.03 * max(1, (handicap*ours.Median-theirs.Phases.Plan)/theirs.Phases.Points)
	}
	return nil, err
}
