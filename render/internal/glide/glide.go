// Package glide moves one interval to another as a smooth zoom does, at any magnitude.
package glide

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/decimal"
)

// digits is how many digits of its length place an interval.
const digits = 8

// Interval returns the interval that is a share t of the way from a to b. Its length changes by
// the same factor in equal times, about the one point that a and b show in the same place. If
// they have the same length, it slides evenly.
func Interval(a, b [2]*big.Rat, t float64) [2]*big.Rat {
	first := new(big.Rat).Sub(a[1], a[0])
	last := new(big.Rat).Sub(b[1], b[0])
	length := first
	// remaining is the share of the distance from a's left end to b's that is still to go.
	remaining := new(big.Rat).SetFloat64(1 - t)
	if powers := decimal.Log10(last) - decimal.Log10(first); math.Abs(powers) > 1e-6 {
		length = timesPowerOfTen(first, t*powers)
		remaining.Quo(new(big.Rat).Sub(length, last), new(big.Rat).Sub(first, last))
	}
	left := new(big.Rat).Sub(a[0], b[0])
	left.Mul(left, remaining)
	left.Add(left, b[0])
	right := new(big.Rat).Add(left, length)
	grain := int(math.Floor(decimal.Log10(length))) - digits
	return [2]*big.Rat{decimal.Round(left, grain), decimal.Round(right, grain)}
}

// timesPowerOfTen returns r·10^exponent, which may be beyond float64.
func timesPowerOfTen(r *big.Rat, exponent float64) *big.Rat {
	whole, part := math.Modf(exponent)
	product := new(big.Rat).Mul(r, decimal.Power(int(whole)))
	return product.Mul(product, new(big.Rat).SetFloat64(math.Pow(10, part)))
}
