package bench

import (
	"context"
	"fmt"
	"os/exec"

	"github.com/frondlab/frond/render/scene"
)

// A Comparison is how the other build did at a Result's workload. Its fields mean what a
// Result's do. Its numbers are checked, but its pictures are not verified.
type Comparison struct {
	Seconds   []float64 `json:"seconds"`
	Median    float64   `json:"median"`
	Spread    float64   `json:"spread"`
	Points    uint64    `json:"points"`
	PeakBytes uint64    `json:"peak_bytes"`
	Draws     uint64    `json:"draws,omitempty"`
	L1Error   float64   `json:"l1_error,omitempty"`
	Frames    *Frames   `json:"frames,omitempty"`
	// Speedup is the other build's median over this one's. It is 0 if either has none.
	Speedup float64 `json:"speedup"`
	// Problem says why the other build has no times: it failed, or took over the limit.
	Problem string `json:"problem,omitempty"`
}

// A build is a frond program to time.
type build struct {
	program string
	// other marks the build that this one is compared with.
	other bool
}

// A trial runs a workload once, and gives its time as the Median.
type trial func(build) (Result, error)

// findOther makes sure that the other build exists before anything is timed.
func (s *session) findOther() error {
	if s.Against == "" {
		return nil
	}
	if _, err := exec.LookPath(s.Against); err != nil {
		return &scene.Error{Place: "--against", Err: fmt.Errorf("expected a frond program: %w", err)}
	}
	return nil
}

// inTurns is repeat for a workload of whole processes: the other build, if there is one, takes
// turns with this one, so that a change in the machine's speed falls on both.
func (s *session) inTurns(ctx context.Context, run trial) (Result, error) {
	return s.takeTurns(ctx, s.Against, s.Runs, run)
}

// onceEach is inTurns for a workload that is run once, with no warm-up.
func (s *session) onceEach(ctx context.Context, run trial) (Result, error) {
	return s.takeTurns(ctx, s.Against, 0, run)
}

// takeTurns has the other program go first in each turn, so that after one turn the files left
// are this build's. A failure of the other program only ends its own runs.
func (s *session) takeTurns(ctx context.Context, other string, runs int, run trial) (Result, error) {
	ours := series{wanted: runs, patience: s.Patience}
	theirs := ours
	theirsGoOn := other != ""
	var theirFailure error
	for !ours.done() || theirsGoOn {
		if theirsGoOn {
			theirFailure = theirs.add(run(build{program: other, other: true}))
			theirsGoOn = theirFailure == nil && !theirs.done()
		}
		if ours.done() {
			continue
		}
		if err := ours.add(run(build{program: s.Program})); err != nil {
			return Result{}, err
		}
	}
	result := ours.summary()
	switch {
	case theirFailure != nil:
		result.Against = &Comparison{Seconds: []float64{}, Problem: theirFailure.Error()}
	case other != "":
		result.compareWith(theirs.summary())
	}
	return result, ctx.Err()
}

func (r *Result) compareWith(other Result) {
	r.Against = &Comparison{
		Seconds: other.Seconds, Median: other.Median, Spread: other.Spread, Points: other.Points,
		PeakBytes: other.PeakBytes, Draws: other.Draws, L1Error: other.L1Error, Frames: other.Frames,
	}
	if r.Median > 0 {
		r.Against.Speedup = other.Median / r.Median
	}
}

// combine gives the result of doing one workload and then another.
func combine(name string, first, second Result) Result {
	sum := summarise([]Result{{
		Workload: name, Backend: first.Backend, Median: first.Median + second.Median, PeakBytes: max(first.PeakBytes, second.PeakBytes),
	}})
	switch a, b := first.Against, second.Against; {
	case a == nil || b == nil:
	case a.Problem != "":
		sum.Against = a
	case b.Problem != "":
		sum.Against = b
	default:
		sum.compareWith(summarise([]Result{{Median: a.Median + b.Median, PeakBytes: max(a.PeakBytes, b.PeakBytes)}}))
	}
	return sum
}
