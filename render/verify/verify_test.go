package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

type tester interface {
	Helper()
	Fatalf(string, ...any)
	Errorf(string, ...any)
	Context() context.Context
}

// load reads a gallery name or a scene's text, and applies flags like "depth=2".
func load(t tester, source, flags string) *scene.Scene {
	t.Helper()
	text, ok := scene.GalleryText(source)
	if !ok {
		text = source
	}
	s, err := scene.Parse("s.toml", []byte(text))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return trial{scene: s}.with("", strings.Fields(flags)...).scene
}

func failures(checks []Check) (failed []string) {
	for _, c := range checks {
		if !c.Passed() {
			failed = append(failed, fmt.Sprintf("%s: %.4g %s (%s)", c.Name, c.Measured, c.Unit, strings.Join(c.Flags, " ")))
		}
	}
	return failed
}

func passes(t tester, r *render.Renderer, source, flags string) {
	t.Helper()
	checks, err := Scene(t.Context(), r, load(t, source, flags))
	if failed := failures(checks); err != nil || len(checks) == 0 || len(failed) > 0 {
		t.Errorf("%s %s: %v\n%s", source, flags, err, strings.Join(failed, "\n"))
	}
}

func picturePasses(t tester, r *render.Renderer, source, flags string) {
	t.Helper()
	picture, err := r.Draw(t.Context(), load(t, source, flags))
	if err != nil {
		t.Fatalf("%s %s: %v", source, flags, err)
	}
	checks, err := Picture(t.Context(), picture)
	if failed := failures(checks); err != nil || len(checks) == 0 || len(failed) > 0 {
		t.Errorf("%s %s: %v\n%s", source, flags, err, strings.Join(failed, "\n"))
	}
}

func newRenderer(t *testing.T) *render.Renderer {
	t.Parallel()
	var r render.Renderer
	t.Cleanup(r.Close)
	return &r
}

// Package render tests that the other back ends draw the same bytes.
func TestTheGalleryPassesOnCompute(t *testing.T) {
	r := newRenderer(t)
	for _, name := range scene.Gallery() {
		// The reference is slow on formulas and on sets that fill the plot.
		small := map[bool]string{true: " size=200x200"}[slices.Contains([]string{"weierstrass", "function", "super-random", "plane-curve", "snowflake"}, name)]
		passes(t, r, name, "backend=compute"+small)
	}
}

func TestTheOtherBackEndsPass(t *testing.T) {
	r := newRenderer(t)
	for _, backend := range []string{"vertex", "cpu", "reference"} {
		passes(t, r, "figure-5", "size=200x200 points=2^20 backend="+backend)
	}
}

func affine(rows string) string { return "kind = \"affine\"\nmaps = [" + rows + "]\n" }

func TestHardCases(t *testing.T) {
	r := newRenderer(t)
	for _, c := range [][2]string{
		{"figure-6", "depth=32 size=128x128"},
		{"figure-5", "depth=48 size=64x64 window=-2,3,-2,2"},
		{"figure-5", "address=23(41)"},
		{"figure-7", "address=(1) window=1e6,2e6,-1e12,0"},
		{"figure-5", "depth=0 window=1/4-1e-100,1/4+1e-100,-1e-98,1e-98"},
		{"sierpinski", "window=1/2-1e-400,1/2+1e-400,0,2e-400 style=ink"},
		{"sierpinski", "address=(123)"},
		{"koch", "depth=6 line-width=9"},
		{"fern", "depth=2"},
		{"cantor", "depth=5"},
		{"takagi", "scale=0.95"},
		{"takagi", "scale=0.99 size=24x24"},
		{"takagi", "scale=0"},
		{"kind = \"interpolation\"\npoints = [[1e15, 1e9], [\"1e15+1\", 1000000002], [\"1e15+3\", 1e9]]\nscale = -0.4", "depth=2"},
		{"kind = \"interpolation\"\npoints = [[0, 1], [1, 1], [2, 1]]\nscale = 0.5", "depth=3"},
		{affine("[0.5, 0, 0, 0.5, 1, 1]"), ""},
		// A speck with much of the mass lies on a pixel's edge.
		{affine("[0.2, -0.2, 0.3, 0.3, 3, 0], [-0.4, 0.2, 0.2, -0.1, -1, 1], [0, 0.3, -0.1, -0.1, -3, -2]"), "size=97x89"},
		// Heavy overlap, then a spiral whose ratio is near 1, then contraction on average.
		{affine("[0.85, 0, 0, 0.85, 0, 0], [0.85, 0, 0, 0.85, 1, 0], [0.85, 0, 0, 0.85, 0, 1]"), "style=density points=2^19"},
		{affine("[0.6, 0, 0, 0.6, 0, 0], [0.6, 0, 0, 0.6, 1, 0], [0.6, 0, 0, 0.6, 0, 1]"), ""},
		{affine("[0.94, -0.3, 0.3, 0.94, 0, 0], [0.1, 0, 0, 0.1, 1, 0]"), ""},
		{affine("[0.6, -0.8, 0.8, 0.6, 0, 0], [0.5, 0, 0, 0.5, 1, 0]") + "weights = [1, 1]", "style=density depth=1"},
	} {
		flags := "bare=true size=192x192 line-width=1 " + c[1]
		picturePasses(t, r, c[0], flags)
		if !strings.Contains(flags, "style=") {
			picturePasses(t, r, c[0], flags+" style=density points=2^19")
		}
	}
}

func TestRandomFunctionsPass(t *testing.T) {
	r := newRenderer(t)
	rapid.Check(t, func(t *rapid.T) {
		var points, scale []string
		x, direction := 0, rapid.SampledFrom([]int{1, -1}).Draw(t, "direction")
		for range rapid.IntRange(3, 5).Draw(t, "points") {
			x += direction * rapid.IntRange(1, 4).Draw(t, "step")
			points = append(points, fmt.Sprintf("[%d, %d]", x, rapid.IntRange(-9, 9).Draw(t, "y")))
			scale = append(scale, fmt.Sprint(float64(rapid.IntRange(-7, 7).Draw(t, "d"))/10))
		}
		source := fmt.Sprintf("kind = \"interpolation\"\npoints = [%s]\nscale = [%s]", strings.Join(points, ","), strings.Join(scale[1:], ","))
		style := rapid.SampledFrom([]string{"", "style=density points=1e5"}).Draw(t, "style")
		picturePasses(t, r, source, fmt.Sprintf("size=96x96 line-width=1 depth=%d %s", rapid.IntRange(0, 3).Draw(t, "depth"), style))
	})
}

func TestRandomSetsPass(t *testing.T) {
	r := newRenderer(t)
	rapid.Check(t, func(t *rapid.T) {
		var rows []string
		for range rapid.IntRange(2, 3).Draw(t, "maps") {
			v := rapid.SliceOfN(rapid.IntRange(-4, 4), 6, 6).Draw(t, "tenths")
			rows = append(rows, fmt.Sprintf("[%de-1, %de-1, %de-1, %de-1, %d, %d]", v[0], v[1], v[2], v[3], v[4], v[5]))
		}
		style := rapid.SampledFrom([]string{"", "style=density points=1e5"}).Draw(t, "style")
		picturePasses(t, r, affine(strings.Join(rows, ",")), fmt.Sprintf("size=97x89 line-width=1 depth=%d %s", rapid.IntRange(0, 1).Draw(t, "depth"), style))
	})
}
