package main

import (
	"cmp"
	"context"
	"errors"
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

func (v *fileVerb) addFlags(cmd *cobra.Command, formats string, own ...[2]string) {
	flags := cmd.Flags()
	flags.StringVarP(&v.output, "output", "o", "", "write `FILE`, ending in "+formats+" (default the scene's name, as "+v.extension+")")
	addFlags(cmd, own, sceneFlags, figureFlags)
	flags.IntVar(&v.job.Tile, "tile", 0, "draw in tiles of at most `PX` pixels a side; the picture is the same")
	flags.StringVar(&v.shard, "shard", "", "draw only part `I/N`, for frond merge; I counts from 1")
	flags.BoolVar(&v.job.Resume, "resume", false, "go on from the work that an interrupted run left")
	flags.BoolVar(&v.asJSON, "json", false, "print a report as JSON")
	cmd.Args, cmd.RunE = oneScene, v.run
}

func (v *fileVerb) run(cmd *cobra.Command, args []string) error {
	began := time.Now()
	s, err := loadScene(cmd, args[0])
	if err = cmp.Or(err, v.readShard(cmd)); err != nil {
		return err
	}
	switch {
	case cmd.Flags().Changed("output"):
	case v.job.Shards > 0:
		v.output = fmt.Sprintf("%s-%d-of-%d.part", s.Name(), v.job.Shard, v.job.Shards)
	default:
		v.output = s.Name() + v.extension
		if err := checkDefaultOutput(args[0], v.output); err != nil {
			return err
		}
	}
	if err := refuseToReplace(args[0], map[bool]string{true: v.output}[!strings.EqualFold(filepath.Ext(v.output), ".png")]); err != nil {
		return err
	}
	erase := v.showProgress(began)
	// The renderer is not closed: ending the process frees a GL context sooner.
	r, err := v.save(new(render.Renderer), cmd.Context(), s, v.output, v.job)
	if erase(); err != nil {
		return err
	}
	warn(cmd, r.Warnings...)
	return v.print(cmd, r, time.Since(began).Seconds())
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
	bar, shown := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetPredictTime(true), progressbar.OptionThrottle(100*time.Millisecond)), false
	v.job.Progress = func(done float64) {
		if shown = time.Since(began) > time.Second/2; shown {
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
	if v.asJSON {
		return printJSON(cmd.OutOrStdout(), fileReport{
			v.output, r.Width, r.Height, r.Frames, r.Backend, r.Device, r.Points, r.Pieces, r.Draws, seconds, append([]string{}, r.Warnings...), r.Plotted,
			bench.Phases{
				Plan: r.PlanTime.Seconds(), Open: r.OpenTime.Seconds(), Points: r.PointsTime.Seconds(),
				Tone: r.ToneTime.Seconds(), File: r.FileTime.Seconds(), GPU: r.GPUTime.Seconds(),
			},
			peakMemory(),
		})
	}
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

// checkDefaultOutput lets a name that the user did not choose replace only an
// earlier picture of frond's, and never the scene being read.
func checkDefaultOutput(input, output string) error {
	old, err := os.Stat(output)
	if err != nil {
		return nil //nolint:nilerr // Saving reports what is wrong with the path.
	}
	if in, err := os.Stat(input); err == nil && os.SameFile(in, old) {
		return &scene.Error{Place: output, Err: errors.New("the picture would replace its own scene; name the output with -o")}
	}
	if _, err := scene.Load("./" + output); err != nil {
		return &scene.Error{Place: output, Err: errors.New("this file exists, and is not a PNG of frond's; name the output with -o")}
	}
	return nil
}
