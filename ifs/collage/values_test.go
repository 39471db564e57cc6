package collage_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/frondlab/frond/ifs/collage"
)

func sine(x float64) float64 { return math.Sin(math.Pi * x) }

func near(t interface {
	Helper()
	Errorf(string, ...any)
}, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.12g, want %.12g within %g", what, got, want, within)
	}
}

func must(f *collage.Fit, err error) *collage.Fit {
	if err != nil {
		panic(fmt.Sprint("no fit: ", err))
	}
	return f
}

// blur has the kernel exp(-|x-y|), and the midpoint rule's image of sin πx as its right-hand side.
func blur(nodes int, mu float64) collage.Equation {
	kernel := func(x, y float64) float64 { return math.Exp(-math.Abs(x - y)) }
	return collage.Equation{Kernel: kernel, B: 1, Mu: mu, Nodes: nodes, G: func(x float64) (sum float64) {
		for j := range nodes {
			y := (float64(j) + 0.5) / float64(nodes)
			sum += kernel(x, y) * sine(y) / float64(nodes)
		}
		return sum
	}}
}

func TestKnownErrors(t *testing.T) {
	type fit func(collage.Options) (*collage.Fit, error)
	function := func(cells, degree int) fit {
		return func(o collage.Options) (*collage.Fit, error) {
			o.Cells = cells
			o.Degree = degree
			o.Layout = collage.Pairs
			return collage.Function(t.Context(), sine, 0, 1, o)
		}
	}
	poisson := func(f func(float64) float64) fit {
		return func(o collage.Options) (*collage.Fit, error) { return collage.Poisson(t.Context(), f, 0, 1, 0, 0, o) }
	}
	fredholm := func(o collage.Options) (*collage.Fit, error) {
		o.Layout = collage.Pairs
		return collage.Fredholm(t.Context(), blur(256, 0.01), o)
	}
	wave := poisson(func(x float64) float64 { return math.Pi * math.Pi * sine(x) })
	for _, c := range []struct {
		name                        string
		fit                         fit
		scale, collage, ritz, plain float64
		digits                      float64
	}{
		{"constant", function(4, 0), 0.5, 0.062849, 0.062768, 0.158680, 5},
		{"affine", function(4, 1), 0.25, 0.0063033, 0.0062975, 0.016113, 5},
		{"eight cells", function(8, 1), 0.25, 0.00080437, 0.00080393, 0.0040549, 5},
		{"even load", poisson(func(float64) float64 { return 1 }), 1.0 / 16, 0, 0, 0.072169, 5},
		{"sine load", wave, 1.0 / 16, 0.22336, 0.22177, 0.49851, 5},
		{"large factor", wave, 0.15, 1.2382, 1.0040, 0.49851, 5}, // see TestPoissonAgainstItsSeries
		{"Fredholm", fredholm, 0.5, 0.0011578, 0.0011388, 0.0040719, 5},
	} {
		t.Run(c.name, func(t *testing.T) {
			check := func(what string, got, want float64) {
				near(t, what, got, want, 1e-13+0.51*math.Pow(10, math.Ceil(math.Log10(want))-c.digits))
			}
			for _, method := range []collage.Method{collage.Iterative, collage.Direct} {
				f := must(c.fit(collage.Options{Scale: []float64{c.scale}, Method: method, Compare: true}))
				check(string(method), f.Error, c.collage)
				check("the Ritz error", f.RitzError, c.ritz)
			}
			check("the Ritz fit's error", must(c.fit(collage.Options{Scale: []float64{c.scale}, Method: collage.Ritz})).Error, c.ritz)
			check("the error with S = 0", must(c.fit(collage.Options{Scale: []float64{0}})).Error, c.plain)
		})
	}
}

