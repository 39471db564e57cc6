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
	// A blank picture of an empty window would pass every check.
	if picture.Report().Points == 0 {
		t.Errorf("%s %s: nothing was drawn", source, flags)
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

// An example is a scene, the flags that it is checked with, and what is hard about it.
type example struct{ name, source, flags string }

// eachExample runs them side by side. A short run takes every so many.
func eachExample(t *testing.T, stride int, examples []example, check func(t *testing.T, r *render.Renderer, c example)) {
	t.Parallel()
	for i, c := range examples {
		if !testing.Short() || i%stride == 0 {
			t.Run(c.name, func(t *testing.T) { check(t, newRenderer(t), c) })
		}
	}
}

func TestTheGalleryPasses(t *testing.T) {
	var examples []example
	for _, name := range scene.Gallery() {
		examples = append(examples, example{name: name, source: name})
	}
	eachExample(t, 8, examples, func(t *testing.T, r *render.Renderer, c example) {
		passes(t, r, c.source, "backend=cpu size=160x160 points=2^18")
	})
}

// Package render tests that they draw the same bytes as cpu, so a few kinds are enough.
func TestTheOtherBackEndsPass(t *testing.T) {
	eachExample(t, 8, []example{
		{"compute", "figure-2", "backend=compute"},
		{"compute in space", "pcf-figure-4", "backend=compute"},
		{"compute of formulas", "exp", "backend=compute"},
		{"vertex", "figure-2", "backend=vertex"},
		{"vertex in space", "pcf-figure-4", "backend=vertex"},
		{"vertex of formulas", "exp", "backend=vertex"},
		{"reference", "figure-2", "backend=reference"},
		{"reference of formulas", "exp", "backend=reference"},
	}, func(t *testing.T, r *render.Renderer, c example) {
		passes(t, r, c.source, "size=128x128 points=2^18 "+c.flags)
	})
}

func TestBothSamplingsAreCheckedUnlessOneIsNamed(t *testing.T) {
	r := newRenderer(t)
	for flags, want := range map[string][]string{
		"":                    {"ink", "density", "ink, random", "density, random"},
		"sampling=random":     {"ink", "density"},
		"sampling=stratified": {"ink", "density"},
	} {
		checks, err := Scene(t.Context(), r, load(t, "pcf-figure-2", "size=32x32 points=1e4 "+flags))
		var pictures []string
		for _, c := range checks {
			pictures = append(pictures, c.Picture)
			if slices.Contains(c.Flags, "--sampling=random") != strings.HasSuffix(c.Picture, "random") {
				t.Errorf("the picture %q has the flags %v", c.Picture, c.Flags)
			}
		}
		if got := slices.Compact(pictures); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %q and %v, want %q", flags, got, err, want)
		}
	}
}

func affine(rows string) string { return "kind = \"affine\"\nmaps = [" + rows + "]\n" }

func TestHardCases(t *testing.T) {
	eachExample(t, 6, []example{
		{"a periodic address", "figure-5", "address=23(41)"},
		{"depth 32", "figure-6", "depth=32 size=128x128"},
		{"depth 48", "figure-5", "depth=48 size=64x64 window=-2,3,-2,2"},
		{"far away", "figure-7", "address=(1) window=1e6,2e6,-1e12,0"},
		{"a knot at 1e-100", "figure-5", "depth=0 window=1/4-1e-100,1/4+1e-100,-1e-98,1e-98"},
		{"a corner at 1e-400", "sierpinski", "window=1/2-1e-400,1/2+1e-400,0,2e-400 style=ink"},
		{"an address of a set", "sierpinski", "address=(123)"},
		{"a broad pen", "koch", "depth=6 line-width=9"},
		{"a singular map", "fern", "depth=2"},
		{"a staircase", "cantor", "depth=5"},
		{"rough", "takagi", "scale=0.95 size=64x64"},
		{"rougher", "takagi", "scale=0.99 size=24x24"},
		{"straight", "takagi", "scale=0"},
		{"far from the origin", "kind = \"interpolation\"\npoints = [[1e15, 1e9], [\"1e15+1\", 1000000002], [\"1e15+3\", 1e9]]\nscale = -0.4", "depth=2"},
		{"flat", "kind = \"interpolation\"\npoints = [[0, 1], [1, 1], [2, 1]]\nscale = 0.5", "depth=3"},
		{"one point", affine("[0.5, 0, 0, 0.5, 1, 1]"), ""},
		{"a heavy speck on a pixel's edge", affine("[0.2, -0.2, 0.3, 0.3, 3, 0], [-0.4, 0.2, 0.2, -0.1, -1, 1], [0, 0.3, -0.1, -0.1, -3, -2]"), "size=97x89"},
		{"heavy overlap", affine("[0.85, 0, 0, 0.85, 0, 0], [0.85, 0, 0, 0.85, 1, 0], [0.85, 0, 0, 0.85, 0, 1]"), "style=density points=2^19"},
		{"overlap", affine("[0.6, 0, 0, 0.6, 0, 0], [0.6, 0, 0, 0.6, 1, 0], [0.6, 0, 0, 0.6, 0, 1]"), ""},
		{"a ratio near 1", affine("[0.94, -0.3, 0.3, 0.94, 0, 0], [0.1, 0, 0, 0.1, 1, 0]"), ""},
		{"contraction on average", affine("[0.6, -0.8, 0.8, 0.6, 0, 0], [0.5, 0, 0, 0.5, 1, 0]") + "weights = [1, 1]", "style=density depth=1"},
	}, func(t *testing.T, r *render.Renderer, c example) {
		flags := "bare=true size=192x192 line-width=1 " + c.flags
		picturePasses(t, r, c.source, flags)
		if !strings.Contains(flags, "style=") {
			picturePasses(t, r, c.source, flags+" style=density points=2^19")
		}
	})
}

func someStyle(t *rapid.T) string {
	style := rapid.SampledFrom([]string{"style=ink", "style=density points=1e5"}).Draw(t, "style")
	return style + " sampling=" + rapid.SampledFrom([]string{"stratified", "random"}).Draw(t, "sampling")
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
		picturePasses(t, r, source, fmt.Sprintf("size=96x96 line-width=1 depth=%d %s", rapid.IntRange(0, 3).Draw(t, "depth"), someStyle(t)))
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
		picturePasses(t, r, affine(strings.Join(rows, ",")), fmt.Sprintf("size=97x89 line-width=1 depth=%d %s", rapid.IntRange(0, 1).Draw(t, "depth"), someStyle(t)))
	})
}
