package pcf

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

type matrix = [][]*big.Rat

// mapSlice applies f to each item. It returns nil for nil.
func mapSlice[A, B any](list []A, f func(A) B) []B {
	if list == nil {
		return nil
	}
	out := make([]B, len(list))
	for i, a := range list {
		out[i] = f(a)
	}
	return out
}

func cloneRow(row []*big.Rat) []*big.Rat { return mapSlice(row, rat.Clone) }

func zeros(rows, columns int) matrix {
	m := make(matrix, rows)
	for i := range m {
		m[i] = make([]*big.Rat, columns)
		for j := range m[i] {
			m[i][j] = new(big.Rat)
		}
	}
	return m
}

func floatZeros(rows, columns int) [][]float64 {
	m := make([][]float64, rows)
	for i := range m {
		m[i] = make([]float64, columns)
	}
	return m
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

func dot(a, b []*big.Rat) *big.Rat {
	total := new(big.Rat)
	for i := range a {
		rat.AddProduct(total, a[i], b[i])
	}
	return total
}

func column(m matrix, j int) []*big.Rat {
	return mapSlice(m, func(row []*big.Rat) *big.Rat { return row[j] })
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
			factor := rat.Neg(row[k])
			for j := k; j < len(row); j++ {
				rat.AddProduct(row[j], factor, rows[k][j])
			}
		}
	}
	return mapSlice(rows, func(row []*big.Rat) []*big.Rat { return row[n:] }), true
}