// On four equal cells the fit's slope is Σ (4S)^m λ(4^m x), whose terms are orthogonal, and
// the product of each with the true slope is a sum of differences of sin πx.
func TestPoissonAgainstItsSeries(t *testing.T) {
	const scale = 0.15
	var lambda, product [4]float64
	for m := range 9 {
		n := 4 << (2 * m)
		for j := range n {
			rise := sine(float64(j+1)/float64(n)) - sine(float64(j)/float64(n))
			product[j%4] += math.Pow(4*scale, float64(m)) * rise
			if m == 0 {
				lambda[j] = 4 * rise
			}
		}
	}
	gap := 1 - 16*scale*scale
	square, ritz := math.Pi*math.Pi/2, math.Pi*math.Pi/2
	for j := range lambda {
		square += lambda[j]*lambda[j]/4/gap - 2*lambda[j]*product[j]
		ritz -= 4 * gap * product[j] * product[j]
	}
	load := func(x float64) float64 { return math.Pi * math.Pi * sine(x) }
	f := must(collage.Poisson(t.Context(), load, 0, 1, 0, 0, collage.Options{Scale: []float64{scale}, Compare: true}))
	near(t, "the error", f.Error, math.Sqrt(square), 1e-6)
	near(t, "the Ritz error", f.RitzError, math.Sqrt(ritz), 1e-6)
	near(t, "the contraction", f.Contraction, 4*scale, 1e-15)
}

func TestPoissonFindsAParabola(t *testing.T) {
	want := func(x float64) float64 { return 3 + 2*x - x*x }
	f := must(collage.Poisson(t.Context(), func(float64) float64 { return 2 }, -1, 4, want(-1), want(4), collage.Options{}))
	for _, c := range f.Cells {
		near(t, "a factor", c.Scale, 1.0/16, 1e-12)
	}
	for _, x := range []float64{-1, 0.1, math.E, 4} {
		near(t, "u", f.At(x), want(x), 1e-12)
	}
	near(t, "the error", f.Error+f.CollageError, 0, 1e-12)

	// Straight pieces of width h miss a parabola's slope by f·h/√12 in the mean square.
	f = must(collage.Poisson(t.Context(), func(float64) float64 { return 2 }, -1, 4, 0, 7, collage.Options{Scale: []float64{0}}))
	near(t, "the error with S = 0", f.Error, 2*1.25*math.Sqrt(5.0/12), 1e-12)
}

func TestPoissonIsExactAtTheKnotsUnderASuddenLoad(t *testing.T) {
	load := func(x float64) float64 { return max(math.Copysign(1, x-1.0/3), 0) }
	f := must(collage.Poisson(t.Context(), load, 0, 1, 0, 0, collage.Options{Knots: []float64{0, 0.2, 0.7, 1}}))
	for _, p := range f.Points {
		near(t, "a knot's value", p[1], 2*p[0]/9-math.Pow(max(p[0]-1.0/3, 0), 2)/2, 1e-10)
	}
}

func TestAJumpIsIntegratedExactly(t *testing.T) {
	step := func(x float64) float64 { return max(math.Copysign(1, x-1.0/3), 0) }
	f := must(collage.Function(t.Context(), step, 0, 1, collage.Options{Scale: []float64{0}}))
	near(t, "the error", f.Error, math.Sqrt(2.0/9/4), 1e-9)
	near(t, "the largest error", f.MaxError, 2.0/3, 1e-9)
}

// With a constant kernel and right-hand side, the Tikhonov solution is L/(L²+μ).
func TestFredholmFindsAConstant(t *testing.T) {
	e := collage.Equation{Kernel: func(_, _ float64) float64 { return 1 }, G: func(float64) float64 { return 1 }, A: 1, B: 4, Mu: 0.5, Nodes: 50}
	for _, o := range []collage.Options{{Cells: 3, Degree: 2}, {Cells: 6, Layout: collage.Pairs}, {Continuous: true}, {Knots: []float64{1, 1.7, 4}}} {
		o.Scale = []float64{0.4}
		f := must(collage.Fredholm(t.Context(), e, o))
		near(t, "u", f.At(2.345), 3/9.5, 1e-12)
		near(t, "the error", f.Error, 0, 1e-12)
	}
}
