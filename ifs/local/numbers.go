package local

import (
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs/expr"
)

// These are never changed.
var (
	zero, half, one = new(big.Rat), big.NewRat(1, 2), big.NewRat(1, 1)
	linear          = expr.MustParse("a*x + b")
)

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

func length(s Span) *big.Rat { return sub(s[1], s[0]) }

func show(s Span) string { return fmt.Sprintf("[%.10g, %.10g]", toFloat(s[0]), toFloat(s[1])) }

// affine is the formula slope·x + shift.
func affine(slope, shift *big.Rat) *expr.Formula {
	return linear.With(map[string]*expr.Formula{"a": expr.Constant(slope), "b": expr.Constant(shift)})
}

// valueAt evaluates a formula in x.
func valueAt(f *expr.Formula, x *big.Rat, bits uint) (*big.Rat, error) {
	v, err := f.With(map[string]*expr.Formula{"x": expr.Constant(x)}).Value(bits, nil)
	if err != nil {
		return nil, fmt.Errorf("at x = %.10g, %w", toFloat(x), err)
	}
	return v, nil
}

func bitsOf(s Span) int { return max(s[0].Denom().BitLen(), s[1].Denom().BitLen()) }
