package form_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/form"
)

// someMaps are contractions of the plane or of space, and their scene.
func someMaps(t *rapid.T) (maps []form.Matrix, source string) {
	dim := rapid.IntRange(2, 3).Draw(t, "dim")
	var texts []string
	for range rapid.IntRange(2, 4).Draw(t, "maps") {
		m := form.NewMatrix(dim, dim)
		var linear, shift []string
		for _, row := range m {
			for j := range dim {
				row[j] = float64(rapid.IntRange(-80/dim, 80/dim).Draw(t, "hundredths")) / 100
				linear = append(linear, fmt.Sprint(row[j]))
			}
			row[dim] = float64(rapid.IntRange(-9, 9).Draw(t, "shift"))
			shift = append(shift, fmt.Sprint(row[dim]))
		}
		maps = append(maps, m)
		texts = append(texts, "["+strings.Join(append(linear, shift...), ", ")+"]")
	}
	return maps, "kind = 'affine'\nmaps = [" + strings.Join(texts, ", ") + "]"
}

// The game here stays with one map for long runs, which takes it to the set's far corners.
func TestBoundsHoldAPlainChaosGame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		maps, source := someMaps(t)
		f := lower(t, source)
		if !f.Sure {
			t.Fatal("no box was proved for contractions")
		}
		extent, doubts := f.Extent(1e-3, 4096)
		random := rand.New(rand.NewPCG(1, 2))
		point, chosen := make([]float64, len(maps[0])), 0
		for step := range 3000 {
			if random.IntN(3) == 0 {
				chosen = random.IntN(len(maps))
			}
			point = maps[chosen].Apply(point)
			for axis := 0; step > 200 && axis < len(point); axis++ {
				v, box := point[axis], form.Over(f.Frame[axis], f.Nodes[0].Box)
				if beyond(v, box) > 1e-9 || beyond(v, extent[axis]) > doubts[axis]+1e-9 {
					t.Fatalf("coordinate %d reaches %v; the box is %v, and the extent %v ± %v", axis, v, box, extent[axis], doubts[axis])
				}
			}
		}
	})
}

func beyond(v float64, side expr.Interval) float64 { return max(side.Low-v, v-side.High) }

func TestRangesAreThoseOfTheClosedForms(t *testing.T) {
	crest := 0.0
	for i := range 1 << 16 {
		crest = max(crest, weierstrass(float64(i)/(1<<16-1)))
	}
	// The cubic 1 − 2x + 3x² + x³ is least where its slope is 0.
	x := math.Sqrt(5.0/3) - 1
	trough := 1 - 2*x + 3*x*x + x*x*x
	for source, want := range map[string][][2]float64{
		"sierpinski":   {{0, 1}, {0, math.Sqrt(3) / 2}},
		"takagi":       {{0, 1}, {0, 2.0 / 3}},
		"tetrahedron":  {{0, 1}, {0, math.Sqrt(3) / 2}, {0, math.Sqrt(6) / 3}},
		"exp":          {{1, 2}, {math.E, math.E * math.E}},
		"weierstrass":  {{0, 1}, {-crest, crest}},
		"polynomial":   {{0, 1}, {trough, 3}},
		table(100, 0):  {{0, 99 * 199}, {0, 16}},
		"pcf-figure-3": {{0, 1}, {0, math.Sqrt(3) / 2}},
	} {
		f := lower(t, source)
		for axis, side := range want {
			got, box := f.Range()[axis], form.Over(f.Frame[axis], f.Nodes[0].Box)
			length := side[1] - side[0]
			if math.Abs(got.Low-side[0]) > 3e-3*length || math.Abs(got.High-side[1]) > 3e-3*length {
				t.Errorf("%.20s: coordinate %d has the range %v, want %v", source, axis, got, side)
			}
			if !f.Sure || max(beyond(side[0], box), beyond(side[1], box)) > 1e-12*length {
				t.Errorf("%.20s: coordinate %d has the box %v, which does not surely hold %v", source, axis, box, side)
			}
		}
	}
}

// A rotation is one of its maps, so the set has no bounds.
func TestContractionOnAverageProvesNoBox(t *testing.T) {
	if lower(t, "kind = 'affine'\nmaps = [[0.6, -0.8, 0.8, 0.6, 0, 0], [0.5, 0, 0, 0.5, 1, 0]]\nweights = [1, 1]").Sure {
		t.Error("the box is said to be sure")
	}
}
