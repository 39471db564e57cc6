package bench

import (
	"slices"
	"time"
)

// A series is a warm-up and then the timed runs of one workload by one build. A warm-up that
// outlasts the patience is long enough to count as the only run.
type series struct {
	wanted   int           // timed runs; with 0, the warm-up counts
	patience time.Duration // 0 has no end
	runs     []Result
	spent    float64 // seconds
}

func (s *series) done() bool {
	return len(s.runs) > s.wanted || s.patience > 0 && s.spent >= s.patience.Seconds()
}

// add records a run, unless it failed, and passes on its error.
func (s *series) add(r Result, err error) error {
	if err == nil {
		s.runs = append(s.runs, r)
		s.spent += r.Median
	}
	return err
}

// summary is the middle run, with the times of all.
func (s *series) summary() Result {
	if len(s.runs) == 1 {
		return summarise(s.runs)
	}
	return summarise(s.runs[1:])
}

// repeat calls run for a whole series, and returns its summary.
func (s *session) repeat(run func() (Result, error)) (Result, error) {
	runs := series{wanted: s.Runs, patience: s.Patience}
	for !runs.done() {
		if err := runs.add(run()); err != nil {
			return Result{}, err
		}
	}
	return runs.summary(), nil
}

// summarise takes each run's time from its Median.
func summarise(runs []Result) Result {
	var seconds []float64
	var peak uint64
	for _, r := range runs {
		seconds, peak = append(seconds, r.Median), max(peak, r.PeakBytes)
	}
	sorted, n := slices.Sorted(slices.Values(seconds)), len(runs)
	out := runs[slices.Index(seconds, sorted[n/2])]
	out.Seconds, out.Median, out.PeakBytes = seconds, (sorted[(n-1)/2]+sorted[n/2])/2, peak
	out.Spread = (sorted[n-1] - sorted[0]) / 2 / out.Median
	return out
}
