package local

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/rat"
)

var linearFormula = expr.MustParse("a*x + b")

// affine is the formula slope·x + shift.
func affine(slope, shift *big.Rat) *expr.Formula {
	return linearFormula.With(map[string]*expr.Formula{"a": expr.Constant(slope), "b": expr.Constant(shift)})
}

// valueAt evaluates a formula in x.
func valueAt(f *expr.Formula, x *big.Rat, bits uint) (*big.Rat, error) {
	v, err := f.With(map[string]*expr.Formula{"x": expr.Constant(x)}).Value(bits, nil)
	if err != nil {
		return nil, fmt.Errorf("at x = %.10g, %w", rat.Float(x), err)
	}
	return v, nil
}

// Polynomial is a formula in t from its coefficients, constant first.
func Polynomial(coefficients []*big.Rat) *expr.Formula {
	sum, t := expr.MustParse("0"), expr.MustParse("t")
	for _, v := range slices.Backward(coefficients) {
		sum = linearFormula.With(map[string]*expr.Formula{"a": sum, "x": t, "b": expr.Constant(v)})
	}
	return sum
}
