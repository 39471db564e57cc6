package measure_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/frondlab/frond/render/measure"
)

func describe(t *testing.T, text string) *measure.Facts {
	if testing.Short() {
		t.Skip("counting boxes takes a million points")
	}
	return must(measure.Describe(t.Context(), open(text)))
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-6) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestFactsOfTheParabola(t *testing.T) {
	facts := describe(t, parabola+" overlay:fern")
	if !facts.IsGraph || facts.Integral.Exact.Cmp(rat("4/3")) != 0 || facts.Fractal != nil || facts.Contraction != nil {
		t.Errorf("got %+v", facts)
	}
	wantNear(t, "the dimension", facts.Dimension, 1)
	wantNear(t, "the right end", facts.Bounds[0][1], 2)
	wantNear(t, "the top", facts.Bounds[1][1], 1)
	wantNear(t, "the Lipschitz constant", facts.Smoothness.Lipschitz, 2)
	second := facts.Maps[1]
	if second.String() != "(0.5*x + 1, -0.5*x + 0.25*y + 1)" || !slices.Equal(second.Coefficients(), []float64{0.5, 0, -0.5, 0.25, 1, 1}) {
		t.Errorf("the second map is %v, or %v", second, second.Coefficients())
	}
	if len(facts.Distances) != 1 || facts.Distances[0].Err == nil {
		t.Errorf("the fern is no function, but has the distances %+v", facts.Distances)
	}
}

func TestFactsOfASet(t *testing.T) {
	facts := describe(t, "sierpinski")
	wantNear(t, "the dimension", facts.Dimension, math.Log2(3))
	if facts.IsGraph || facts.Integral != nil || facts.Smoothness != nil || len(facts.Maps) != 3 {
		t.Errorf("got %+v", facts)
	}
}

func TestARoundedSceneHasNoExactIntegral(t *testing.T) {
	integral := describe(t, "figure-2 set:p=1/pi").Integral
	wantNear(t, "the integral", integral.Value, 1/(1-1/math.Pi))
	if integral.Exact != nil {
		t.Errorf("it is given as %v", integral.Exact)
	}
}

// The sequence (112) has two systems of three maps. The distance is that of docs/mathematics.md.
func TestFactsOfASuperFunction(t *testing.T) {
	facts := describe(t, "super-figure-1")
	if len(facts.Maps) != 6 || facts.Maps[0].Coefficients() != nil {
		t.Fatalf("the maps are %v", facts.Maps)
	}
	if got, want := facts.Maps[0].String(), "(0.3*x, 0.4*y + 0.86*x) onto [0, 30]"; got != want {
		t.Errorf("the first map is %s, want %s", got, want)
	}
	first := slices.IndexFunc(facts.Distances, func(d measure.Distance) bool { return d.To == "(1)" && !d.Estimated })
	if first < 0 {
		t.Fatalf("the distances are %+v", facts.Distances)
	}
	wantNear(t, "the distance to (1)", facts.Distances[first].Value, 0.300747)
}

// The two cells are halves, with the factors 1/3 and 3/5.
func TestFactsOfALocalFunction(t *testing.T) {
	c := describe(t, "tensor-train").Contraction
	wantNear(t, "the norm in L¹", c.L1, (1.0/3+0.6)/2)
	wantNear(t, "the norm in L²", c.L2, math.Sqrt((1.0/9+0.36)/2))
	wantNear(t, "the norm in L^∞", c.LInf, 0.6)
}

func TestFactsOfAFunctionOnTheGasket(t *testing.T) {
	facts := describe(t, "pcf-figure-3")
	f := facts.Fractal
	got := fmt.Sprint(f.Laplacian, f.Resistances, len(f.Boundary), len(f.Vertices), f.Jump, facts.IsGraph)
	if want := "[[-2 1 1] [1 -2 1] [1 1 -2]] [0.6 0.6 0.6] 3 6 <nil> false"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
