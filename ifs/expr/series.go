package expr

import (
	"math"
	"math/big"
)

// A precision does arithmetic on so many bits. Each function shrinks its
// argument by halvings, sums a Taylor series, and undoes the halvings.
type precision uint

const halvings = 20

func (p precision) new() *big.Float                { return new(big.Float).SetPrec(uint(p)) }
func (p precision) int(n int) *big.Float           { return p.new().SetInt64(int64(n)) }
func (p precision) add(a, b *big.Float) *big.Float { return p.new().Add(a, b) }
func (p precision) sub(a, b *big.Float) *big.Float { return p.new().Sub(a, b) }
func (p precision) mul(a, b *big.Float) *big.Float { return p.new().Mul(a, b) }
func (p precision) quo(a, b *big.Float) *big.Float { return p.new().Quo(a, b) }
func (p precision) sqrt(a *big.Float) *big.Float   { return p.new().Sqrt(a) }

// shift returns a·2^bits.
func (p precision) shift(a *big.Float, bits int) *big.Float { return p.new().SetMantExp(a, bits) }

// series sums terms that begin with first, where term k is the one before it
// times x and the fraction that ratio gives.
func (p precision) series(first, x *big.Float, ratio func(k int) (numerator, denominator int)) *big.Float {
	sum, term := first, first
	for k := 1; term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-int(p); k++ {
		numerator, denominator := ratio(k)
		term = p.quo(p.mul(p.mul(term, x), p.int(numerator)), p.int(denominator))
		sum = p.add(sum, term)
	}
	return sum
}

func (p precision) exp(x *big.Float) *big.Float {
	steps := max(0, x.MantExp(nil)+halvings)
	y := p.series(p.int(1), p.shift(x, -steps), func(k int) (int, int) { return 1, k })
	for range steps {
		y = p.mul(y, y)
	}
	return y
}

// log refines a float64 guess by Halley's method, which triples the good bits.
func (p precision) log(x *big.Float) *big.Float {
	if x.Cmp(p.int(1)) == 0 {
		return p.new()
	}
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	m, _ := mantissa.Float64()
	y := p.new().SetFloat64(math.Log(m) + float64(exponent)*math.Ln2)
	for good := precision(24); good < p; good *= 3 {
		e := p.exp(y)
		y = p.add(y, p.shift(p.quo(p.sub(x, e), p.add(x, e)), 1))
	}
	return y
}

func (p precision) sinCos(x *big.Float) (sin, cos *big.Float) { return p.oddEven(x, -1) }

func (p precision) sin(x *big.Float) *big.Float {
	sin, _ := p.sinCos(x)
	return sin
}

func (p precision) cos(x *big.Float) *big.Float {
	_, cos := p.sinCos(x)
	return cos
}

func (p precision) tan(x *big.Float) *big.Float { return p.quo(p.sinCos(x)) }

func (p precision) sinhCosh(x *big.Float) (sinh, cosh *big.Float) { return p.oddEven(x, 1) }

func (p precision) sinh(x *big.Float) *big.Float {
	sinh, _ := p.sinhCosh(x)
	return sinh
}

func (p precision) cosh(x *big.Float) *big.Float {
	_, cosh := p.sinhCosh(x)
	return cosh
}

func (p precision) tanh(x *big.Float) *big.Float { return p.quo(p.sinhCosh(x)) }

// oddEven returns the two solutions of f″ = sign·f.
func (p precision) oddEven(x *big.Float, sign int) (odd, even *big.Float) {
	steps := max(0, x.MantExp(nil)+halvings)
	x = p.shift(x, -steps)
	odd = p.series(x, p.mul(x, x), func(k int) (int, int) { return sign, 2 * k * (2*k + 1) })
	even = p.series(p.int(1), p.mul(x, x), func(k int) (int, int) { return sign, 2 * k * (2*k - 1) })
	for range steps {
		// These are the formulas for a double angle.
		oddSquared := p.mul(odd, odd)
		odd = p.shift(p.mul(odd, even), 1)
		even = p.add(p.mul(even, even), p.mul(p.int(sign), oddSquared))
	}
	return odd, even
}

func (p precision) atan(x *big.Float) *big.Float {
	for range halvings {
		// tan(a/2) = tan a / (1 + √(1 + tan² a))
		secant := p.sqrt(p.add(p.int(1), p.mul(x, x)))
		x = p.quo(x, p.add(p.int(1), secant))
	}
	small := p.series(x, p.mul(x, x), func(k int) (int, int) { return 1 - 2*k, 2*k + 1 })
	return p.shift(small, halvings)
}

// asin uses tan(a/2) = sin a / (1 + cos a), which holds at ±1 too.
func (p precision) asin(x *big.Float) *big.Float {
	cosine := p.sqrt(p.sub(p.int(1), p.mul(x, x)))
	halfAngle := p.atan(p.quo(x, p.add(p.int(1), cosine)))
	return p.shift(halfAngle, 1)
}

func (p precision) acos(x *big.Float) *big.Float { return p.sub(p.asin(p.int(1)), p.asin(x)) }

func (p precision) pi() *big.Float {
	guarded := p + 32
	return p.shift(guarded.atan(guarded.int(1)), 2).SetPrec(uint(p))
}
