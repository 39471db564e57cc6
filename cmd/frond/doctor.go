package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
	"github.com/frondlab/frond/render/verify"
)

type backendReport struct {
	Name    string `json:"name"`
	Works   bool   `json:"works"`
	Device  string `json:"device,omitempty"`
	Problem string `json:"problem,omitempty"`
}

type doctorReport struct {
	Build    string          `json:"build"`
	GL       []string        `json:"gl"`
	Backends []backendReport `json:"backends"`
	Auto     string          `json:"auto"`
}

func newDoctor() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Report on OpenGL, and try each back end",
		Long: `Report on OpenGL, and draw and check a small picture on each back end.
The exit status is 1 if there is no OpenGL; the message says what to install.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return runDoctor(cmd, asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the report as JSON")
	return cmd
}

func runDoctor(cmd *cobra.Command, asJSON bool) error {
	lines, noGL := render.DescribeGL()
	report := doctorReport{
		Build: fmt.Sprintf("frond %s, %s, %s/%s", cmd.Root().Version, runtime.Version(), runtime.GOOS, runtime.GOARCH),
		GL:    append([]string{}, lines...), Auto: render.Auto(),
	}
	var renderer render.Renderer
	defer renderer.Close()
	for _, name := range []string{"compute", "vertex", "cpu"} {
		tried, err := tryBackend(cmd.Context(), &renderer, name)
		b := backendReport{Name: name, Works: err == nil, Device: tried.Device}
		if err != nil {
			b.Problem = err.Error()
		}
		report.Backends = append(report.Backends, b)
	}
	out := cmd.OutOrStdout()
	if asJSON {
		return errors.Join(printJSON(out, report), noGL)
	}
	printf(out, "%s\n", report.Build)
	for _, line := range lines {
		printf(out, "%s\n", line)
	}
	printf(out, "\n")
	for _, b := range report.Backends {
		if b.Works {
			printf(out, "%-8s works on %s\n", b.Name, b.Device)
		} else {
			printf(out, "%-8s does not work: %s\n", b.Name, b.Problem)
		}
	}
	printf(out, "%-8s takes %s\n", "auto", report.Auto)
	return noGL
}

// tryBackend draws and checks a small picture.
func tryBackend(ctx context.Context, r *render.Renderer, backend string) (render.Report, error) {
	s, err := scene.Load("sierpinski")
	if err != nil {
		return render.Report{}, err
	}
	if err = s.Set("size", "64x64"); err == nil && backend != "" {
		err = s.Set("backend", backend)
	}
	if err != nil {
		return render.Report{}, err
	}
	picture, err := r.Draw(ctx, s)
	if err != nil {
		return render.Report{}, err
	}
	checks, err := verify.Picture(ctx, picture)
	for _, c := range checks {
		if !c.Passed() {
			err = fmt.Errorf("%s draws the Sierpinski gasket wrongly (%s: %s)", picture.Report().Device, c.Name, quantity(c.Measured, c.Unit))
		}
	}
	return picture.Report(), err
}
