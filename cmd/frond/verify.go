package main

import (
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
	scenes, backend, err := loadForVerify(cmd, names)
	if err != nil {
		return err
	}
	var renderer render.Renderer
	defer renderer.Close()
	tried, err := tryBackend(cmd.Context(), &renderer, backend)
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	if asJSON {
		out = io.Discard
	}
	printf(out, "back end %s: %s\n\n", tried.Backend, tried.Device)
	table := newCheckTable(out, scenes)
	report := verifyReport{Backend: tried.Backend, Device: tried.Device}
	var replays []string // one for each check that failed
	for i, s := range scenes {
		if err := s.Set("backend", report.Backend); err != nil {
			return err
		}
		// The checks that were made before an error are still printed.
		checks, err := verify.Scene(cmd.Context(), &renderer, s)
		for _, c := range checks {
			table.add(s.Name(), c)
			report.Checks = append(report.Checks, newCheckReport(s.Name(), c))
			if !c.Passed() {
				replays = append(replays, replayCommand(cmd, names[i], c.Flags))
			}
		}
		if err != nil {
			return err
		}
	}
	failed, total := len(replays), len(report.Checks)
	printf(out, "\n%d of %d checks passed\n", total-failed, total)
	for _, replay := range slices.Compact(replays) {
		printf(out, "to see a failed picture: %s\n", replay)
	}
	report.Passed = failed == 0
	if asJSON {
		if err := printJSON(cmd.OutOrStdout(), report); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d checks failed", failed, total)
	}
	return nil
}

// loadForVerify checks all the scenes before any is drawn. The back end is that of the first.
func loadForVerify(cmd *cobra.Command, names []string) (scenes []*scene.Scene, backend string, err error) {
	for i, name := range names {
		s, err := loadScene(cmd, name)
		if err != nil {
			return nil, "", err
		}
		_, view, err := s.Build(0)
		if err != nil {
			return nil, "", err
		}
		if i == 0 {
			backend = view.Backend
		}
		scenes = append(scenes, s)
	}
	return scenes, backend, nil
}

func newCheckReport(name string, c verify.Check) checkReport {
	return checkReport{
		Scene:    name,
		Picture:  c.Picture,
		Check:    c.Name,
		Measured: finite(c.Measured),
		Limit:    c.Limit,
		Unit:     c.Unit,
		Passed:   c.Passed(),
	}
}

// A checkTable prints each check as soon as it is made.
type checkTable struct {
	out       io.Writer
	nameWidth int
}

// newCheckTable prints the table's header.
func newCheckTable(out io.Writer, scenes []*scene.Scene) checkTable {
	t := checkTable{out: out, nameWidth: len("scene")}
	for _, s := range scenes {
		t.nameWidth = max(t.nameWidth, len(s.Name()))
	}
	t.row("scene", "picture", "check", "measured", "limit", "result", "compared")
	return t
}

func (t checkTable) row(name, picture, check, measured, limit, result, basis string) {
	printf(t.out, "%-*s  %-16s  %-29s  %10s  %11s  %-6s  %s\n", t.nameWidth, name, picture, check, measured, limit, result, basis)
}

func (t checkTable) add(name string, c verify.Check) {
	sign := "≤ "
	if c.AtLeast {
		sign = "≥ "
	}
	result := "ok"
	if !c.Passed() {
		result = "FAIL"
	}
	t.row(name, c.Picture, c.Name, quantity(c.Measured, c.Unit), sign+quantity(c.Limit, c.Unit), result, c.Basis)
}

// printf writes part of a table. A reader that has gone away is no failure.
func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func quantity(v float64, unit string) string {
	if unit == "%" && v > 10 {
		return fmt.Sprintf("%.2f %%", v)
	}
	return strings.TrimSpace(fmt.Sprintf("%.3f %s", v, unit))
}

// finite returns v for JSON, in which what is not finite is null.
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
