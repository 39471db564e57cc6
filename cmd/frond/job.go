package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/frondlab/frond/bench"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// A fileVerb is what render and animate share: a scene goes to a file.
type fileVerb struct {
	extension string // of the default output
	save      func(*render.Renderer, context.Context, *scene.Scene, string, render.Job) (render.Report, error)

	output, shard string
	job           render.Job
	asJSON        bool
}

type fileReport struct {
	Output   string   `json:"output"`
	Width    int      `json:"width"`
	Height   int      `json:"height"`
	Frames   int      `json:"frames,omitempty"`
	Backend  string   `json:"backend"`
	Device   string   `json:"device"`
	Points   uint64   `json:"points"`
	Pieces   int      `json:"pieces"`
	Draws    int      `json:"draws"`
	Seconds  float64  `json:"seconds"`
	Warnings []string `json:"warnings"`
	// Plotted is counted from the accumulator, for density.
	Plotted   uint64       `json:"plotted"`
	Phases    bench.Phases `json:"phases"`
	PeakBytes uint64       `json:"peak_bytes"`
}

func newFileReport(output string, r render.Report, seconds float64) fileReport {
	warnings := make([]string, len(r.Warnings))
	for i, warning := range r.Warnings {
		warnings[i] = scene.AsFlags(warning)
	}
	return fileReport{
		Output:   output,
		Width:    r.Width,
		Height:   r.Height,
		Frames:   r.Frames,
		Backend:  r.Backend,
		Device:   r.Device,
		Points:   r.Points,
		Pieces:   r.Pieces,
		Draws:    r.Draws,
		Seconds:  seconds,
		Warnings: warnings,
		Plotted:  r.Plotted,
		Phases: bench.Phases{
			Plan:   r.PlanTime.Seconds(),
			Open:   r.OpenTime.Seconds(),
			Points: r.PointsTime.Seconds(),
			Tone:   r.ToneTime.Seconds(),
			File:   r.FileTime.Seconds(),
			GPU:    r.GPUTime.Seconds(),
		},
		PeakBytes: peakMemory(),
	}
}

func (v *fileVerb) addFlags(cmd *cobra.Command, formats string, own ...scene.Flag) {
	flags := cmd.Flags()
	flags.StringVarP(&v.output, "output", "o", "", "write `FILE`, ending in "+formats+" (default the scene's name, as "+v.extension+")")
	addFlags(cmd, own, sceneFlags, figureFlags)
	flags.IntVar(&v.job.Tile, "tile", 0, "draw in tiles of at most `PX` pixels a side; the picture is the same")
	flags.StringVar(&v.shard, "shard", "", "draw only part `I/N`, for frond merge; I counts from 1")
	flags.BoolVar(&v.job.Resume, "resume", false, "go on from the work that an interrupted run left")
	flags.BoolVar(&v.asJSON, "json", false, "print a report as JSON")
	listUnder(cmd, "Large work", "tile", "shard", "resume")
	cmd.Args = oneScene
	cmd.RunE = v.run
}

func (v *fileVerb) run(cmd *cobra.Command, args []string) error {
	began := time.Now()
	s, err := loadScene(cmd, args[0])
	if err != nil {
		return err
	}
	if err := v.readShard(cmd); err != nil {
		return err
	}
	if err := v.chooseOutput(cmd, args[0], s); err != nil {
		return err
	}
	erase := v.showProgress(began)
	// The renderer is not closed: ending the process frees a GL context sooner.
	report, err := v.save(new(render.Renderer), cmd.Context(), s, v.output, v.job)
	erase()
	if err != nil {
		return err
	}
	warn(cmd, report.Warnings...)
	seconds := time.Since(began).Seconds()
	if v.asJSON {
		return printJSON(cmd.OutOrStdout(), newFileReport(v.output, report, seconds))
	}
	return v.print(cmd, report, seconds)
}

// chooseOutput names the output if no flag has, and checks that the input would not be lost.
func (v *fileVerb) chooseOutput(cmd *cobra.Command, input string, s *scene.Scene) error {
	switch {
	case cmd.Flags().Changed("output"):
	case v.job.Shards > 0:
		v.output = fmt.Sprintf("%s-%d-of-%d.part", s.Name(), v.job.Shard, v.job.Shards)
	default:
		v.output = s.Name() + v.extension
		return checkDefaultOutput(input, v.output)
	}
	// A PNG holds its scene, so it may replace the one that it was read from.
	if strings.EqualFold(filepath.Ext(v.output), ".png") {
		return nil
	}
	return refuseToReplace(input, v.output)
}

func (v *fileVerb) readShard(cmd *cobra.Command) error {
	if !cmd.Flags().Changed("shard") {
		return nil
	}
	if _, err := fmt.Sscanf(v.shard+"\n", "%d/%d\n", &v.job.Shard, &v.job.Shards); err != nil || v.job.Shards < 1 {
		return &scene.Error{Place: "--shard", Err: fmt.Errorf("expected I/N, as in 2/8, but found %q", v.shard)}
	}
	return nil
}

// showProgress draws a bar on a terminal, once the work has taken half a second.
func (v *fileVerb) showProgress(began time.Time) (erase func()) {
	const steps = 10000
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func() {}
	}
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetPredictTime(true),
		progressbar.OptionThrottle(100*time.Millisecond))
	shown := false
	v.job.Progress = func(done float64) {
		shown = time.Since(began) > time.Second/2
		if shown {
			_ = bar.Set(int(done * (steps - 1))) // a bar that cannot be drawn is no failure
		}
	}
	return func() {
		if shown {
			_ = bar.Clear() // likewise
		}
	}
}

func (v *fileVerb) print(cmd *cobra.Command, r render.Report, seconds float64) error {
	if r.Backend == "none" {
		_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", v.output, r.Device)
		return err
	}
	frames := ""
	if r.Frames > 0 {
		frames = fmt.Sprintf("%d frames of ", r.Frames)
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s: %s%dx%d, %d points in %d pieces, %.2f s on %s: %s\n",
		v.output, frames, r.Width, r.Height, r.Points, r.Pieces, seconds, r.Backend, r.Device)
	return err
}
