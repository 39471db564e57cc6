package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
	"github.com/frondlab/frond/render/verify"
)

func (s *session) measureProgram(ctx context.Context, w workload, backend string) ([]Result, error) {
	result, err := s.inTurns(ctx, func(b build) (Result, error) { return s.timeRender(ctx, b, w, backend) })
	return []Result{result}, err
}

// timeRender times frond render from start to exit, and verifies this build's picture.
func (s *session) timeRender(ctx context.Context, b build, w workload, backend string) (r Result, err error) {
	output := filepath.Join(s.folder, "picture.png")
	args, err := s.renderArguments(w, backend, output)
	if err != nil {
		return r, err
	}
	printed, seconds, err := s.timeCommand(ctx, w.env, b.program, args...)
	if err != nil {
		return r, err
	}
	var report struct {
		Device                 string
		Points, Plotted, Draws uint64
		Phases                 Phases
		PeakBytes              uint64 `json:"peak_bytes"`
	}
	if err := json.Unmarshal(printed, &report); err != nil {
		return r, fmt.Errorf("%s printed no report: %w", filepath.Base(b.program), err)
	}
	if !b.other {
		r, err = s.verifyFile(ctx, w, backend, output)
	}
	r.Workload, r.Backend, r.Device, r.Median = w.name, backend, report.Device, seconds
	r.Points, r.Draws, r.Phases, r.PeakBytes = report.Points, report.Draws, report.Phases, report.PeakBytes
	if slices.Contains(w.flags, "style=density") {
		r.Points = report.Plotted
	}
	return r, err
}

func (s *session) renderArguments(w workload, backend, output string) ([]string, error) {
	name, err := s.sceneName(w)
	return append([]string{"render", name, "--json", "--output", output, "--backend", backend}, w.arguments()...), err
}

// verifyFile draws the workload again here, requires the same pixels as the file, and
// checks that picture against the reference. Of a poster it takes only a part.
func (s *session) verifyFile(ctx context.Context, w workload, backend, path string) (Result, error) {
	if s.Unverified {
		s.note("the pictures were not verified")
		return Result{}, nil
	}
	hash, err := hashFile(path)
	if found, ok := s.verified[hash]; ok || err != nil {
		return found, err
	}
	loaded, err := s.load(w, backend)
	if err != nil {
		return Result{}, err
	}
	var picture *render.Picture
	if w.part.Empty() {
		picture, err = s.renderer.Draw(ctx, loaded)
	} else {
		picture, err = s.renderer.DrawPart(ctx, loaded, w.part)
	}
	if err == nil {
		err = requirePixels(path, picture.Image().(*image.RGBA))
	}
	if err == nil && picture.Report().Points == 0 {
		err = errors.New("the picture is blank")
	}
	if err != nil {
		return Result{}, err
	}
	found, err := judge(ctx, w, picture, path)
	if err == nil {
		s.verified[hash] = found
	}
	return found, err
}

// judge applies the workload's own check, or else the reference's.
func judge(ctx context.Context, w workload, picture *render.Picture, path string) (Result, error) {
	if w.check == nil {
		found, failed, err := check(ctx, picture)
		if err == nil && failed != "" {
			err = fmt.Errorf("the picture fails verification: %s", failed)
		}
		return found, err
	}
	// The scene in the file has the window that was fitted.
	saved, err := scene.Load(path)
	if err != nil {
		return Result{}, err
	}
	_, view, err := saved.Build(0)
	if err != nil {
		return Result{}, err
	}
	return Result{}, w.check(picture, view)
}

// check returns how good a picture's ink is, and any check that it fails.
func check(ctx context.Context, picture *render.Picture) (found Result, failed string, err error) {
	checks, err := verify.Picture(ctx, picture)
	for _, c := range checks {
		switch {
		case strings.HasPrefix(c.Name, "set within"):
			found.Lit = c.Measured
		case strings.HasPrefix(c.Name, "furthest ink"):
			found.Stray = c.Measured
		}
		if !c.Passed() {
			failed = fmt.Sprintf("%s is %.4g %s", c.Name, c.Measured, c.Unit)
		}
	}
	return found, failed, err
}

func (s *session) sceneName(w workload) (string, error) {
	text, ok := extraScenes[w.scene]
	if !ok {
		return w.scene, nil
	}
	path := filepath.Join(s.folder, w.scene)
	return path, os.WriteFile(path, []byte(text()), 0o600)
}

func (s *session) load(w workload, backend string) (*scene.Scene, error) {
	name, err := s.sceneName(w)
	if err != nil {
		return nil, err
	}
	flags := [][2]string{{"backend", backend}}
	for _, flag := range w.flags {
		key, value, _ := strings.Cut(flag, "=")
		flags = append(flags, [2]string{key, value})
	}
	return scene.Open(name, flags)
}

func (s *session) draw(ctx context.Context, w workload, backend string) (*render.Picture, error) {
	loaded, err := s.load(w, backend)
	if err != nil {
		return nil, err
	}
	return s.renderer.Draw(ctx, loaded)
}
