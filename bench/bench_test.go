package bench

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestRunsAreSummarisedWithoutTheWarmUp(t *testing.T) {
	for _, c := range []struct {
		patience       time.Duration
		runs           int
		median, spread float64
	}{{0, 3, 2, 0.75}, {time.Second, 1, 50, 0}} {
		times := []float64{50, 4, 1, 2}
		s := session{Options: Options{Runs: 3, Patience: c.patience}}
		r, err := s.repeat(func() (r Result, _ error) {
			r.Median, times = times[0], times[1:]
			return r, nil
		})
		if err != nil || len(r.Seconds) != c.runs || r.Median != c.median || r.Spread != c.spread {
			t.Errorf("got %+v, %v", r, err)
		}
	}
}

func TestTargetsCompareLikeWithLike(t *testing.T) {
	report := Report{Threads: 2, Results: []Result{
		{Workload: "fern-grey", Backend: "compute", Median: 1, Points: 110, Seconds: []float64{1}},
		{Workload: "fern", Backend: "compute", Problem: "wrong"},
		{Workload: "flam3", Backend: "flam3", Median: 10, Points: 100},
		{Workload: "figure-6", Backend: "cpu", Median: 2},
		{Workload: "figure-6-depth-32", Backend: "cpu", Median: 6},
		{Workload: "figure-6-depth-32", Backend: "compute", Median: 6},
	}}
	report.Targets = targets(report.Results)
	if got := report.Targets; len(got) != 2 || got[0].Measured != 11 || got[0].Met || got[1].Measured != 3 || !got[1].Met {
		t.Errorf("got %+v", got)
	}
	var out strings.Builder
	if report.WriteTable(&out) != nil || report.WriteBenchstat(&out) != nil {
		t.Fatal("cannot write")
	}
	for _, want := range []string{"MISSED", "does not count: wrong", "\nBenchmarkFrond/workload=fern-grey/backend=compute-2 1 1000000000 ns/op 110 points/s\n"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, out.String())
		}
	}
}

func TestAWrongPictureDoesNotCount(t *testing.T) {
	s := session{folder: t.TempDir(), verified: map[[32]byte]Result{}}
	defer s.renderer.Close()
	sparse, path := workload{scene: "fern", flags: []string{"size=100x100", "points=50"}}, filepath.Join(s.folder, "a.png")
	picture, err := s.draw(t.Context(), sparse, "cpu")
	if err != nil || picture.Save(path) != nil {
		t.Fatal(err)
	}
	if _, err := s.verifyFile(t.Context(), sparse, "cpu", path); err == nil || !strings.Contains(err.Error(), "fails verification") {
		t.Errorf("a speckled picture: %v", err)
	}
	var another bytes.Buffer
	if picture, err = s.draw(t.Context(), workload{scene: "fern", flags: sparse.flags[:1]}, "cpu"); err != nil || picture.WritePNG(&another) != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, another.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := s.verifyFile(t.Context(), sparse, "cpu", path); err == nil || !strings.Contains(err.Error(), "different pictures") {
		t.Errorf("another file: %v", err)
	}
}

func TestTheTextbookMethodNeedsMorePoints(t *testing.T) {
	s := session{}
	defer s.renderer.Close()
	planned, textbook := s.racers(workload{scene: "figure-5", flags: []string{"size=128x128", "bare=true", "style=density"}}, "cpu")
	for _, c := range []struct {
		racer
		points float64
		lit    bool
	}{{planned, 4e6, true}, {textbook, 4e6, false}, {textbook, 1e8, true}} {
		if found, err := c.coverage(t.Context(), c.points, true); err != nil || found.Covered >= litGoal != c.lit {
			t.Errorf("%s with %v points: %+v, %v", c.suffix, c.points, found, err)
		}
	}
}
