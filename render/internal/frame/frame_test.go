package frame

import (
	"image"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/scene"
)

// rectangle fills [0, 2] × [0, 1].
const rectangle = `kind = "affine"
maps = [[0.5,0,0,0.5,0,0], [0.5,0,0,0.5,1,0], [0.5,0,0,0.5,0,0.5], [0.5,0,0,0.5,1,0.5]]`

// diagonal is the segment from the origin to (1, 2, 2).
const diagonal = `kind = "affine"
maps = [[0.5,0,0, 0,0.5,0, 0,0,0.5, 0,0,0], [0.5,0,0, 0,0.5,0, 0,0,0.5, 0.5,1,1]]`

// parabola is the graph of 4x(1 − x) over [0, 1]. It is its own continuation.
const parabola = "kind = 'interpolation'\nscale = 0.25\npoints = [[0,0], [0.5,1], [1,0]]"

// load reads a scene's text, and applies settings such as "depth=2 bare=true".
func load(t *testing.T, text, settings string) (*scene.Scene, Subject, scene.View) {
	t.Helper()
	s, err := scene.Parse("s.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, setting := range strings.Fields(settings) {
		key, value, _ := strings.Cut(setting, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	subject, view, err := Open(s)
	if err != nil {
		t.Fatal(err)
	}
	return s, subject, view
}

func fitted(t *testing.T, text, settings string) *scene.Window {
	t.Helper()
	_, subject, view := load(t, text, settings)
	return FitWindow(subject, view)
}

func TestAFittedWindowIsTheSetAndABorder(t *testing.T) {
	for _, c := range []struct{ name, scene, settings, want string }{
		{"3% of the longer side", rectangle, "", "-0.06,2.06,-0.06,1.06"},
		{"the shape of a bare picture", rectangle, "bare=true size=100x100", "-0.06,2.06,-0.56,1.56"},
		{"its own shape, if it may stretch", rectangle, "bare=true size=100x100 stretch=true", "-0.06,2.06,-0.06,1.06"},
		{"w₄⁻¹ takes it to [-2, 2] × [-1, 1]", rectangle, "address=4", "-2.12,2.12,-1.12,1.12"},
		{"axes exchanged", rectangle, "axes=y,x", "-0.06,1.06,-0.06,2.06"},
		{"4% of each side of a graph", parabola, "", "-0.04,1.04,-0.04,1.04"},
	} {
		if got := WindowText(fitted(t, c.scene, c.settings)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestAFittedWindowIsExactBeyondFloat64(t *testing.T) {
	w := fitted(t, rectangle, "transform=1e-40,0,0,1e-40,7,0")
	left, _ := new(big.Rat).SetString("-0.06e-40")
	if got := difference(w.X0, big.NewRat(7, 1)); got.Cmp(left) != 0 {
		t.Errorf("the window is %s, and should begin at 7 − 6e-42", WindowText(w))
	}
}

func TestAFittedWindowShowsOnlyTheNearPartOfEndlessContinuations(t *testing.T) {
	// Three widths each way is [-3, 4], where the parabola falls to -48. The border adds 4%.
	w := fitted(t, parabola, "depth=8")
	for i, want := range []float64{-3.28, 4.28, -49.96, 2.96} {
		if got := toFloat(Edges(w)[i]); math.Abs(got-want) > 0.06*math.Abs(want) {
			t.Errorf("edge %d is %g, want about %g", i, got, want)
		}
	}
	// The rectangle's continuations tile the plane. 1.5 widths each way is [-3, 5] × [-3, 4].
	w = fitted(t, rectangle, "depth=8")
	for i, want := range []float64{-3.24, 5.24, -3.24, 4.24} {
		if got := toFloat(Edges(w)[i]); math.Abs(got-want) > 0.05 {
			t.Errorf("edge %d is %g, want about %g", i, got, want)
		}
	}
}

func TestTheBoxHoldsEveryContinuationInSpace(t *testing.T) {
	// The words 111 and 222 stretch the segment 8 times, about one end or the other.
	_, subject, _ := load(t, diagonal, "depth=3")
	for axis, end := range []float64{1, 2, 2} {
		got := subject.ranges(0)[axis]
		if math.Abs(got.Low+7*end) > 0.02 || math.Abs(got.High-8*end) > 0.02 {
			t.Errorf("axis %d has %v, want [%g, %g]", axis, got, -7*end, 8*end)
		}
	}
}

func TestTheCameraSeesKnownPoints(t *testing.T) {
	// The box is the set and 4% of its longest side, scaled so that its diagonal is 2.
	diameter := math.Sqrt(1.16*1.16 + 2*2.16*2.16)
	a, b := 1.16/diameter, 2.16/diameter
	for _, c := range []struct {
		settings string
		x, y     float64
	}{
		{"camera=0,0", b, b},
		{"camera=90,0", -a, b},
		{"camera=-90,90", a, b},
		// A sphere of radius 1 fills 60° from a distance of 2.
		{"camera=0,0 perspective=60", b * 2 / (2 - a), b * 2 / (2 - a)},
	} {
		_, subject, view := load(t, diagonal, c.settings)
		if x, y := NewCamera(subject, view).See([3]float64{1, 1, 1}); math.Hypot(x-c.x, y-c.y) > 2e-3 {
			t.Errorf("%s: the corner is at (%g, %g), want (%g, %g)", c.settings, x, y, c.x, c.y)
		}
	}
}

func TestTheCubeStandsForTheBox(t *testing.T) {
	_, subject, view := load(t, diagonal, "axes=z,x,y camera=30,-20")
	c := NewCamera(subject, view)
	for axis, want := range []expr.Interval{{Low: -0.08, High: 2.08}, {Low: -0.08, High: 1.08}, {Low: -0.08, High: 2.08}} {
		if got := c.Box[axis]; math.Abs(got.Low-want.Low)+math.Abs(got.High-want.High) > 0.01 {
			t.Errorf("side %d is %v, want %v", axis, got, want)
		}
	}
	corner := c.ToCube(subject[0], 3).Apply([]float64{c.Box[1].Low, c.Box[2].High, c.Box[0].Low})
	for axis, want := range []float64{-1, -1, 1} {
		if math.Abs(corner[axis]-want) > 1e-12 || c.Far(axis) != want {
			t.Errorf("along axis %d the far corner is at %g and Far is %g, want %g", axis, corner[axis], c.Far(axis), want)
		}
	}
	if depth := c.Projection().Apply(corner)[RowDepth]; depth <= 0 || depth > 1 {
		t.Errorf("the far corner is at depth %g", depth)
	}
}

func TestSettleChoosesASizeAndWritesItDown(t *testing.T) {
	for _, c := range []struct {
		scene, settings string
		want            image.Point
	}{
		{rectangle, "bare=true window=0,2,0,1", image.Pt(1024, 512)},
		{rectangle, "bare=true window=0,1,0,4", image.Pt(256, 1024)},
		{rectangle, "window=0,2,0,1", image.Pt(1024, 936/2+88)},
		{rectangle, "bare=true window=0,9,0,1", image.Pt(1024, 1024)},
		{rectangle, "size=30x70", image.Pt(30, 70)},
		{parabola, "window=0,2,0,1", image.Pt(1024, 1024)},
	} {
		s, subject, view := load(t, c.scene, c.settings)
		before := string(s.TOML())
		settled, err := Settle(s, subject, &view)
		if err != nil {
			t.Fatal(err)
		}
		_, _, stored := load(t, string(settled.TOML()), "")
		if image.Pt(view.Width, view.Height) != c.want || image.Pt(stored.Width, stored.Height) != c.want {
			t.Errorf("%s: chose %dx%d and stored %dx%d, want %v", c.settings, view.Width, view.Height, stored.Width, stored.Height, c.want)
		}
		if WindowText(stored.Window) != WindowText(view.Window) {
			t.Errorf("%s: chose %s and stored %s", c.settings, WindowText(view.Window), WindowText(stored.Window))
		}
		if string(s.TOML()) != before {
			t.Errorf("%s: the given scene changed", c.settings)
		}
	}
}

func TestTilesCoverEachPixelOnce(t *testing.T) {
	r := image.Rect(-3, 5, 20, 15)
	for longest, want := range map[int]int{1: 230, 5: 10, 10: 3, 22: 2, 23: 1} {
		covered := map[image.Point]int{}
		count := 0
		for tile := range Tiles(r, longest) {
			count++
			if !tile.In(r) || max(tile.Dx(), tile.Dy()) > longest {
				t.Errorf("at most %d: there is a tile %v", longest, tile)
			}
			for i := range tile.Dx() * tile.Dy() {
				p := tile.Min.Add(image.Pt(i%tile.Dx(), i/tile.Dx()))
				covered[p]++
				if covered[p] > 1 {
					t.Fatalf("at most %d: %v is in two tiles", longest, p)
				}
			}
		}
		if count != want || len(covered) != 230 {
			t.Errorf("at most %d: %d tiles cover %d pixels, want %d and 230", longest, count, len(covered), want)
		}
	}
}
