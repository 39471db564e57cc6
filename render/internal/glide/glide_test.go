package glide_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/glide"
)

func interval(from, length float64) [2]*big.Rat {
	left := new(big.Rat).SetFloat64(from)
	return [2]*big.Rat{left, new(big.Rat).Add(left, new(big.Rat).SetFloat64(length))}
}

// A zoom by z about a point p takes the left end a to p + (a − p)·z^t.
func TestAZoomIsEvenAndKeepsItsFixedPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.Float64Range(-5, 5).Draw(t, "from")
		fixed := rapid.Float64Range(-5, 5).Draw(t, "fixed")
		zoom := rapid.SampledFrom([]float64{0.001, 0.5, 3, 1000}).Draw(t, "zoom")
		share := rapid.Float64Range(0, 1).Draw(t, "share")
		got := glide.Interval(interval(from, 1), interval(fixed+(from-fixed)*zoom, zoom), share)
		left, _ := got[0].Float64()
		right, _ := got[1].Float64()
		length := math.Pow(zoom, share)
		if want := fixed + (from-fixed)*length; math.Abs(left-want) > 1e-7*length || math.Abs(right-want-length) > 1e-7*length {
			t.Errorf("got [%v, %v], want it from %v and %v long", left, right, want, length)
		}
	})
}

func TestEqualLengthsSlide(t *testing.T) {
	got := glide.Interval(interval(0, 2), interval(8, 2), 0.25)
	if got[0].RatString() != "2" || got[1].RatString() != "4" {
		t.Errorf("got %v, want [2, 4]", got)
	}
}
