package expr

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// maxDegree bounds the polynomials that are multiplied out.
const maxDegree = 64

// Polynomial returns the coefficients, constant first, if f is written as a polynomial in
// one name and has no other. They are rounded as by Value.
func (f *Formula) Polynomial(name string, bits uint) ([]*big.Rat, bool) {
	e := newEvaluator(bits, nil)
	p := rewrite(f.root, func(n *node, args [][]*big.Rat) []*big.Rat {
		switch {
		case n.isName() && n.name == name:
			return []*big.Rat{new(big.Rat), big.NewRat(1, 1)}
		case slices.ContainsFunc(args, func(p []*big.Rat) bool { return p == nil }):
			return nil
		case !slices.ContainsFunc(args, func(p []*big.Rat) bool { return len(p) > 1 }):
			if v, err := e.value(n); err == nil {
				return []*big.Rat{rat.Clone(v)}
			}
		case len(args) == 2:
			return expand(args[0], n.name, args[1])
		}
		return nil
	})
	for len(p) > 1 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p, p != nil
}

// expand applies an operator to two polynomials. It returns nil if the result is no polynomial,
// or too long a one.
func expand(a []*big.Rat, operator string, b []*big.Rat) (out []*big.Rat) {
	add := func(k int, v *big.Rat) {
		for len(out) <= k {
			out = append(out, new(big.Rat))
		}
		out[k].Add(out[k], v)
	}
	switch {
	case slices.ContainsFunc(slices.Concat(a, b), func(v *big.Rat) bool { return rat.BitLen(v) > maxBits/8 }):
		return nil
	case operator == "+" || operator == "-":
		for k, v := range a {
			add(k, v)
		}
		for k, v := range b {
			if operator == "-" {
				v = new(big.Rat).Neg(v)
			}
			add(k, v)
		}
	case operator == "*" && len(a)+len(b)-2 <= maxDegree:
		for i, u := range a {
			for j, v := range b {
				add(i+j, rat.Mul(u, v))
			}
		}
	case operator == "/" && len(b) == 1 && b[0].Sign() != 0:
		return expand(a, "*", []*big.Rat{new(big.Rat).Inv(b[0])})
	case operator == "^" && len(b) == 1 && b[0].IsInt() && b[0].Sign() >= 0 && b[0].Num().BitLen() < 8:
		out = []*big.Rat{big.NewRat(1, 1)}
		for k := b[0].Num().Int64(); k > 0 && out != nil; k-- {
			out = expand(out, "*", a)
		}
	}
	return out
}
