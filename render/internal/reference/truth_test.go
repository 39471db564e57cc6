package reference

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/frondlab/frond/ifs"
)

func square(x float64) float64 { return x * x }

// The window is moved a little, to keep the sides of the triangles off the edges of pixels.
func TestTheGasketsMassIsAProductOfWeights(t *testing.T) {
	const a, b, c = 0.3, 0.25, 0.45
	eachReference(t, systemOf(gasket, a, b, c), window(0, 1, -1e-4, 1-1e-4, 4, 4), func(t *testing.T, r Truth) {
		wantMass(t, r, 3e-3, [][]float64{
			{c * c, 0, 0, 0},
			{c * a, c * b, 0, 0},
			{a * c, 0, b * c, 0},
			{a * a, a * b, b * a, b * b},
		})
	})
}

// The mean of the continuations to [0, 2] and [-1, 1], on which mass is length.
func TestMassIsTheMeanOverWords(t *testing.T) {
	p := window(-1, 2, -1, 5, 3, 1)
	p.Depth = 1
	eachReference(t, systemOf(parabola), p, func(t *testing.T, r Truth) {
		wantMass(t, r, 1e-3, [][]float64{{0.5, 1, 0.5}})
		if total := must(r.TotalMass()); math.Abs(total-2) > 0.01 || r.Words() != 2 || !r.Sure() {
			t.Errorf("got a mass of %v in %d words, want 2 in 2", total, r.Words())
		}
	})
}

func TestAParabolaContinuesAsItself(t *testing.T) {
	p := window(-4.5, 4.5, -1, 17, 90, 90)
	p.Depth = 2
	eachReference(t, systemOf(parabola), p, func(t *testing.T, r Truth) {
		wantGraph(t, r, p, -3, 4, square)
		points := must(r.Samples(50, 1))
		for _, at := range points {
			if x, y := at[0]/10-4.5, 17-at[1]/5; math.Abs(y-x*x) > 1e-3 {
				t.Errorf("the sample (%v, %v) is off the parabola", x, y)
			}
		}
		if len(points) != 50 {
			t.Errorf("got %d samples, want 50", len(points))
		}
	})
}

// The word 12 takes x to 2(2x − 1), and 21 would take it to 2·2x − 1.
func TestAWordIsAppliedFromItsEnd(t *testing.T) {
	p := window(-4.5, 4.5, -1, 17, 90, 90)
	p.Word = ifs.Word{0, 1}
	eachReference(t, systemOf(parabola), p, func(t *testing.T, r Truth) {
		wantGraph(t, r, p, -2, 2, square)
		for _, m := range must(r.Ink(1)).Marks {
			if m.Owner < 0 {
				continue
			}
			want := ifs.Word{}
			switch x := m.X/10 - 4.5; {
			case x < -0.1:
				want = ifs.Word{0, 1}
			case x > 1.1:
				want = ifs.Word{0}
			case x < 0.1 || x > 0.9:
				continue // either side may own a joint
			}
			if theta, _ := r.Address(m.Owner); !slices.Equal(theta, want) {
				t.Fatalf("the mark at pixel %v has the word %v, want %v", m.X, theta, want)
			}
		}
	})
}

// A corner of the gasket is a copy of the whole, with the mass of its word.
func TestThePlaneIsExactAtAnyZoom(t *testing.T) {
	const levels = 300
	side := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), levels))
	p := window(0, 1, 0, 1, 2, 2)
	p.Window = [4]*big.Rat{new(big.Rat).Sub(big.NewRat(1, 1), side), big.NewRat(1, 1), new(big.Rat).Neg(side), side}
	total := must(must(NewPlane(t.Context(), systemOf(gasket), p)).TotalMass())
	if want := math.Pow(3, -levels); math.Abs(total/want-1) > 0.01 {
		t.Errorf("got a mass of %v, want %v", total, want)
	}
}

func TestASingularMapHasNoContinuation(t *testing.T) {
	system := systemOf(planeMaps([6]float64{0.5, 0, 0, 0, 0, 0}, [6]float64{0.5, 0, 0, 0.5, 0.5, 0.5}))
	p := window(0, 1, 0, 1, 4, 4)
	p.Depth = 3
	eachReference(t, system, p, func(t *testing.T, r Truth) {
		if r.Words() != 1 {
			t.Errorf("got %d words, want only 222", r.Words())
		}
	})
	p.Word = ifs.Word{0}
	_, ofPlane := NewPlane(t.Context(), system, p)
	_, ofDirected := NewDirected(t.Context(), OfAffine(system), flat, p)
	if ofPlane == nil || ofDirected == nil {
		t.Errorf("along the singular map the errors are %v and %v", ofPlane, ofDirected)
	}
}

func TestTheReferencesGiveUp(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	p := window(0, 1, 0, 1, 4, 4)
	if _, err := NewPlane(cancelled, systemOf(gasket), p); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled Plane gives %v", err)
	}
	if _, err := NewDirected(cancelled, OfAffine(systemOf(gasket)), flat, p); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled Directed gives %v", err)
	}
	p.Depth = 20
	if _, err := NewDirected(t.Context(), OfAffine(systemOf(gasket)), flat, p); !errors.Is(err, ErrTooMuch) {
		t.Errorf("3^20 words give %v", err)
	}
}

func TestLayersAddTheirMassAndTheFirstIsOnTop(t *testing.T) {
	p := window(-0.5, 1.5, -0.5, 1.5, 1, 1)
	layers := Layers{must(NewPlane(t.Context(), systemOf(gasket), p)), must(NewPlane(t.Context(), systemOf(parabola), p))}
	wantMass(t, layers, 1e-9, [][]float64{{2}})
	// With four cells to a unit, (0.1, 0.1) is in both sets, and (0.9, 0.9) only in the parabola.
	canvas := must(layers.Ink(8))
	if both, second := canvas.At(2, 5).Owner.Layer(), canvas.At(5, 2).Owner.Layer(); both != 0 || second != 1 {
		t.Errorf("the layers are %d and %d, want 0 and 1", both, second)
	}
}
