package interp

import (
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// iterate solves what solveSparse does, by Gauss and Seidel's method in float64. The rows must
// contract.
func iterate(rows []map[int]*big.Rat, rest []*big.Rat) []float64 {
	type entry struct {
		column int
		value  float64
	}
	diagonal := make([]float64, len(rows))
	others := make([][]entry, len(rows))
	for i, row := range rows {
		for j, v := range row {
			if j == i {
				diagonal[i] = rat.Float(v)
			} else {
				others[i] = append(others[i], entry{j, rat.Float(v)})
			}
		}
	}
	constants := rat.Floats(rest)
	u := make([]float64, len(rows))
	for range 1 << 14 {
		moved := false
		for i := len(u) - 1; i >= 0; i-- {
			sum := constants[i]
			for _, e := range others[i] {
				sum += e.value * u[e.column]
			}
			sum /= 1 - diagonal[i]
			if math.Abs(sum-u[i]) > 4*roundoff*math.Abs(sum) {
				moved = true
			}
			u[i] = sum
		}
		if !moved {
			break
		}
	}
	return u
}

// solveSparse solves u_i = rest_i + Σ_j rows[i][j]·u_j, by elimination from the last
// unknown. It uses up its arguments, and returns nil if a pivot is 0.
func solveSparse(rows []map[int]*big.Rat, rest []*big.Rat) []*big.Rat {
	users := make([][]int, len(rows)) // the rows in which each unknown appears
	for i, row := range rows {
		for j := range row {
			users[j] = append(users[j], i)
		}
	}
	for k, row := range slices.Backward(rows) {
		if own := row[k]; own != nil {
			pivot := rat.Sub(one, own)
			if pivot.Sign() == 0 {
				return nil
			}
			delete(row, k)
			rest[k] = rat.Quo(rest[k], pivot)
			for j := range row {
				row[j] = rat.Quo(row[j], pivot)
			}
		}
		for _, i := range users[k] {
			factor := rows[i][k]
			if i >= k || factor == nil {
				continue
			}
			delete(rows[i], k)
			rest[i] = rat.Add(rest[i], rat.Mul(factor, rest[k]))
			for j, v := range row {
				if rows[i][j] == nil {
					rows[i][j] = zero
					users[j] = append(users[j], i)
				}
				rows[i][j] = rat.Add(rows[i][j], rat.Mul(factor, v))
			}
		}
	}
	// Each row now has only earlier unknowns.
	for i, row := range rows {
		for j, v := range row {
			rest[i] = rat.Add(rest[i], rat.Mul(v, rest[j]))
		}
	}
	return rest
}

// accumulate adds v to an entry of a sparse row.
func accumulate(row map[int]*big.Rat, j int, v *big.Rat) {
	if row[j] == nil {
		row[j] = zero
	}
	row[j] = rat.Add(row[j], v)
}
