package render_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
)

const zoomSize = 64

// zoomAbout gives the flags of a window whose half side is 2^-bits.
func zoomAbout(x, y string, bits int) string {
	return fmt.Sprintf(" bare=true line-width=1 size=%dx%[1]d window=%s-2^-%[4]d,%[2]s+2^-%[4]d,%[3]s-2^-%[4]d,%[3]s+2^-%[4]d", zoomSize, x, y, bits)
}

func totalOf(p *render.Picture) (total float64) {
	for _, sum := range columnSums(p) {
		total += sum
	}
	return total
}

// unlikeness is the share of one picture's ink or mass that would have to move to make the other.
func unlikeness(a, b *render.Picture) (share float64) {
	totalA, totalB := totalOf(a), totalOf(b)
	for y := range zoomSize {
		for x := range zoomSize {
			share += math.Abs(a.Value(x, y)/totalA-b.Value(x, y)/totalB) / 2
		}
	}
	return share
}

// seenAt is exactly where the camera of a scene in space puts the point (1, 0, 0).
func seenAt(t *testing.T, source, flags string) (x, y string) {
	lens := must(engine.Prepare(t.Context(), load(t, source, flags), 1)).Request(0).Lenses[0]
	apply := func(row int) *big.Rat {
		sum := new(big.Rat).SetFloat64(lens[row][0])
		return sum.Add(sum, new(big.Rat).SetFloat64(lens[row][3]))
	}
	place := func(row int) string { return new(big.Rat).Quo(apply(row), apply(device.RowW)).String() }
	return place(device.RowX), place(device.RowY)
}

// Near the fixed point of a map that halves, a set is the same at every power of 2, and its mass
// shrinks by that map's weight. No fixed point here is at the origin, where float64 would do.
func TestSetsOfMatricesAreSelfSimilarPastFloat64(t *testing.T) {
	const shallow, deep = 20, 220
	flatX, flatY := seenAt(t, "tetrahedron", "perspective=0")
	nearX, nearY := seenAt(t, "tetrahedron", "perspective=40")
	for _, c := range []struct {
		subject
		x, y   string
		weight float64 // or 0 if it has no closed form
	}{
		{subject{"affine", "sierpinski", ""}, "1", "0", 1.0 / 3},
		{subject{"two axes of space", "tetrahedron", "axes=x,z"}, "1", "0", 1.0 / 4},
		{subject{"space", "tetrahedron", "perspective=0"}, flatX, flatY, 1.0 / 4},
		{subject{"perspective", "tetrahedron", "perspective=40"}, nearX, nearY, 1.0 / 4},
		{subject{"pcf", "pcf-figure-3", ""}, "1", "0", 1.0 / 3},
		{subject{"local set", "local-set", ""}, "1", "0", 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRenderer(t)
			for _, style := range []string{" style=ink", " style=density points=2^19"} {
				want := draw(t, r, c.source, c.flags+style+zoomAbout(c.x, c.y, shallow))
				got := draw(t, r, c.source, c.flags+style+zoomAbout(c.x, c.y, deep))
				other := draw(t, r, c.source, c.flags+style+zoomAbout(c.x+"+2^-222", c.y, deep))
				if share, moved := unlikeness(got, want), unlikeness(other, want); !(share < 0.06 && moved > 0.3) {
					t.Errorf("%s: the pictures are unlike by %.2g, and by %.2g if one is moved", style, share, moved)
				}
				ratio := totalOf(got) / totalOf(want) / math.Pow(c.weight, deep-shallow)
				if style != " style=ink" && c.weight > 0 && !(math.Abs(ratio-1) < 0.01) {
					t.Errorf("the deep window has %v of its true mass", ratio)
				}
			}
		})
	}
}

