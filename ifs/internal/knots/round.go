package knots

import (
	"math"
	"math/big"
	"math/bits"
)

// A rounder takes fractions to float64 without reducing them, and reuses its memory.
type rounder struct{ shifted big.Int }

// quotient returns the float64 nearest to a fraction whose denominator is positive.
func (r *rounder) quotient(numerator, denominator *big.Int) float64 {
	if numerator.Sign() == 0 {
		return 0
	}
	// The leading bits give 62 or 63 bits of the quotient, to within the uncertainty. That
	// settles the rounding unless it is near a tie, or near an end of float64's range.
	const uncertainty, maxExponent = 3, 1000
	p, q := r.leading(numerator), r.leading(denominator)
	estimate, _ := bits.Div64(p>>2, p<<62, q)
	low := float64(estimate - uncertainty)
	high := float64(estimate + uncertainty)
	exponent := numerator.BitLen() - denominator.BitLen()
	if low == high && max(exponent, -exponent) < maxExponent {
		return math.Ldexp(low, exponent-62) * float64(numerator.Sign())
	}
	nearest, _ := new(big.Rat).SetFrac(numerator, denominator).Float64()
	return nearest
}

// leading returns the first 64 bits of the size of v, which is not 0.
func (r *rounder) leading(v *big.Int) uint64 {
	r.shifted.Abs(v)
	excess := v.BitLen() - 64
	if excess <= 0 {
		return r.shifted.Uint64() << -excess
	}
	return r.shifted.Rsh(&r.shifted, uint(excess)).Uint64()
}
