package interp

import (
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// zero and one are never changed.
var zero, one = new(big.Rat), big.NewRat(1, 1)

// brief writes a number for an error message.
func brief(r *big.Rat) string { return new(big.Float).SetRat(r).Text('g', 15) }

// log2 is about the logarithm of the size of r, which may be beyond float64.
func log2(r *big.Rat) float64 {
	if r.Sign() == 0 {
		return math.Inf(-1)
	}
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(53).SetRat(r).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(m))
}

// shorten rounds r to so many significant bits, if it has grown longer than that.
func shorten(r *big.Rat, bits uint) *big.Rat {
	if uint(r.Denom().BitLen()) <= bits {
		return r
	}
	out, _ := new(big.Float).SetPrec(bits).SetRat(r).Rat(nil)
	return out
}

// within reports whether two numbers differ by no more than a share of a size.
func within(a, b *big.Rat, share, size float64) bool {
	return math.Abs(rat.Float(rat.Sub(a, b))) <= share*size
}

// horner evaluates a polynomial whose coefficients have the constant first.
func horner(poly []*big.Rat, t *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, v := range slices.Backward(poly) {
		sum.Add(sum.Mul(sum, t), v)
	}
	return sum
}

func hornerFloat(poly []float64, t float64) (sum float64) {
	for k := len(poly) - 1; k >= 0; k-- {
		sum = sum*t + poly[k]
	}
	return sum
}

// mapBitLen is the most bits that a numerator or denominator of a map has.
func mapBitLen(m ifs.Map) (bits int) {
	for i := range m.Dim() {
		for j := range m.Dim() + 1 {
			bits = max(bits, rat.BitLen(m.At(i, j)))
		}
	}
	return bits
}
