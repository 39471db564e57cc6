package form_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/frondlab/frond/render/internal/form"
)

func matrixOf(a *form.Atlas, c *form.Child) form.Matrix {
	return slices.Collect(slices.Chunk(c.Matrix, a.Width+1))
}

// descend takes a point of the outline at the end of a random path, and brings it up through the
// children's matrices. It calls visit with the point in each shape on the way.
func descend(a *form.Atlas, shape, levels int, random *rand.Rand, visit func(shape int, point []float64)) []float64 {
	s := &a.Shapes[shape]
	point := s.Outline[:a.Width]
	if levels > 0 {
		c := &s.Children[random.IntN(len(s.Children))]
		point = matrixOf(a, c).Apply(descend(a, c.Shape, levels-1, random, visit))
	}
	visit(shape, point)
	return point
}

func TestEveryShapeLiesInItsCube(t *testing.T) {
	for _, source := range []string{"fern", "tetrahedron", "pcf-figure-4", "local-set", "local-hermite", "super-figure-1", "polynomial", table(300, 0.4)} {
		a, random := lower(t, source).Atlas(), rand.New(rand.NewPCG(3, 4))
		furthest := 0.0
		for range 300 {
			descend(a, 0, 40, random, func(_ int, point []float64) {
				furthest = max(furthest, slices.Max(point), -slices.Min(point))
			})
		}
		// A shape that was far smaller than its cube would waste the digits of float32.
		if furthest > 1+1e-9 || furthest < 0.5 {
			t.Errorf("%.20s reaches %v", source, furthest)
		}
	}
}

// Map k of the table takes the whole of it onto the interval from row k to the next.
func TestGroupsLeadToEachMapOfATableOnce(t *testing.T) {
	const rows = 300
	xOf := func(row int) float64 { return float64(row * (row + rows)) }
	f := lower(t, table(rows, 0.4))
	a, next := f.Atlas(), 0
	var walk func(shape int, toScene form.Matrix, chance float64)
	walk = func(shape int, toScene form.Matrix, chance float64) {
		children := a.Shapes[shape].Children
		if len(children) > 16 {
			t.Errorf("a shape has %d children", len(children))
		}
		for k := range children {
			c := &children[k]
			placed, own := toScene.After(matrixOf(a, c)), chance*a.Mass().Children[shape][k]
			if c.Edge == form.NoEdge {
				walk(c.Shape, placed, own)
				continue
			}
			from, to := placed.Apply(a.Shapes[0].Ends[0]), placed.Apply(a.Shapes[0].Ends[1])
			off := math.Abs(from[0]-xOf(next)) + math.Abs(to[0]-xOf(next+1)) + math.Abs(from[1]-float64(next*next%17))
			if c.Label != next || off > 1e-7 || math.Abs(own*xOf(rows-1)-(xOf(next+1)-xOf(next))) > 1e-7 {
				t.Fatalf("in place of map %d is map %d, from %v to %v, with chance %v", next, c.Label, from, to, own)
			}
			next++
		}
	}
	walk(0, f.Frame.After(a.Shapes[0].Frame()), 1)
	if next != rows-1 {
		t.Errorf("%d maps were reached", next)
	}
}

func TestTheCoverHasTheBoxDimension(t *testing.T) {
	for _, c := range []struct {
		source string
		shown  [3]int
		want   float64
	}{
		{"sierpinski", [3]int{1, 2}, math.Log2(3)},
		{"koch", [3]int{1, 2}, math.Log(4) / math.Log(3)},
		{"tetrahedron", [3]int{1, 2, 3}, 2},
		{"weierstrass", [3]int{1, 2}, 2 + math.Log2(0.6)},
		{"polynomial", [3]int{1, 2}, 1},
	} {
		if got := lower(t, c.source).Atlas().Cover(c.shown).Dimension; math.Abs(got-c.want) > 0.01 {
			t.Errorf("%s has dimension %v, want %v", c.source, got, c.want)
		}
	}
}