// So near a point, a smooth function is its tangent, and the mass over each x is the length there.
func TestGraphsOfMatricesAreTheirTangentsPastFloat64(t *testing.T) {
	const bits = 200
	// With 40 equal steps and a scale of 1/40², points of a parabola give that parabola.
	parabola := "kind = 'interpolation'\nscale = '1/1600'\npoints = ["
	for i := range 41 {
		parabola += fmt.Sprintf("['%d/40', '%d/1600'], ", i, i*i)
	}
	// The first system adds a quarter of the second's tent, at twice its slope, to its own.
	const tents = "kind = 'super'\npoints = [[0, 0], [0.5, 0.25], [1, 0]]\npool = [0.25, 0]\nsequence = '1(2)'"
	// These are the equations of x², from (x/2)² = x²/4 and ((x + 1)/2)² = x²/4 + x/2 + 1/4.
	const square = "kind = 'local'\ncells = [0, 0.5, 1]\ndomains = [[0, 1], [0, 1]]\nlambda = [0, '1/4 + t/2']\nscale = 0.25"
	for _, c := range []struct {
		subject
		x, y  string
		slope float64
	}{
		{subject{"polynomial", "polynomial", "depth=0"}, "1/3", "19/27", 1.0 / 3},
		{subject{"table", parabola + "]", ""}, "2/7", "4/49", 4.0 / 7},
		{subject{"super", tents, ""}, "1/7", "3/28", 3.0 / 4},
		{subject{"local", square, ""}, "2/7", "4/49", 4.0 / 7},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRenderer(t)
			ink := draw(t, r, c.source, c.flags+zoomAbout(c.x, c.y, bits))
			density := draw(t, r, c.source, c.flags+" style=density points=2^18"+zoomAbout(c.x, c.y, bits))
			for x, mass := range columnSums(density) {
				row := zoomSize/2 - c.slope*(float64(x)+0.5-zoomSize/2)
				if share := math.Ldexp(mass, bits-1) * zoomSize; math.Abs(share-1) > 0.02 || ink.Value(x, int(row)) == 0 {
					t.Fatalf("column %d has %v of its true mass, and ink of %v on the tangent", x, share, ink.Value(x, int(row)))
				}
				for y := range zoomSize {
					if ink.Value(x, y)+density.Value(x, y) > 0 && math.Abs(float64(y)+0.5-row) > 1.75 {
						t.Fatalf("pixel (%d, %d) is marked, and the tangent is at row %.1f", x, y, row)
					}
				}
			}
		})
	}
}

// No bound on a set of formulas is proved, so a zoom about one of its points must still find it.
func TestAZoomOfFormulasKeepsThePointThatItIsAbout(t *testing.T) {
	const bent = "kind = 'analytic'\nmaps = [['x/2 + sin(y)/4', 'y/2'], ['x/2 + 0.5', 'y/2 + x^2/5'], ['x/2', 'y/2 + 0.5']]"
	maps := []func(x, y float64) (float64, float64){
		func(x, y float64) (float64, float64) { return x/2 + math.Sin(y)/4, y / 2 },
		func(x, y float64) (float64, float64) { return x/2 + 0.5, y/2 + x*x/5 },
		func(x, y float64) (float64, float64) { return x / 2, y/2 + 0.5 },
	}
	r, s := newRenderer(t), load(t, bent, "bare=true size=8x8")
	rapid.Check(t, func(t *rapid.T) {
		// Addresses of two maps lead to the set's edges.
		absent := rapid.IntRange(0, 2).Draw(t, "absent")
		var x, y float64
		for _, step := range rapid.SliceOfN(rapid.IntRange(1, 2), 60, 60).Draw(t, "address") {
			x, y = maps[(absent+step)%3](x, y)
		}
		for _, n := range rapid.SliceOfN(rapid.IntRange(0, 2), 0, 4).Draw(t, "outer") {
			x, y = maps[n](x, y)
		}
		must(0, s.Set("window", fmt.Sprintf("%.9f,%.9f,%.9f,%.9f", x-1e-5, x+1e-5, y-1e-5, y+1e-5)))
		p := must(r.Draw(t.Context(), s))
		if p.Value(3, 3)+p.Value(3, 4)+p.Value(4, 3)+p.Value(4, 4) == 0 {
			t.Fatalf("there is no ink at (%v, %v)", x, y)
		}
	})
}
