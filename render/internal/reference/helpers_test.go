package reference

import (
	"image"
	"math"
	"math/big"
	"testing"

	"github.com/frondlab/frond/ifs"
)

// must is for fixtures that cannot be refused.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func exactly(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

func window(x0, x1, y0, y1 float64, width, height int) Picture {
	return Picture{Window: [4]*big.Rat{exactly(x0), exactly(x1), exactly(y0), exactly(y1)}, Size: image.Pt(width, height)}
}

var flat = Camera{Axes: [3]int{1, 2}}

func planeMaps(rows ...[6]float64) (maps []ifs.Map) {
	for _, v := range rows {
		maps = append(maps, must(ifs.Plane(v[0], v[1], v[2], v[3], v[4], v[5])))
	}
	return maps
}

// gasket has its right angle at the origin.
var gasket = planeMaps([6]float64{0.5, 0, 0, 0.5, 0, 0}, [6]float64{0.5, 0, 0, 0.5, 0.5, 0}, [6]float64{0.5, 0, 0, 0.5, 0, 0.5})

// parabola has the attractor y = x² on [0, 1].
var parabola = planeMaps([6]float64{0.5, 0, 0, 0.25, 0, 0}, [6]float64{0.5, 0, 0.5, 0.25, 0.5, 0.25})

func systemOf(maps []ifs.Map, weights ...float64) *ifs.System {
	return must(ifs.NewSystem(maps, ifs.Options{Weights: weights}))
}

// eachReference checks both references of affine maps of the plane.
func eachReference(t *testing.T, system *ifs.System, p Picture, check func(t *testing.T, r Truth)) {
	t.Run("plane", func(t *testing.T) { check(t, must(NewPlane(t.Context(), system, p))) })
	t.Run("directed", func(t *testing.T) { check(t, must(NewDirected(t.Context(), OfAffine(system), flat, p))) })
}

// wantMass compares the mass of each pixel, by rows from the top.
func wantMass(t *testing.T, r Truth, tolerance float64, want [][]float64) {
	t.Helper()
	got := map[image.Point]float64{}
	if err := r.Mass(1, 1e-5, func(d Deposit) { got[image.Pt(d.X, d.Y)] += d.Mass }); err != nil {
		t.Fatal(err)
	}
	for y, row := range want {
		for x, mass := range row {
			if found := got[image.Pt(x, y)]; !(math.Abs(found-mass) <= tolerance) {
				t.Errorf("pixel (%d, %d) has mass %.5f, want %.5f", x, y, found, mass)
			}
		}
	}
}

// wantGraph requires every mark to lie on the graph of f, and every point of that graph from one x
// to another to be within a pixel of a mark.
func wantGraph(t *testing.T, r Truth, p Picture, from, to float64, f func(x float64) float64) {
	t.Helper()
	x0, y1 := toFloat(p.Window[0]), toFloat(p.Window[3])
	wide := (toFloat(p.Window[1]) - x0) / float64(p.Size.X)
	high := (y1 - toFloat(p.Window[2])) / float64(p.Size.Y)
	canvas := must(r.Ink(1))
	for _, m := range canvas.Marks {
		x, y := x0+float64(m.X)*wide, y1-float64(m.Y)*high
		onGraph := x > from-wide/100 && x < to+wide/100 && math.Abs(y-f(x)) < high/50
		if m.Owner >= 0 && !onGraph {
			t.Fatalf("there is a mark at (%v, %v), where the function is %v", x, y, f(x))
		}
	}
	for i := range 1000 {
		x := from + (to-from)*(float64(i)+0.5)/1000
		at := image.Pt(int(math.Floor((x-x0)/wide)), int(math.Floor((y1-f(x))/high)))
		if at.In(canvas.Rect.Inset(1)) && !markedNear(canvas, at) {
			t.Fatalf("there is no mark near (%v, %v)", x, f(x))
		}
	}
}

func markedNear(c *Canvas, at image.Point) bool {
	for k := range 9 {
		if c.At(at.X+k%3-1, at.Y+k/3-1).Owner >= 0 {
			return true
		}
	}
	return false
}
