package bench

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

// scripted is a trial that takes each program's times from a list, and fails when that runs out.
func scripted(times map[string][]float64, order *[]string) trial {
	return func(b build) (Result, error) {
		*order = append(*order, b.program)
		if len(times[b.program]) == 0 {
			return Result{}, errors.New("refused")
		}
		r := Result{Workload: "tetrahedron", Backend: "cpu", Median: times[b.program][0]}
		times[b.program] = times[b.program][1:]
		return r, nil
	}
}

func TestBuildsTakeTurns(t *testing.T) {
	for _, c := range []struct {
		name    string
		old     []float64
		order   string
		speedup float64
		problem string
	}{
		{"the warm-ups do not count", []float64{9, 6, 10}, "old new old new old new", 4, ""},
		{"a slow build runs once", []float64{60}, "old new new new", 30, ""},
		{"a failure is only reported", []float64{9}, "old new old new new", 0, "refused"},
	} {
		s := session{Options: Options{Program: "new", Against: "old", Runs: 2, Patience: time.Minute}}
		var order []string
		r, err := s.inTurns(t.Context(), scripted(map[string][]float64{"old": c.old, "new": {5, 1, 3}}, &order))
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if strings.Join(order, " ") != c.order || r.Median != 2 || r.Against.Speedup != c.speedup || r.Against.Problem != c.problem {
			t.Errorf("%s: the order is %v, the median %v, and the comparison %+v", c.name, order, r.Median, r.Against)
		}
	}
}

func TestThisBuildsFailureIsAnError(t *testing.T) {
	s := session{Options: Options{Program: "new", Against: "old", Runs: 1}}
	if _, err := s.inTurns(t.Context(), scripted(map[string][]float64{"old": {1, 1}}, new([]string))); err == nil {
		t.Error("there is no error")
	}
}

func TestSpeedupsHaveTheirOwnGoals(t *testing.T) {
	found := targets([]Result{
		{Workload: "tetrahedron", Backend: "cpu", Median: 1, Against: &Comparison{Speedup: 4}},
		{Workload: "tetrahedron", Backend: "compute", Median: 1, Against: &Comparison{Speedup: 4}},
		{Workload: "square", Backend: "cpu", Median: 1, Against: &Comparison{Speedup: 0.5}},
		{Workload: "local-set", Backend: "cpu", Median: 1, Against: &Comparison{Problem: "refused"}},
	})
	want := []Target{
		{"tetrahedron: speed-up", "cpu", 4, 5, true, false},
		{"tetrahedron: speed-up", "compute", 4, noSlower, true, true},
		{"square: speed-up", "cpu", 0.5, noSlower, true, false},
	}
	if !slices.Equal(found, want) {
		t.Errorf("got %+v", found)
	}
}

func TestEveryWorkloadHasASceneAndEverySpeedupAWorkload(t *testing.T) {
	s := session{folder: t.TempDir()}
	for _, w := range workloads {
		if w.scene == "" {
			continue
		}
		if _, err := s.load(workload{scene: w.scene}, "cpu"); err != nil {
			t.Errorf("%s: %v", w.name, err)
		}
	}
	for _, goal := range speedups {
		if !slices.Contains(Workloads(), goal.workload) {
			t.Errorf("there is no workload %s", goal.workload)
		}
	}
}
