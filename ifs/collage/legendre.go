package collage

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/combin"
)

// seriesTerms is the number of terms in a series, and of nodes in the Gauss rule.
const seriesTerms = 12

// A series holds coefficients of the Legendre polynomials that are orthonormal on [0, 1].
type series [seriesTerms]float64

var gaussNodes, gaussWeights = func() (x, w series) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// norms[k] is the k-th polynomial's value at 1.
var norms = func() (s series) {
	for k := range s {
		s[k] = math.Sqrt(float64(2*k + 1))
	}
	return s
}()

var gaussBasis = func() (b [seriesTerms]series) {
	for n, t := range gaussNodes {
		legendre(b[n][:], t)
	}
	return b
}()

// legendre fills p with the values of the first polynomials at t.
func legendre(p []float64, t float64) {
	x := 2*t - 1
	before, now := 1.0, x
	p[0] = 1
	for k := 1; k < len(p); k++ {
		p[k] = norms[k] * now
		if n := float64(k); k+1 < len(p) {
			before, now = now, ((2*n+1)*x*now-n*before)/(n+1)
		}
	}
}

// valueOf evaluates a series of any length up to seriesTerms.
func valueOf(c []float64, t float64) float64 {
	switch len(c) {
	case 1:
		return c[0]
	case 2:
		return c[0] + c[1]*norms[1]*(2*t-1)
	}
	var p series
	legendre(p[:len(c)], t)
	sum := 0.0
	for k, v := range c {
		sum += v * p[k]
	}
	return sum
}

// seriesOf projects f, on the interval from a to b, by the Gauss rule.
func seriesOf(f func(float64) float64, a, b float64) (s series) {
	for n, t := range gaussNodes {
		s.add(gaussWeights[n]*f(a+t*(b-a)), gaussBasis[n][:])
	}
	return s
}

func (s *series) add(factor float64, c []float64) {
	for k, v := range c {
		s[k] += factor * v
	}
}

// square is the mean of the series' square.
func (s *series) square() (sum float64) {
	for _, v := range s {
		sum += v * v
	}
	return sum
}

// tail estimates the mean square of what the series leaves out.
func (s *series) tail() float64 {
	return s[seriesTerms-1]*s[seriesTerms-1] + s[seriesTerms-2]*s[seriesTerms-2]
}

// powers rewrites a series in powers of t.
func powers(c []float64) []float64 {
	p := make([]float64, len(c))
	for n, v := range c {
		for k := range n + 1 {
			sign := 1
			if (n+k)%2 == 1 {
				sign = -1
			}
			p[k] += v * norms[n] * float64(sign*combin.Binomial(n, k)*combin.Binomial(n+k, k))
		}
	}
	return p
}

// A zoom holds each polynomial's series on a part of [0, 1].
type zoom [seriesTerms]series

func newZoom(from, to float64) (z zoom) {
	var p series
	for n, t := range gaussNodes {
		legendre(p[:], from+t*(to-from))
		for k := range z {
			z[k].add(gaussWeights[n]*p[k], gaussBasis[n][:k+1])
		}
	}
	return z
}

// restrict returns the series of s on the part.
func (z *zoom) restrict(s *series) (part series) {
	for k, v := range s {
		part.add(v, z[k][:k+1])
	}
	return part
}

// extend is the transpose of restrict. Times the part's width, it projects a function that
// vanishes outside the part.
func (z *zoom) extend(part []float64) (s series) {
	for k := range s {
		for j, v := range part {
			s[k] += z[k][j] * v
		}
	}
	return s
}
