package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
	"github.com/frondlab/frond/render/verify"
)

type checkReport struct {
	Scene    string   `json:"scene"`
	Picture  string   `json:"picture"`
	Check    string   `json:"check"`
	Measured *float64 `json:"measured"` // null if not finite
	Limit    float64  `json:"limit"`
	Unit     string   `json:"unit"`
	Passed   bool     `json:"passed"`
}

type verifyReport struct {
	Backend string        `json:"backend"`
	Device  string        `json:"device"`
	Passed  bool          `json:"passed"`
	Checks  []checkReport `json:"checks"`
}

func newVerify() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "verify [SCENE...]",
		Short: "Check a back end against the reference",
		Long: `Draw each scene as ink and as density, and also at depth 32 and a deep zoom, and
compare the pictures with an independent reference. The default is the whole
gallery. The exit status is 1 if any check fails.`,
		Example: "  frond verify figure-5 --backend compute",
		RunE: func(cmd *cobra.Command, names []string) error {
			if len(names) == 0 {
				names = scene.Gallery()
			}
			return runVerify(cmd, names, asJSON)
		},
	}
	addFlags(cmd, sceneFlags)
	for _, name := range []string{"style", "color", "bare"} {
		_ = cmd.Flags().MarkHidden(name) // accepted, so that render's flags can be pasted
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the checks as JSON")
	return cmd
}

func runVerify(cmd *cobra.Command, names []string, asJSON bool) error {
	scenes, width := make([]*scene.Scene, len(names)), len("scene")
	var backend string
	for i, name := range names {
		s, err := loadScene(cmd, name)
		if err != nil {
			return err
		}
		_, view, err := s.Build(0)
		if err != nil {
			return err
		}
		if i == 0 {
			backend = view.Backend
		}
		scenes[i], width = s, max(width, len(s.Name()))
	}
	var renderer render.Renderer
	defer renderer.Close()
	tried, err := tryBackend(cmd.Context(), &renderer, backend)
	if err != nil {
		return err
	}
	report, out := verifyReport{Backend: tried.Backend, Device: tried.Device}, cmd.OutOrStdout()
	if asJSON {
		out = io.Discard
	}
	row := func(cells ...any) {
		printf(out, "%-*s  %-16s  %-29s  %10s  %11s  %-6s  %s\n", append([]any{width}, cells...)...)
	}
	printf(out, "back end %s: %s\n\n", report.Backend, report.Device)
	row("scene", "picture", "check", "measured", "limit", "result", "compared")
	var replays []string
	failed := 0
	for i, s := range scenes {
		if err := s.Set("backend", report.Backend); err != nil {
			return err
		}
		checks, err := verify.Scene(cmd.Context(), &renderer, s)
		for _, c := range checks {
			result, sign := "ok", map[bool]string{true: "≥ ", false: "≤ "}[c.AtLeast]
			if !c.Passed() {
				result, failed, replays = "FAIL", failed+1, append(replays, replayCommand(cmd, names[i], c.Flags))
			}
			row(s.Name(), c.Picture, c.Name, quantity(c.Measured, c.Unit), sign+quantity(c.Limit, c.Unit), result, c.Basis)
			report.Checks = append(report.Checks, checkReport{s.Name(), c.Picture, c.Name, finite(c.Measured), c.Limit, c.Unit, c.Passed()})
		}
		if err != nil {
			return err
		}
	}
	printf(out, "\n%d of %d checks passed\n", len(report.Checks)-failed, len(report.Checks))
	for _, replay := range slices.Compact(replays) {
		printf(out, "to see a failed picture: %s\n", replay)
	}
	if report.Passed = failed == 0; asJSON {
		err = printJSON(cmd.OutOrStdout(), report)
	}
	if failed > 0 {
		err = errors.Join(err, fmt.Errorf("%d of %d checks failed", failed, len(report.Checks)))
	}
	return err
}

// printf writes part of a table. A reader that has gone away is no failure.
func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func quantity(v float64, unit string) string {
	if unit == "%" && v > 10 {
		return fmt.Sprintf("%.2f %%", v)
	}
	return strings.TrimSpace(fmt.Sprintf("%.3f %s", v, unit))
}

func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

// replayCommand is a shell command that draws a picture again.
func replayCommand(cmd *cobra.Command, name string, flags []string) string {
	words := []string{"frond", "render", name}
	for _, setting := range settings(cmd) {
		words = append(words, "--"+setting[0]+"="+setting[1])
	}
	return shellescape.QuoteCommand(append(words, flags...))
}
