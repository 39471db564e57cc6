package render_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
)

// onAGPU makes "auto" take this machine's driver for a hardware one.
func onAGPU(r *render.Renderer) *engine.Backends {
	b := (*engine.Renderer)(r).Backends()
	b.Probe = func() (gl.Info, error) {
		info, err := gl.Probe()
		info.Software = false
		return info, err
	}
	return b
}

func wantFallBack(t *testing.T, r render.Report, reason string) {
	t.Helper()
	if r.Backend != "cpu" || !strings.Contains(r.Device, "processor") || len(r.Warnings) != 1 ||
		!strings.Contains(r.Warnings[0], reason) || strings.Contains(r.Warnings[0], "\n") {
		t.Errorf("%s (%s) drew, with warnings %q; want cpu, and one line with %q", r.Backend, r.Device, r.Warnings, reason)
	}
}

// Mesa reads its variables once, so each fault has a process of its own.
func TestFaultsOfTheDriver(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the faults are made through Mesa")
	}
	const variable = "FROND_TEST_FAULT"
	if reason := os.Getenv(variable); reason != "" {
		r := newRenderer(t)
		onAGPU(r)
		for _, flags := range []string{"size=64x64", "size=64x64 style=density points=1e5"} {
			got, want := draw(t, r, "fern", flags), draw(t, r, "fern", flags+" backend=cpu")
			wantFallBack(t, got.Report(), reason)
			sameBytes(t, flags, got, want)
			for _, backend := range []string{"compute", "vertex"} {
				if _, err := r.Draw(t.Context(), load(t, "fern", flags+" backend="+backend)); !strings.Contains(fmt.Sprint(err), reason) {
					t.Errorf("%s: got %v, want %q", backend, err, reason)
				}
			}
		}
		return
	}
	folder := t.TempDir()
	vendor := func(file, library string) string {
		path := filepath.Join(folder, file)
		must(0, os.WriteFile(path, fmt.Appendf(nil, `{"file_format_version": "1.0.0", "ICD": {"library_path": %q}}`, library), 0o600))
		return "__EGL_VENDOR_LIBRARY_FILENAMES=" + path
	}
	mesa := vendor("mesa.json", "libEGL_mesa.so.0")
	for name, env := range map[string][]string{
		"no driver":      {variable + "=no OpenGL", vendor("gone.json", filepath.Join(folder, "gone.so"))},
		"an old version": {variable + "=version 4.1 or later", mesa, "MESA_GL_VERSION_OVERRIDE=3.3"},
		"a failed shader": {
			variable + "=refused the shader", mesa, "MESA_GL_VERSION_OVERRIDE=4.5", "MESA_GLSL_VERSION_OVERRIDE=330", "MESA_SHADER_CACHE_DISABLE=true",
		},
	} {
		cmd := exec.CommandContext(t.Context(), must(os.Executable()), "-test.v", "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), env...)
		if out, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("--- PASS")) {
			t.Errorf("%s: %v\n%s", name, err, out)
		}
	}
}

// A breakdown spoils one tile of whatever GL back ends draw, and counts those that are open.
type breakdown struct {
	tile, tiles, open int
	spoil             func(*device.Accumulator) error
}

func breakDown(r *render.Renderer, tile int, spoil func(*device.Accumulator) error) *breakdown {
	b := &breakdown{tile: tile, spoil: spoil}
	onAGPU(r).Wrap = func(backend device.Device) device.Device {
		if strings.Contains(backend.Name(), "processor") {
			return backend
		}
		b.open++
		return breaking{backend, b}
	}
	return b
}

type breaking struct {
	device.Device
	*breakdown
}

func (b breaking) Finish() (device.Accumulator, error) {
	acc, err := b.Device.Finish()
	b.tiles++
	if b.tiles == b.tile {
		err = b.spoil(&acc)
	}
	return acc, err
}

func (b breaking) Close() {
	b.open--
	b.Device.Close()
}

func outOfMemory(*device.Accumulator) error {
	return errors.Join(errors.New("OpenGL ran out of memory"), errors.New("and said so twice"))
}

// silentReset is a lost context that the driver does not report.
func silentReset(acc *device.Accumulator) error {
	clear(acc.Words)
	acc.Played = 0
	return nil
}

func TestAFaultInAnyTileChangesNoByte(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, flags := range []string{"", "style=density", "style=density supersample=2"} {
		s, job := load(t, "sierpinski", "size=48x48 bare=true points=2e4 "+flags), render.Job{Tile: 24}
		sound := newRenderer(t)
		whole := breakDown(sound, 0, nil)
		want := must(sound.Save(t.Context(), s, "want.png", job))
		if want.Backend == "cpu" || len(want.Warnings) > 0 {
			t.Fatalf("with no fault, got %+v", want)
		}
		for tile := 1; tile <= whole.tiles; tile++ {
			r, spoil, reason := newRenderer(t), outOfMemory, "out of memory"
			if tile%2 == 0 {
				spoil, reason = silentReset, "played 0 points"
			}
			b := breakDown(r, tile, spoil)
			got := must(r.Save(t.Context(), s, "got.png", job))
			wantFallBack(t, got, reason)
			if !bytes.Equal(must(os.ReadFile("got.png")), must(os.ReadFile("want.png"))) || got.Plotted != want.Plotted || b.open != 0 || b.tiles != tile {
				t.Errorf("%s, fault in tile %d: the file differs, or %d points are not %d, or GL is still in use: %+v", flags, tile, got.Plotted, want.Plotted, b)
			}
		}
	}
}

func TestAFilmFallsBackOnceAndCloseTriesAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	r, s := newRenderer(t), load(t, "figure-5", "size=48x48 bare=true depth=1 to=scale=0.4 frames=4")
	b := breakDown(r, 2, outOfMemory)
	wantFallBack(t, must(r.Animate(t.Context(), s, "got.gif", render.Job{})), "out of memory")
	if b.tiles != 2 {
		t.Errorf("GL was given %d tiles, though the second failed", b.tiles)
	}
	r.Close()
	if again := must(r.Animate(t.Context(), s, "want.gif", render.Job{})); again.Backend == "cpu" || len(again.Warnings) > 0 {
		t.Errorf("after Close, got %+v", again)
	}
	if !bytes.Equal(must(os.ReadFile("got.gif")), must(os.ReadFile("want.gif"))) {
		t.Error("the films differ")
	}
}

func TestANamedBackEndFailsAndThenOpensAfresh(t *testing.T) {
	for _, backend := range []string{"compute", "vertex"} {
		r, flags := newRenderer(t), "size=48x48 backend="+backend
		b := breakDown(r, 1, outOfMemory)
		_, err := r.Draw(t.Context(), load(t, "fern", flags))
		if text := fmt.Sprint(err); !strings.Contains(text, "out of memory") || !strings.Contains(text, "`backend cpu`") || b.open != 0 {
			t.Errorf("%s: got %v, with %d contexts open", backend, err, b.open)
		}
		if got := draw(t, r, "fern", flags).Report(); got.Backend != backend || len(got.Warnings) > 0 {
			t.Errorf("%s: the next picture has %+v", backend, got)
		}
	}
}
