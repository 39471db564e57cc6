package collage_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/collage"
)

func hundredths(t *rapid.T, n, most int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = float64(rapid.IntRange(-most, most).Draw(t, "hundredths")) / 100
	}
	return v
}

func drawWave(t *rapid.T) func(float64) float64 {
	c := hundredths(t, 4, 900)
	return func(x float64) float64 { return math.Sin(c[0]*x+c[1]) + c[2]*math.Exp(c[3]*x/9) }
}

// drawOptions describes a fit on [0, 1].
func drawOptions(t *rapid.T, mostScale int) collage.Options {
	o := collage.Options{Cells: rapid.IntRange(2, 6).Draw(t, "cells"), Layout: collage.Global, Compare: true}
	o.Continuous = rapid.Bool().Draw(t, "continuous")
	if !o.Continuous {
		o.Degree = rapid.IntRange(0, 3).Draw(t, "degree")
		if o.Cells%2 == 0 && rapid.Bool().Draw(t, "pairs") {
			o.Layout = collage.Pairs
		}
	}
	if rapid.Bool().Draw(t, "uneven") {
		for i, shift := range hundredths(t, o.Cells+1, 25) {
			o.Knots = append(o.Knots, (float64(i)+shift)/float64(o.Cells))
		}
		o.Knots[0], o.Knots[o.Cells] = 0, 1
	}
	o.Scale = hundredths(t, o.Cells, mostScale)
	return o
}

func sampled(g func(float64) float64, n int, even bool) (x, y []float64) {
	for j := range n + 1 {
		at := float64(j) / float64(n)
		if !even && j > 0 && j < n {
			at += 0.4 * math.Sin(float64(j*j)) / float64(n)
		}
		x = append(x, at)
		y = append(y, g(at))
	}
	return x, y
}

type fitter func(collage.Options) *collage.Fit

// drawProblem returns a way to fit, and the largest factor that it takes, in hundredths.
func drawProblem(t *rapid.T, kinds ...string) (fitter, int) {
	g := drawWave(t)
	switch rapid.SampledFrom(kinds).Draw(t, "kind") {
	case "samples":
		x, y := sampled(g, rapid.IntRange(100, 200).Draw(t, "samples"), rapid.Bool().Draw(t, "even"))
		return func(o collage.Options) *collage.Fit { return must(collage.Samples(t.Context(), x, y, o)) }, 80
	case "Poisson":
		return func(o collage.Options) *collage.Fit {
			o.Degree, o.Layout = 0, ""
			return must(collage.Poisson(t.Context(), g, 0, 1, 1, -2, o))
		}, 12
	case "Fredholm":
		e := blur(64, 0.3)
		e.G = g
		return func(o collage.Options) *collage.Fit { return must(collage.Fredholm(t.Context(), e, o)) }, 50
	}
	return func(o collage.Options) *collage.Fit { return must(collage.Function(t.Context(), g, 0, 1, o)) }, 90
}

func TestCollageFitIsNearlyAsGoodAsRitz(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fit, most := drawProblem(t, "function", "Poisson", "Fredholm")
		f := fit(drawOptions(t, most))
		upper := f.RitzError / math.Sqrt(max(1-f.Contraction*f.Contraction, 0))
		if !(f.RitzError <= f.Error+1e-10) || f.Error > upper+1e-10 || !(f.Error <= f.Bound+1e-10) {
			t.Fatalf("Ritz %g, collage %g, c %g, bound %g", f.RitzError, f.Error, f.Contraction, f.Bound)
		}
	})
}

func TestMethodsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fit, most := drawProblem(t, "samples", "function", "Poisson", "Fredholm")
		o := drawOptions(t, most)
		o.Method = collage.Iterative
		iterative := fit(o)
		o.Method = collage.Direct
		direct := fit(o)
		for i, c := range direct.Cells {
			near(t, "the distance between polynomials", floats.Distance(c.Lambda, iterative.Cells[i].Lambda, 2), 0, 1e-8)
		}
		if !(direct.RitzError <= direct.Error+1e-10) {
			t.Fatalf("Ritz %g, collage %g", direct.RitzError, direct.Error)
		}
	})
}

func TestChosenFactorsDoNoHarm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fit, _ := drawProblem(t, "samples", "function", "Poisson", "Fredholm")
		o := drawOptions(t, 0)
		plain := fit(o)
		o.Scale = nil
		f := fit(o)
		if !(f.Error <= plain.Error) || slices.ContainsFunc(f.Cells, func(c collage.Cell) bool { return !(math.Abs(c.Scale) < 1) }) {
			t.Fatalf("error %g against %g, with %v", f.Error, plain.Error, f.Cells)
		}
	})
}

// exactly evaluates a fit on [0, 1] from its exported fields, with the orbit in rationals.
func exactly(f *collage.Fit, x *big.Rat) (u float64) {
	for weight := 1.0; math.Abs(weight) > 1e-14; {
		i := 0
		for i+1 < len(f.Cells) && f.Shares[i+1].Cmp(x) <= 0 {
			i++
		}
		first := 0
		end := len(f.Cells)
		if f.Layout == collage.Pairs {
			first = i - i%2
			end = first + 2
		}
		x = new(big.Rat).Sub(x, f.Shares[i])
		at, _ := x.Quo(x, new(big.Rat).Sub(f.Shares[i+1], f.Shares[i])).Float64()
		for k, c := range f.Cells[i].Lambda {
			u += weight * c * math.Pow(at, float64(k))
		}
		x.Add(f.Shares[first], x.Mul(x, new(big.Rat).Sub(f.Shares[end], f.Shares[first])))
		weight *= f.Cells[i].Scale
	}
	return u
}

