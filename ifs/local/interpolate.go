package local

import (
	"errors"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// Interpolate returns the maps with each λ chosen so that the function has the values of f at
// the ends of the domains (the paper's section 4.3). With slopes, it has those of f′ there
// too, and S = 1/4 then gives errors of the third order (section 4.4). Each cell must share
// an end with its domain. Irrational values are taken to so many bits.
func Interpolate(maps []Map, f *expr.Formula, slopes bool, bits uint) ([]Map, error) {
	maps = slices.Clone(maps)
	for n, m := range maps {
		shared := slices.IndexFunc([]int{0, 1}, func(i int) bool { return m.Cell[i].Cmp(m.Domain[i]) == 0 })
		scale, err := m.Scale.Value(bits, nil)
		if shared < 0 || err != nil || length(m.Domain).Sign() == 0 {
			return nil, &MapError{n, "lambda", "to interpolate, its cell must share an end with its domain, and its S must be constant"}
		}
		end := m.Domain[shared]
		slope := zero
		value, err := valueAt(f, end, bits)
		if slopes && err == nil {
			slope, err = valueAt(f.Derivative("x"), end, bits)
		}
		if err != nil {
			return nil, errors.Join(&MapError{n, "lambda", "the function to interpolate has no value at an end of its domain"}, err)
		}
		// The shared end is a fixed point of u. There λ = (1 - S)·f, and λ′ = (u′ - S)·f′.
		ratio := rat.Quo(length(m.Cell), length(m.Domain))
		lambda := rat.Mul(rat.Sub(one, scale), value)
		lambdaSlope := rat.Mul(rat.Sub(ratio, scale), slope)
		maps[n].Lambda = affine(lambdaSlope, rat.Sub(lambda, rat.Mul(lambdaSlope, end)))
	}
	return maps, nil
}
