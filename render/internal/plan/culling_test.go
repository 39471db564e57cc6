package plan_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/device"
)

// square has a map for each quarter of the unit square. Its continuations lie on each other.
const square = "kind = 'affine'\nmaps = [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5], [0.5, 0, 0, 0.5, 0.5, 0.5]]"

// cube has a map for each eighth of the unit cube.
func cube() string {
	var rows []string
	for n := range 8 {
		rows = append(rows, fmt.Sprintf("[0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, '%d/2', '%d/2', '%d/2']", n/4, n/2%2, n%2))
	}
	return "kind = 'affine'\nmaps = [" + strings.Join(rows, ",") + "]"
}

func TestPassingOverHiddenInkChangesNoCell(t *testing.T) {
	const turned = "kind = 'affine'\nmaps = [[0.6, -0.2, 0.2, 0.6, 0, 0], [0.6, 0.1, -0.1, 0.6, 0.4, 0], [0.6, 0, 0, 0.6, 0, 0.4], [0.6, 0, 0, 0.6, 0.4, 0.4]]"
	const bowed = "kind = 'analytic'\nmaps = [['0.6*x', '0.6*y + x^2/20'], ['0.6*x + 0.4', '0.6*y'], ['0.6*x', '0.6*y + 0.4'], ['0.6*x + 0.4', '0.6*y + 0.4']]"
	for _, c := range [][2]string{
		{turned, "depth=1 size=100x100 window=0,1,0,1"},
		{turned, "depth=1 size=100x100 window=0,1,0,1 sampling=random"},
		{"figure-6", "depth=12"},
		{cube(), "size=80x80"},
		{cube(), "size=80x80 perspective=80 color=value wall=z"},
		{bowed, "depth=1 size=100x100 window=0,1,0,1"},
	} {
		d := prepare(t, c[0], "size=160x160 "+c[1])
		culled, fewer := splat(t, d, false)
		all, more := splat(t, d, true)
		if !slices.Equal(culled.Words, all.Words) {
			t.Errorf("%.20s %s: culling changes the picture", c[0], c[1])
		}
		if fewer.Points >= more.Points {
			t.Errorf("%.20s %s: culling leaves %d points of %d", c[0], c[1], fewer.Points, more.Points)
		}
	}
}

func TestCopiesThatCoincideAreDrawnOnce(t *testing.T) {
	for _, c := range []struct{ source, flags, one, all string }{
		// Every continuation of this parabola is the parabola, and 2121… spans the window.
		{"figure-2", "set=p=1/4 window=-5,10,-90,10", "address=21212121", "depth=8"},
		{"exp", "window=-2,5,0,100", "address=21212121", "depth=8"},
		{square, "window=-2.9,3.9,-2.9,3.9", "address=41414", "depth=5"},
	} {
		_, one := splat(t, prepare(t, c.source, "size=200x200 "+c.flags+" "+c.one), false)
		_, all := splat(t, prepare(t, c.source, "size=200x200 "+c.flags+" "+c.all), false)
		if all.Points > 5*one.Points {
			t.Errorf("%.20s takes %+v for one continuation, and %+v for all", c.source, one, all)
		}
	}
}

// Ink may merge copies, but density must add them. The square's continuations at depth 1 are the
// four squares of side 2 that hold it, and each has a quarter of a share.
func TestCopiesThatCoincideKeepTheirMass(t *testing.T) {
	d := prepare(t, square, "depth=1 style=density color=none size=3x3 window=-1,2,-1,2 points=2^20")
	acc, _ := splat(t, d, false)
	for i, words := range []float64{1, 2, 1, 2, 4, 2, 1, 2, 1} {
		if got := float64(acc.Words[i]) * d.Plan.PointMass; math.Abs(got-words/4) > 2e-3 {
			t.Errorf("pixel %d has mass %v, want %v", i, got, words/4)
		}
	}
}

// The window is about a point of the set that is worked out here, and may be very near its edge.
func TestCullingKeepsWhatIsInView(t *testing.T) {
	const size = 32
	rapid.Check(t, func(t *rapid.T) {
		var maps [2][6]float64
		var texts []string
		for n := range maps {
			for j, v := range rapid.SliceOfN(rapid.IntRange(-4, 4), 4, 4).Draw(t, "tenths") {
				maps[n][j] = float64(v) / 10
			}
			maps[n][4], maps[n][5] = float64(n), float64(rapid.IntRange(-1, 1).Draw(t, "shift"))
			texts = append(texts, strings.ReplaceAll(fmt.Sprint(maps[n]), " ", ", "))
		}
		var x, y float64
		for _, n := range rapid.SliceOfN(rapid.IntRange(0, 1), 100, 100).Draw(t, "address") {
			m := &maps[n]
			x, y = m[0]*x+m[1]*y+m[4], m[2]*x+m[3]*y+m[5]
		}
		pixel := math.Pow(10, -float64(rapid.IntRange(1, 6).Draw(t, "digits")))
		column, row := rapid.IntRange(0, size-1).Draw(t, "column"), rapid.IntRange(0, size-1).Draw(t, "row")
		left, top := x-(float64(column)+0.5)*pixel, y+(float64(row)+0.5)*pixel
		window := fmt.Sprintf("%.12f,%.12f,%.12f,%.12f", left, left+size*pixel, top-size*pixel, top)
		d := prepare(t, "kind = 'affine'\nmaps = ["+strings.Join(texts, ", ")+"]", fmt.Sprintf("size=%dx%[1]d window=%s", size, window))
		acc, _ := splat(t, d, false)
		tile := wholeCanvas(d).Tile
		for i, key := range acc.Words {
			across := (float64(tile.Min.X+i%tile.Dx())+0.5)/device.CellsPerPixel - float64(column) - 0.5
			down := (float64(tile.Min.Y+i/tile.Dx())+0.5)/device.CellsPerPixel - float64(row) - 0.5
			if key != device.Blank && math.Hypot(across, down) < 2 {
				return
			}
		}
		t.Fatalf("there is no ink near (%v, %v)", x, y)
	})
}

func TestASlantingPartIsNotKeptForItsBoxAlone(t *testing.T) {
	const sliver = "kind = 'affine'\nmaps = [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0.5]]"
	d := prepare(t, sliver, "window=0.3,0.4,0.05,0.15")
	if c := takeCensus(t, d); c.pieces > 0 {
		t.Errorf("a window beside the diagonal has %d pieces", c.pieces)
	}
}