func TestErrorsAreThoseOfTheTrueFunction(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(40, 300).Draw(t, "samples")
		o := drawOptions(t, 90)
		o.Knots = nil
		x, y := sampled(drawWave(t), n, true)
		offset := rapid.SampledFrom([]float64{0, -0.3, 1871}).Draw(t, "offset")
		floats.AddConst(offset, x)
		f := must(collage.Samples(t.Context(), x, y, o))
		j := rapid.IntRange(0, n).Draw(t, "sample")
		near(t, "u", f.At(x[j]), exactly(f, big.NewRat(int64(j), int64(n))), 1e-9)
		near(t, "u between samples", f.At(offset+float64(j)/307), exactly(f, big.NewRat(int64(j), 307)), 1e-9)
		for j := range x {
			y[j] -= f.At(x[j])
		}
		near(t, "the error", f.Error, floats.Norm(y, 2)/math.Sqrt(float64(n+1)), 1e-9)
		near(t, "the largest error", f.MaxError, floats.Norm(y, math.Inf(1)), 1e-9)
	})
}

// interpolation samples the function through equally spaced values by iterating on a grid.
func interpolation(values, scale []float64, n int) (x, y []float64) {
	cells := len(scale)
	x, y = sampled(func(float64) float64 { return 0 }, n, true)
	next := make([]float64, n+1)
	for weight := 1.0; weight > 1e-16; weight *= floats.Norm(scale, math.Inf(1)) {
		for j := range next {
			i := min(j*cells/n, cells-1)
			k := j*cells - i*n
			chord := values[0] + x[k]*(values[cells]-values[0])
			next[j] = values[i] + x[k]*(values[i+1]-values[i]) + scale[i]*(y[k]-chord)
		}
		y, next = next, y
	}
	return x, y
}

func TestSamplesGiveBackTheirFactors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells := rapid.IntRange(2, 6).Draw(t, "cells")
		values := hundredths(t, cells+1, 100)
		scale := hundredths(t, cells, 95)
		values[1] += 3 // a straight line has any factors
		x, y := interpolation(values, scale, rapid.IntRange(100, 400).Draw(t, "samples"))
		f := must(collage.Samples(t.Context(), x, y, collage.Options{Cells: cells, Degree: 1, Continuous: rapid.Bool().Draw(t, "continuous")}))
		for i, c := range f.Cells {
			near(t, "a factor", c.Scale, scale[i], 1e-9)
		}
		for i, p := range f.Points {
			near(t, "a knot's value", p[1], values[i], 1e-9)
		}
		near(t, "the error", f.Error, 0, 1e-9)
	})
}

func TestToleranceIsMet(t *testing.T) {
	g := func(x float64) float64 { return math.Sqrt(x) + math.Sin(9*x) }
	x, y := sampled(g, 2000, false)
	for _, o := range []collage.Options{{Degree: 1}, {Continuous: true}, {Scale: []float64{0.01}, Degree: 1, Knots: []float64{0, 0.3, 1}}} {
		o.Tolerance = 3e-3
		samples := must(collage.Samples(t.Context(), x, y, o))
		for _, f := range []*collage.Fit{samples, must(collage.Function(t.Context(), g, 0, 1, o))} {
			sum := 0.0
			for j := range x {
				sum += math.Pow(f.At(x[j])-y[j], 2) / float64(len(x))
			}
			if f.Error > o.Tolerance || len(f.Cells) > 64 || (f.Shares == nil) != (o.Knots != nil) {
				t.Errorf("%+v: error %g on %d cells, with shares %v", o, f.Error, len(f.Cells), f.Shares)
			}
			near(t, "the error", f.Error, math.Sqrt(sum), f.Error/5)
			for i, s := range f.Shares[:max(len(f.Shares)-1, 0)] {
				share, _ := s.Float64()
				near(t, "an edge", f.Cells[i].From, share, 0)
			}
		}
	}
	for _, f := range []*collage.Fit{
		must(collage.Poisson(t.Context(), g, 0, 1, 0, 0, collage.Options{Tolerance: 0.005})),
		must(collage.Fredholm(t.Context(), blur(64, 0.01), collage.Options{Cells: 2, Tolerance: 0.0005})),
	} {
		if f.Error > 0.005 || len(f.Cells) <= 4 {
			t.Errorf("error %g on %d cells", f.Error, len(f.Cells))
		}
	}
}

func TestPolylineIsTheLeastSquaresFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := sampled(drawWave(t), 40, rapid.Bool().Draw(t, "even"))
		from := rapid.IntRange(1, 20).Draw(t, "gap")
		end := from + rapid.IntRange(0, 19).Draw(t, "length")
		x, y = slices.Delete(x, from, end), slices.Delete(y, from, end)
		n := rapid.IntRange(2, 14).Draw(t, "knots")
		hats := mat.NewDense(len(x), n, nil)
		hats.Apply(func(j, k int, _ float64) float64 { return max(1-math.Abs(x[j]*float64(n-1)-float64(k)), 0) }, hats)
		var svd mat.SVD
		var fit mat.VecDense
		svd.Factorize(hats, mat.SVDFull)
		square := svd.SolveVecTo(&fit, mat.NewVecDense(len(y), y), svd.Rank(1e-10))
		got, err := collage.Polyline(x, y, n)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "the error", got, math.Sqrt(square/float64(len(x))), 1e-9)
	})
}
