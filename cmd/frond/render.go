package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/bench"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

type renderReport struct {
	Output   string   `json:"output"`
	Width    int      `json:"width"`
	Height   int      `json:"height"`
	Backend  string   `json:"backend"`
	Device   string   `json:"device"`
	Points   uint64   `json:"points"`
	Pieces   int      `json:"pieces"`
	Seconds  float64  `json:"seconds"`
	Warnings []string `json:"warnings"`
	// Plotted is counted from the accumulator, for density.
	Plotted   uint64       `json:"plotted"`
	Phases    bench.Phases `json:"phases"`
	PeakBytes uint64       `json:"peak_bytes"`
}

func newRender() *cobra.Command {
	var output string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "render SCENE",
		Short: "Draw a scene to a PNG or .npy file",
		Long: `Draw a scene. SCENE is a gallery name, a .toml file, or a PNG that frond wrote.
Flags override the scene. Any number may be a long decimal, a fraction or a formula.`,
		Example: `  frond render figure-5 --depth 8
  frond render figure-2 --address '21(1)' -o one.png
  frond render sierpinski --window=0,1e-100,0,1e-100
  frond render fern --style density --points 2^28 -o fern.npy`,
		Args: oneScene,
		RunE: func(cmd *cobra.Command, args []string) error { return runRender(cmd, args[0], output, asJSON) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write `FILE`, ending in .png or .npy (default the scene's name, as .png)")
	addSceneFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a report as JSON")
	return cmd
}

func runRender(cmd *cobra.Command, name, output string, asJSON bool) error {
	began := time.Now()
	s, err := loadScene(cmd, name)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("output") {
		output = s.Name() + ".png"
		if err := checkDefaultOutput(name, output); err != nil {
			return err
		}
	}
	if err := render.CheckOutput(output); err != nil {
		return err
	}
	if strings.EqualFold(filepath.Ext(output), ".npy") {
		if err := s.Set("bare", "true"); err != nil {
			return err
		}
	}
	// The renderer is not closed: ending the process frees a GL context sooner.
	picture, err := new(render.Renderer).Draw(cmd.Context(), s)
	if err != nil {
		return err
	}
	r, size := picture.Report(), picture.Image().Bounds().Size()
	warn(cmd, r.Warnings...)
	drawn := time.Now()
	if err := picture.Save(output); err != nil {
		return err
	}
	seconds := time.Since(began).Seconds()
	if asJSON {
		return printJSON(cmd.OutOrStdout(), renderReport{
			output, size.X, size.Y, r.Backend, r.Device, r.Points, r.Pieces, seconds, append([]string{}, r.Warnings...), r.Plotted,
			bench.Phases{
				Plan: r.PlanTime.Seconds(), Open: r.OpenTime.Seconds(), Points: r.PointsTime.Seconds(),
				Tone: r.ToneTime.Seconds(), File: time.Since(drawn).Seconds(), GPU: r.GPUTime.Seconds(),
			},
			peakMemory(),
		})
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: %dx%d, %d points in %d pieces, %.2f s on %s: %s\n",
		output, size.X, size.Y, r.Points, r.Pieces, seconds, r.Backend, r.Device)
	return err
}

// checkDefaultOutput lets a name that the user did not choose replace only an
// earlier picture of frond's, and never the scene being read.
func checkDefaultOutput(input, output string) error {
	old, err := os.Stat(output)
	if err != nil {
		return nil //nolint:nilerr // CheckOutput reports what is wrong with the path.
	}
	if in, err := os.Stat(input); err == nil && os.SameFile(in, old) {
		return &scene.Error{Place: output, Err: errors.New("the picture would replace its own scene; name the output with -o")}
	}
	if _, err := scene.Load("./" + output); err != nil {
		return &scene.Error{Place: output, Err: errors.New("this file exists, and frond did not write it; name the output with -o")}
	}
	return nil
}
