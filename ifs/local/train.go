package local

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
	"github.com/frondlab/frond/ifs/interp"
)

// A Core is one factor of a tensor train: a 2×2 matrix for each digit.
type Core [][2][2]float64

// Train returns the tensor train of rank 2 of a function with equal cells and constant λ and S
// (the paper's section 7). At the point whose digits are i_1, i_2, …, most significant first,
// the function is the top left entry of cores[0][i_1]·cores[1][i_2]·….
func Train(f *interp.Function, digits int) ([]Core, error) {
	levels := f.Levels()
	if len(levels) != 1 || digits < 1 || digits > 1<<12 {
		return nil, errors.New("a tensor train needs a function whose domains are all the whole interval, and from 1 to 4096 digits")
	}
	// Each digit's matrix takes (y, 1) to (S·y + λ, 1).
	var core Core
	cells := levels[0].Cells
	width := rat.Sub(cells[0].To, cells[0].From)
	for n, c := range cells {
		lambda, constant := constantLambda(c)
		if !constant || rat.Sub(c.To, c.From).Cmp(width) != 0 {
			return nil, fmt.Errorf("a tensor train of rank 2 needs equal cells with constant λ and S, and map %d differs", n+1)
		}
		core = append(core, [2][2]float64{{rat.Float(c.Scale), lambda}, {0, 1}})
	}
	cores := make([]Core, digits)
	for k := range cores {
		cores[k] = slices.Clone(core)
	}
	// All later digits are 0, so the last core is applied to the value at the left end.
	leftValue := core[0][0][1] / (1 - core[0][0][0])
	for n, m := range core {
		cores[digits-1][n] = [2][2]float64{{m[0][0]*leftValue + m[0][1], 0}, {1, 0}}
	}
	return cores, nil
}

func constantLambda(c interp.Cell) (lambda float64, constant bool) {
	if c.Formula != nil {
		return 0, false
	}
	if len(c.Poly) == 0 {
		return 0, true
	}
	varies := slices.ContainsFunc(c.Poly[1:], func(v *big.Rat) bool { return v.Sign() != 0 })
	return rat.Float(c.Poly[0]), !varies
}
