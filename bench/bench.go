// Package bench measures frond: whole runs of the program on named workloads,
// baselines on the same cores, and the ratios between them. A run counts only if
// its picture passes verification, or its numbers are right. docs/performance.md gives the method.
package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// allBackends begins with the quickest, which then draws what is verified.
var allBackends = []string{"cpu", "compute", "vertex"}

// Options says what to measure.
type Options struct {
	Program   string   // the path of the frond program, built from this source
	Workloads []string // if empty, all but the slow ones
	Slow      bool     // takes in the slow workloads too
	Backends  []string // all that work, if empty
	Runs      int      // timed runs of each workload; 5 if 0
	// Patience, if not 0, is the time after which a workload gets no more runs.
	Patience time.Duration
	Progress func(task string) // may be nil
	// Against, if set, is another build of frond. It takes turns with Program at every
	// workload that is made of whole processes.
	Against string
	// Limit, if not 0, is the time after which a process is stopped and its workload fails.
	Limit time.Duration
	// Unverified skips drawing each picture again and checking it against the reference.
	Unverified bool
}

// Phases divides a run's seconds. Open is the wait for the back end, and GPU is
// the part of Points that GL's timer queries measured.
type Phases struct {
	Plan   float64 `json:"plan"`
	Open   float64 `json:"open"`
	Points float64 `json:"points"`
	Tone   float64 `json:"tone"`
	File   float64 `json:"file"`
	GPU    float64 `json:"gpu"`
}

// A Result is one workload on one back end, or one baseline.
type Result struct {
	Workload string    `json:"workload"`
	Backend  string    `json:"backend"`
	Device   string    `json:"device"`
	Seconds  []float64 `json:"seconds"` // of each timed run
	Median   float64   `json:"median"`
	Spread   float64   `json:"spread"` // half the range, over the median
	Phases   Phases    `json:"phases"` // of the middle run
	// Points is the sum of the accumulator for density, and for ink the points that
	// the device counted and the marks of the strokes.
	Points    uint64 `json:"points"`
	PeakBytes uint64 `json:"peak_bytes"`
	// Covered is the percentage of the true pixels that are lit, Lit of those with ink
	// within a pixel, and Stray the pixels from the true set to the furthest ink.
	Covered float64 `json:"covered,omitempty"`
	Lit     float64 `json:"lit,omitempty"`
	Stray   float64 `json:"stray,omitempty"`
	Frames  *Frames `json:"frames,omitempty"`
	// Draws counts draw calls and dispatches.
	Draws uint64 `json:"draws,omitempty"`
	// L1Error is the sum over pixels of the error in mass, where a workload measures it.
	L1Error float64     `json:"l1_error,omitempty"`
	Against *Comparison `json:"against,omitempty"`
	// Problem says why the result does not count. It then has no times.
	Problem string `json:"problem,omitempty"`
}

// A Report is one run of the benchmarks.
type Report struct {
	System  string   `json:"system"`
	Threads int      `json:"threads"`
	Against string   `json:"against,omitempty"` // the other build
	Notes   []string `json:"notes"`
	Results []Result `json:"results"`
	Targets []Target `json:"targets"`
}

type session struct {
	Options
	folder   string
	renderer render.Renderer
	// verified holds what was found in each picture, by its hash.
	verified map[[32]byte]Result
	// viewed holds the viewer's workloads that are done. One back end is enough.
	viewed    map[string]bool
	processor time.Duration
	peak      uint64
	report    Report
	// yardstick is that of the workload named yardstickFor.
	yardstick    yardstick
	yardstickFor string
}

// Run measures. Nothing else should be running on the machine.
func Run(ctx context.Context, options Options) (*Report, error) {
	for _, choice := range []struct {
		place        string
		given, known []string
	}{{"bench", options.Workloads, Workloads()}, {"--backend", options.Backends, append(allBackends, "auto")}} {
		for _, name := range choice.given {
			if !slices.Contains(choice.known, name) {
				return nil, &scene.Error{Place: choice.place, Err: fmt.Errorf("%q is not one of %s", name, strings.Join(choice.known, ", "))}
			}
		}
	}
	s := &session{Options: options, verified: map[[32]byte]Result{}, viewed: map[string]bool{}}
	defer s.renderer.Close()
	if s.Runs == 0 {
		s.Runs = 5
	}
	err := s.findOther()
	if err != nil {
		return nil, err
	}
	if s.folder, err = os.MkdirTemp("", "frond-bench-"); err != nil {
		return nil, err
	}
	s.report = Report{System: describeSystem(), Threads: runtime.GOMAXPROCS(0), Against: s.Against, Notes: []string{}, Results: []Result{}}
	if err = s.chooseBackends(ctx); err == nil {
		err = s.measureAll(ctx)
	}
	s.report.Targets = targets(s.report.Results)
	return &s.report, errors.Join(err, os.RemoveAll(s.folder))
}

// chooseBackends drops the back ends that do not open, unless they were asked for.
func (s *session) chooseBackends(ctx context.Context) error {
	asked := slices.Clone(s.Backends)
	if i := slices.Index(asked, "auto"); i >= 0 {
		asked[i] = render.Auto()
	}
	s.Backends = nil
	for _, backend := range allBackends {
		if len(asked) > 0 && !slices.Contains(asked, backend) {
			continue
		}
		_, err := s.draw(ctx, workload{scene: "sierpinski", flags: []string{"size=16x16"}}, backend)
		switch {
		case err == nil:
			s.Backends = append(s.Backends, backend)
		case len(asked) > 0:
			return err
		default:
			s.note("%s was not measured: %v", backend, err)
		}
	}
	if slices.ContainsFunc(s.Backends, func(backend string) bool { return backend != "cpu" }) {
		lines, _ := render.DescribeGL()
		s.report.Notes = append(s.report.Notes, lines[:min(2, len(lines))]...)
	}
	return nil
}

func (s *session) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.report.Notes, text) {
		s.report.Notes = append(s.report.Notes, text)
	}
}

func (s *session) measureAll(ctx context.Context) error {
	for _, w := range workloads {
		if !slices.Contains(s.Workloads, w.name) && (len(s.Workloads) > 0 || w.slow && !s.Slow) {
			continue
		}
		backends := s.Backends
		if w.baseline != "" {
			backends = []string{w.baseline}
		}
		for _, backend := range backends {
			if w.only != nil && !slices.Contains(w.only, backend) {
				continue
			}
			if s.Progress != nil {
				s.Progress(w.name + " on " + backend)
			}
			measure := w.measure
			if measure == nil {
				measure = (*session).measureProgram
			}
			results, err := measure(s, ctx, w, backend)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if err != nil {
				results = []Result{{Workload: w.name, Backend: backend, Problem: err.Error()}}
			}
			s.report.Results = append(s.report.Results, results...)
		}
	}
	return nil
}

func describeSystem() string {
	text := runtime.GOOS + "/" + runtime.GOARCH + ", " + runtime.Version()
	cpus, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if _, rest, ok := strings.Cut(string(cpus), "model name"); ok {
		name, _, _ := strings.Cut(rest, "\n")
		text = strings.Trim(name, "\t :") + ", " + text
	}
	return text
}
