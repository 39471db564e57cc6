package knots

import (
	"math"
	"math/big"
	"math/bits"
)

// A rounder takes fractions to float64 without reducing them, and reuses its memory.
type rounder struct{ shifted big.Int }

// quotient returns the float64 nearest to above/below, where below is positive.
func (r *rounder) quotient(above, below *big.Int) float64 {
	if above.Sign() == 0 {
		return 0
	}
	// The leading bits give 62 or 63 bits of the quotient, to within the doubt. That settles the
	// rounding unless it is near a tie, or near an end of float64's range.
	const doubt, maxExponent = 3, 1000
	p, q := r.leading(above), r.leading(below)
	estimate, _ := bits.Div64(p>>2, p<<62, q)
	low, high := float64(estimate-doubt), float64(estimate+doubt)
	exponent := above.BitLen() - below.BitLen()
	if low == high && max(exponent, -exponent) < maxExponent {
		return math.Ldexp(low, exponent-62) * float64(above.Sign())
	}
	nearest, _ := new(big.Rat).SetFrac(above, below).Float64()
	return nearest
}

// leading returns the first 64 bits of the size of v, which is not 0.
func (r *rounder) leading(v *big.Int) uint64 {
	r.shifted.Abs(v)
	spare := v.BitLen() - 64
	if spare <= 0 {
		return r.shifted.Uint64() << -spare
	}
	return r.shifted.Rsh(&r.shifted, uint(spare)).Uint64()
}
