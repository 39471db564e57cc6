package pcf

import (
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// This file recognises the small fractions among results that were computed in float64.

// A result is taken for a fraction if it is within snapError of one whose denominator is at most
// snapDenominator. One number in 10,000 is so by chance.
const (
	snapError       = 1e-12
	snapDenominator = 10000
)

// snap returns the small fraction that a finite x stands for, found by continued
// fractions; or else x itself, and false.
func snap(x float64) (*big.Rat, bool) {
	// p/q is the latest convergent.
	p, lastP := 1.0, 0.0
	q, lastQ := 0.0, 1.0
	for rest := x; math.Abs(rest) < 1e9; {
		a := math.Floor(rest)
		p, lastP = a*p+lastP, p
		q, lastQ = a*q+lastQ, q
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
	out := mapSlice(rows, func(row []float64) []*big.Rat {
		return mapSlice(row, func(x float64) *big.Rat {
			a, ok := snap(x)
			all = all && ok
			return a
		})
	})
	if all {
		return out
	}
	return mapSlice(rows, func(row []float64) []*big.Rat {
		return mapSlice(row, func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) })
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
	greatest.Add(greatest, rat.Sub(rat.Int(1), sum(row)))
}
