package pcf

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// A Point is (x, y), in the plane.
type Point = [2]*big.Rat

func clonePoint(p Point) Point { return Point{rat.Clone(p[0]), rat.Clone(p[1])} }

func toComplex(p Point) complex128 { return complex(rat.Float(p[0]), rat.Float(p[1])) }

// pointText has enough digits for the text to find its vertex when typed back.
func pointText(z complex128) string {
	digits := 6 + int(math.Log10(max(1, cmplx.Abs(z))))
	return fmt.Sprintf("(%.*g, %.*g)", digits, real(z), digits, imag(z))
}

func image(m ifs.Map, p Point) (q Point) {
	for i := range q {
		q[i] = m.At(i, 2)
		rat.AddProduct(q[i], m.At(i, 0), p[0])
		rat.AddProduct(q[i], m.At(i, 1), p[1])
	}
	return q
}

// A similitude is z ↦ a·z + b·z̄ + t. One of a and b is zero but for the rounding of
// its coefficients, which is kept so that it agrees with the exact map.
type similitude struct {
	a, b, t complex128
	ratio   float64
}

var identitySimilitude = similitude{a: 1, ratio: 1}

func toSimilitude(m ifs.Map) similitude {
	at := func(i, j int) float64 { return rat.Float(m.At(i, j)) }
	f := similitude{
		a: complex(at(0, 0)+at(1, 1), at(1, 0)-at(0, 1)) / 2,
		b: complex(at(0, 0)-at(1, 1), at(1, 0)+at(0, 1)) / 2,
		t: complex(at(0, 2), at(1, 2)),
	}
	f.ratio = max(cmplx.Abs(f.a), cmplx.Abs(f.b))
	return f
}

func (f similitude) apply(z complex128) complex128 { return f.a*z + f.b*cmplx.Conj(z) + f.t }

func (f similitude) compose(inner similitude) similitude {
	return similitude{
		a:     f.a*inner.a + f.b*cmplx.Conj(inner.b),
		b:     f.a*inner.b + f.b*cmplx.Conj(inner.a),
		t:     f.apply(inner.t),
		ratio: f.ratio * inner.ratio,
	}
}

func (f similitude) fixedPoint() complex128 {
	return (cmplx.Conj(1-f.a)*f.t + f.b*cmplx.Conj(f.t)) / complex(squaredAbs(1-f.a)-squaredAbs(f.b), 0)
}

func squaredAbs(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func checkSimilitude(m ifs.Map) error {
	if m.Dim() != 2 {
		return fmt.Errorf("has dimension %d, but the set must lie in the plane", m.Dim())
	}
	for k := range 6 {
		if !usable(m.At(k/3, k%3)) {
			return fmt.Errorf("has a coefficient beyond the limit of %g", maxSize)
		}
	}
	f := toSimilitude(m)
	if skew := min(cmplx.Abs(f.a), cmplx.Abs(f.b)); skew > tolerance {
		return fmt.Errorf("is not a similitude: it scales by %.6g one way and %.6g another, and must scale alike in all",
			f.ratio+skew, f.ratio-skew)
	}
	if f.ratio < minRatio || f.ratio > maxRatio {
		return fmt.Errorf("scales by %.6g, but must shrink by a ratio from %g to %g", f.ratio, minRatio, maxRatio)
	}
	return nil
}

// enclose returns a disc that holds the attractor. The words that shrink by 16 have
// the same attractor as the maps, and give a far tighter disc.
func enclose(maps []similitude) (centre complex128, radius float64) {
	var words []similitude
	var split func(w similitude)
	split = func(w similitude) {
		if w.ratio <= 1.0/16 {
			words = append(words, w)
			return
		}
		for _, f := range maps {
			split(w.compose(f))
		}
	}
	split(identitySimilitude)
	low := words[0].fixedPoint()
	high := low
	for _, w := range words {
		z := w.fixedPoint()
		low = complex(min(real(low), real(z)), min(imag(low), imag(z)))
		high = complex(max(real(high), real(z)), max(imag(high), imag(z)))
	}
	centre = (low + high) / 2
	for _, w := range words {
		radius = max(radius, cmplx.Abs(w.apply(centre)-centre)/(1-w.ratio))
	}
	return centre, radius
}
