package expr

import "slices"

// Fraction brings the formula's sums, products and quotients over one denominator. It cancels
// nothing, but for a denominator that both terms of a sum are written with.
func (f *Formula) Fraction() (numerator, denominator *Formula) {
	type fraction struct{ above, below *node }
	whole := rewrite(f.root.shared(), func(n *node, args []fraction) fraction {
		isPlain := !slices.ContainsFunc(args, func(arg fraction) bool { return arg.below != nil })
		if len(args) != 2 || n.name == "^" || isPlain && n.name != "/" {
			return fraction{n, nil}
		}
		a, b := args[0], args[1]
		switch {
		case n.name == "*":
			return fraction{multiplied(a.above, b.above), multiplied(a.below, b.below)}
		case n.name == "/":
			return fraction{multiplied(a.above, b.below), multiplied(a.below, b.above)}
		case a.below == b.below:
			return fraction{combine(a.above, n.name, b.above), a.below}
		}
		return fraction{combine(multiplied(a.above, b.below), n.name, multiplied(b.above, a.below)), multiplied(a.below, b.below)}
	})
	if whole.below == nil {
		whole.below = literal(1)
	}
	return &Formula{whole.above}, &Formula{whole.below}
}

// multiplied returns the product of two factors. A nil factor is 1.
func multiplied(a, b *node) *node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return combine(a, "*", b)
}
