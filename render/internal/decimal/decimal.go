// Package decimal rounds and writes exact numbers in base ten, at any magnitude.
package decimal

import (
	"math"
	"math/big"
)

// Power returns 10^exponent.
func Power(exponent int) *big.Rat {
	size := big.NewInt(int64(max(exponent, -exponent)))
	p := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), size, nil))
	if exponent < 0 {
		p.Inv(p)
	}
	return p
}

// Log10 is the logarithm of the size of r, which may be beyond float64.
func Log10(r *big.Rat) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(64).SetRat(r).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return math.Log10(math.Abs(m)) + float64(exponent)*math.Log10(2)
}

// Round returns the multiple of 10^exponent that is nearest to r, and the greater of two as near.
func Round(r *big.Rat, exponent int) *big.Rat {
	grain := Power(exponent)
	v := new(big.Rat).Quo(r, grain)
	v.Add(v, big.NewRat(1, 2))
	return v.SetInt(new(big.Int).Div(v.Num(), v.Denom())).Mul(v, grain)
}

// Text writes r exactly: as a decimal if it has one, and else as a fraction.
func Text(r *big.Rat) string {
	if digits, exact := r.FloatPrec(); exact {
		return r.FloatString(digits)
	}
	return r.RatString()
}
