package interp

import (
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// zero and one are never changed.
var zero, one = new(big.Rat), big.NewRat(1, 1)

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func brief(r *big.Rat) string { return new(big.Float).SetRat(r).Text('g', 15) }

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

func toFloats(exact []*big.Rat) []float64 {
	out := make([]float64, len(exact))
	for i, r := range exact {
		out[i] = toFloat(r)
	}
	return out
}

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
	return math.Abs(toFloat(sub(a, b))) <= share*size
}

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

// solveSparse solves u_i = rest_i + Σ_j rows[i][j]·u_j, by elimination from the last
// unknown. It uses up its arguments, and returns nil if a pivot is 0.
func solveSparse(rows []map[int]*big.Rat, rest []*big.Rat) []*big.Rat {
	users := make([][]int, len(rows))
	for i, row := range rows {
		for j := range row {
			users[j] = append(users[j], i)
		}
	}
	for k, row := range slices.Backward(rows) {
		if own := row[k]; own != nil {
			pivot := sub(one, own)
			if pivot.Sign() == 0 {
				return nil
			}
			delete(row, k)
			rest[k] = quo(rest[k], pivot)
			for j := range row {
				row[j] = quo(row[j], pivot)
			}
		}
		for _, i := range users[k] {
			factor := rows[i][k]
			if i >= k || factor == nil {
				continue
			}
			delete(rows[i], k)
			rest[i] = add(rest[i], mul(factor, rest[k]))
			for j, v := range row {
				if rows[i][j] == nil {
					rows[i][j], users[j] = zero, append(users[j], i)
				}
				rows[i][j] = add(rows[i][j], mul(factor, v))
			}
		}
	}
	for i, row := range rows {
		for j, v := range row {
			rest[i] = add(rest[i], mul(v, rest[j]))
		}
	}
	return rest
}

func accumulate(row map[int]*big.Rat, j int, v *big.Rat) {
	if row[j] == nil {
		row[j] = zero
	}
	row[j] = add(row[j], v)
}

// lengthOf is the most bits that a numerator or denominator of a map has.
func lengthOf(m ifs.Map) (bits int) {
	for k := range m.Dim() * (m.Dim() + 1) {
		v := m.At(k%m.Dim(), k/m.Dim())
		bits = max(bits, v.Num().BitLen(), v.Denom().BitLen())
	}
	return bits
}
