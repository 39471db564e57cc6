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

// measureProgram times frond render from start to exit.
func (s *session) measureProgram(ctx context.Context, w workload, backend string) ([]Result, error) {
	name, err := s.sceneName(w)
	if err != nil {
		return nil, err
	}
	output := filepath.Join(s.folder, "picture.png")
	args := []string{"render", name, "--json", "--output", output, "--backend", backend}
	args = append(args, w.arguments()...)
	result, err := s.repeat(func() (Result, error) {
		printed, seconds, err := s.timeCommand(ctx, w.env, s.Program, args...)
		if err != nil {
			return Result{}, err
		}
		var report struct {
			Device          string
			Points, Plotted uint64
			Phases          Phases
			PeakBytes       uint64 `json:"peak_bytes"`
		}
		if err := json.Unmarshal(printed, &report); err != nil {
			return Result{}, err
		}
		r, err := s.verifyFile(ctx, w, backend, output)
		r.Workload, r.Backend, r.Device, r.Median = w.name, backend, report.Device, seconds
		r.Points, r.Phases, r.PeakBytes = report.Points, report.Phases, report.PeakBytes
		if slices.Contains(w.flags, "style=density") {
			r.Points = report.Plotted
		}
		return r, err
	})
	return []Result{result}, err
}

// verifyFile draws the workload again here, requires the same pixels as the file, and
// checks that picture against the reference. Of a poster it takes only a part.
func (s *session) verifyFile(ctx context.Context, w workload, backend, path string) (Result, error) {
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
	found, failed, err := check(ctx, picture)
	if err == nil && failed != "" {
		err = fmt.Errorf("the picture fails verification: %s", failed)
	}
	if err == nil {
		s.verified[hash] = found
	}
	return found, err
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
	path := filepath.Join(s.folder, w.scene+".toml")
	return path, os.WriteFile(path, []byte(text), 0o600)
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
