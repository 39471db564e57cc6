package local

import (
	"fmt"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// Bezier returns two maps on (t, B(t), t², …, t^n) whose attractor is a Bézier curve with its
// parameter. They halve it as de Casteljau's rule does, and their continuations extend it.
func Bezier(control [][]*big.Rat) ([]ifs.Map, error) {
	degree := len(control) - 1
	uneven := slices.ContainsFunc(control, func(p []*big.Rat) bool { return len(p) != len(control[0]) })
	if degree < 1 || degree > maxDegree || uneven {
		return nil, fmt.Errorf("a Bézier curve has from 2 to the limit of %d control points, all of one length", maxDegree+1)
	}
	var maps []ifs.Map
	for shift := range 2 {
		m, err := ifs.NewMap(bezierRows(control, shift)...)
		if err != nil {
			return nil, err
		}
		maps = append(maps, m)
	}
	return maps, nil
}

// bezierRows returns the map that takes the state at t to that at (t + shift)/2. It scales B by
// 2^-degree, and makes up the difference from the powers of t.
func bezierRows(control [][]*big.Rat, shift int) [][]*big.Rat {
	degree, values := len(control)-1, len(control[0])
	dim := values + degree
	// column is that of t^power in [A t].
	column := func(power int) int {
		switch power {
		case 0:
			return dim
		case 1:
			return 0
		}
		return values + power - 1
	}
	rows := zeros(dim)
	for k := 1; k <= degree; k++ {
		for j, v := range halved(k, shift) {
			rows[column(k)][column(j)] = v
		}
	}
	scale := big.NewRat(1, 1<<degree)
	for i := range values {
		row := rows[1+i]
		row[1+i] = scale
		for k := range degree + 1 {
			coefficient := bezierCoefficient(control, i, k)
			difference := halved(k, shift)
			difference[k] = rat.Sub(difference[k], scale)
			for j, v := range difference {
				row[column(j)] = rat.Add(row[column(j)], rat.Mul(coefficient, v))
			}
		}
	}
	return rows
}

// halved returns the coefficients of ((t + shift)/2)^k, for a shift of 0 or 1.
func halved(k, shift int) []*big.Rat {
	out := slices.Repeat([]*big.Rat{zero}, k+1)
	for j := range out {
		if shift == 1 || j == k {
			out[j] = big.NewRat(int64(combin.Binomial(k, j)), 1<<k)
		}
	}
	return out
}

// bezierCoefficient returns that of t^k in a coordinate of the curve: the k-th difference of the
// control points, times a binomial coefficient.
func bezierCoefficient(control [][]*big.Rat, coordinate, k int) *big.Rat {
	difference := new(big.Rat)
	for m := range k + 1 {
		weight := combin.Binomial(k, m)
		if (k-m)%2 == 1 {
			weight = -weight
		}
		rat.AddProduct(difference, control[m][coordinate], rat.Int(weight))
	}
	return rat.Mul(difference, rat.Int(combin.Binomial(len(control)-1, k)))
}
