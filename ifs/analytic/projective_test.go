package analytic_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/analytic"
)

func TestAProjectiveMapIsUndoneOnBothSidesOfItsPole(t *testing.T) {
	for _, text := range []string{
		"x/(2 + x), y/(2 + x)",
		"(1 + x)/(2.5 + y) + 0.3, y/(2.5 + y)",
		"(x + y/3 + 1)/(4 + x - y/2), (y - x/5)/(4 + x - y/2)",
		"x/(3 + y) - 1/(3 + y), -(y + x/4)/(2.5 + x)",
	} {
		s, err := analytic.New(maps(text+"; x/2, y/2 + 0.2"), analytic.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if inverse, _ := s.Inverse(0); inverse.Method != "derived" {
			t.Errorf("%s: the inverse is %q", text, inverse.Method)
		}
		rapid.Check(t, func(t *rapid.T) {
			// The irrational offsets keep the points off the poles.
			p := [2]float64{float64(rapid.IntRange(-9, 9).Draw(t, "x")) + math.Sqrt2/7, float64(rapid.IntRange(-9, 9).Draw(t, "y")) + math.Pi/11}
			back := s.Undo(0, s.Apply(0, p))
			if !(math.Hypot(back[0]-p[0], back[1]-p[1]) < 1e-8) {
				t.Fatalf("%s takes %v back to %v", text, p, back)
			}
		})
	}
}
