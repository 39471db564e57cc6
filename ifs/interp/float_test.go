package interp_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"
)

// The function through (0, 0), (1/2, h), (1, 0) is h·Σ dⁿ·tent(2ⁿx), and doubling a float64 is exact.
func TestFloat64IsTakagisSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		height := rapid.SampledFrom([]float64{1e-30, 1, 3e20}).Draw(t, "height")
		factor := float64(rapid.IntRange(-9, 9).Draw(t, "factor")) / 10
		x := rapid.Float64Range(0, 1).Draw(t, "x")
		want, weight := 0.0, height
		for at := x; at != 0; at = math.Mod(2*at, 1) {
			want += weight * 2 * min(at, 1-at)
			weight *= factor
		}
		f := through(fmt.Sprintf("0 0 .5 %g 1 0", height), fmt.Sprint(factor))
		if got := f.Float64(x); !(math.Abs(got-want) <= 1e-12*height) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestFloat64IsNaNWhereThereIsNoValue(t *testing.T) {
	for _, x := range []float64{-1e-300, 2.1, math.NaN(), math.Inf(1)} {
		if y := parabola.Float64(x); !math.IsNaN(y) {
			t.Errorf("f(%v) = %v", x, y)
		}
	}
}

func TestFloat64OfTheFunctionZero(t *testing.T) {
	if y := through("0 0 1 0 2 0", ".5").Float64(0.3); y != 0 {
		t.Errorf("got %v", y)
	}
}
