package local

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
)

// Pairs gives each two neighbouring cells their union as a domain: the layout of the paper's
// section 4.2.
func Pairs(cells []Span) ([]Span, error) {
	if len(cells)%2 != 0 {
		return nil, fmt.Errorf("cells pair up only if their number is even, and there are %d", len(cells))
	}
	domains := make([]Span, len(cells))
	for n := range cells {
		domains[n] = Span{cells[n&^1][0], cells[n|1][1]}
	}
	return domains, nil
}

// Polynomial is a formula in t from its coefficients, constant first.
func Polynomial(coefficients []*big.Rat) *expr.Formula {
	sum, t := expr.MustParse("0"), expr.MustParse("t")
	for _, v := range slices.Backward(coefficients) {
		sum = linear.With(map[string]*expr.Formula{"a": sum, "x": t, "b": expr.Constant(v)})
	}
	return sum
}

// Interpolate returns the maps with each λ chosen so that the function has the values of f at
// the ends of the domains (the paper's section 4.3). With slopes, it has those of f′ there
// too, and S = 1/4 then gives errors of the third order (section 4.4). Each cell must share
// an end with its domain. Irrational values are taken to so many bits.
func Interpolate(maps []Map, f *expr.Formula, slopes bool, bits uint) ([]Map, error) {
	maps = slices.Clone(maps)
	for n, m := range maps {
		side := slices.IndexFunc([]int{0, 1}, func(i int) bool { return m.Cell[i].Cmp(m.Domain[i]) == 0 })
		scale, err := m.Scale.Value(bits, nil)
		if side < 0 || err != nil || length(m.Domain).Sign() == 0 {
			return nil, &MapError{n, "lambda", "to interpolate, its cell must share an end with its domain, and its S must be constant"}
		}
		end, slope := m.Domain[side], zero
		value, err := valueAt(f, end, bits)
		if slopes && err == nil {
			slope, err = valueAt(f.Derivative("x"), end, bits)
		}
		if err != nil {
			return nil, errors.Join(&MapError{n, "lambda", "the function to interpolate has no value at an end of its domain"}, err)
		}
		slope = mul(slope, sub(quo(length(m.Cell), length(m.Domain)), scale))
		maps[n].Lambda = affine(slope, sub(mul(sub(one, scale), value), mul(slope, end)))
	}
	return maps, nil
}
