package pcf

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
)

const (
	// A float64 result is taken for a fraction if it is within snapError of one whose
	// denominator is at most snapDenominator. One number in 10,000 is so by chance.
	snapError       = 1e-12
	snapDenominator = 10000
	// maxSize keeps products of the caller's numbers within float64.
	maxSize = 1e100
)

type matrix = [][]*big.Rat

func whole(n int64) *big.Rat     { return big.NewRat(n, 1) }
func clone(a *big.Rat) *big.Rat  { return new(big.Rat).Set(a) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func toFloat(a *big.Rat) float64 {
	f, _ := a.Float64()
	return f
}

// usable reports whether a number from the caller is present and within maxSize.
func usable(a *big.Rat) bool { return a != nil && math.Abs(toFloat(a)) <= maxSize }

var unusable = fmt.Sprintf("is missing or beyond the limit of %g", maxSize)

func each[A, B any](list []A, f func(A) B) []B {
	if list == nil {
		return nil
	}
	out := make([]B, len(list))
	for i, a := range list {
		out[i] = f(a)
	}
	return out
}

func cloneRow(row []*big.Rat) []*big.Rat { return each(row, clone) }
func floatRow(row []*big.Rat) []float64  { return each(row, toFloat) }

func zeros(rows, columns int) matrix {
	return each(make(matrix, rows), func([]*big.Rat) []*big.Rat {
		return each(make([]*big.Rat, columns), func(*big.Rat) *big.Rat { return new(big.Rat) })
	})
}

func floatZeros(rows, columns int) [][]float64 {
	return each(make([][]float64, rows), func([]float64) []float64 { return make([]float64, columns) })
}

func identity(n int) matrix {
	m := zeros(n, n)
	for i := range m {
		m[i][i].SetInt64(1)
	}
	return m
}

func sum(row []*big.Rat) *big.Rat {
	total := new(big.Rat)
	for _, a := range row {
		total.Add(total, a)
	}
	return total
}

// addProduct adds a·b to total.
func addProduct(total, a, b *big.Rat) {
	if a.Sign() != 0 && b.Sign() != 0 {
		total.Add(total, mul(a, b))
	}
}

func dot(a, b []*big.Rat) *big.Rat {
	total := new(big.Rat)
	for i := range a {
		addProduct(total, a[i], b[i])
	}
	return total
}

func column(m matrix, j int) []*big.Rat {
	return each(m, func(row []*big.Rat) *big.Rat { return row[j] })
}

// solve takes the rows of [A B], which it destroys, and returns A⁻¹B, or false if A
// is singular.
func solve(rows matrix) (matrix, bool) {
	n := len(rows)
	for k := range n {
		pivot := slices.IndexFunc(rows[k:], func(row []*big.Rat) bool { return row[k].Sign() != 0 })
		if pivot < 0 {
			return nil, false
		}
		rows[k], rows[k+pivot] = rows[k+pivot], rows[k]
		scale := new(big.Rat).Inv(rows[k][k])
		for _, a := range rows[k][k:] {
			a.Mul(a, scale)
		}
		for i, row := range rows {
			if i == k || row[k].Sign() == 0 {
				continue
			}
			factor := neg(row[k])
			for j := k; j < len(row); j++ {
				addProduct(row[j], factor, rows[k][j])
			}
		}
	}
	return each(rows, func(row []*big.Rat) []*big.Rat { return row[n:] }), true
}

// snap returns the small fraction that a finite x stands for, found by continued
// fractions; or else x itself, and false.
func snap(x float64) (*big.Rat, bool) {
	p, q, lastP, lastQ := 1.0, 0.0, 0.0, 1.0
	for rest := x; math.Abs(rest) < 1e9; {
		a := math.Floor(rest)
		p, q, lastP, lastQ = a*p+lastP, a*q+lastQ, p, q
		if q > snapDenominator {
			break
		}
		if math.Abs(p/q-x) <= snapError {
			return big.NewRat(int64(p), int64(q)), true
		}
		rest = 1 / (rest - a)
	}
	return new(big.Rat).SetFloat64(x), false
}

// snapAll snaps every number or none, since one fraction among irrationals is more
// likely an accident.
func snapAll(rows ...[]float64) matrix {
	all := true
	out := each(rows, func(row []float64) []*big.Rat {
		return each(row, func(x float64) *big.Rat {
			a, ok := snap(x)
			all = all && ok
			return a
		})
	})
	if all {
		return out
	}
	return each(rows, func(row []float64) []*big.Rat {
		return each(row, func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) })
	})
}

// snapPositive is snapAll for one row in which nothing may become zero.
func snapPositive(row []float64) []*big.Rat {
	out := snapAll(row)[0]
	for i, a := range out {
		if a.Sign() == 0 {
			a.SetFloat64(row[i])
		}
	}
	return out
}

// sumToOne lets the greatest entry absorb a row's rounding errors.
func sumToOne(row []*big.Rat) {
	greatest := slices.MaxFunc(row, (*big.Rat).Cmp)
	greatest.Add(greatest, sub(whole(1), sum(row)))
}

// brief writes a number for an error message: exactly if that is short.
func brief(a *big.Rat) string {
	if digits, exact := a.FloatPrec(); exact && digits <= 15 && a.Num().BitLen() <= 64 {
		return a.FloatString(digits)
	}
	if a.Num().BitLen() <= 20 && a.Denom().BitLen() <= 20 {
		return a.RatString()
	}
	return strconv.FormatFloat(toFloat(a), 'g', 14, 64)
}
