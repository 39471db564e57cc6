package expr

import "slices"

// Fraction brings the formula's sums, products and quotients over one denominator. It cancels
// nothing, but for a denominator that both terms of a sum are written with.
func (f *Formula) Fraction() (numerator, denominator *Formula) {
	type fraction struct{ top, bottom *node }
	whole := rewrite(f.root.shared(), func(n *node, args []fraction) fraction {
		isPlain := !slices.ContainsFunc(args, func(arg fraction) bool { return arg.bottom != nil })
		if len(args) != 2 || n.name == "^" || isPlain && n.name != "/" {
			return fraction{n, nil}
		}
		a, b := args[0], args[1]
		switch {
		case n.name == "*":
			return fraction{multiplied(a.top, b.top), multiplied(a.bottom, b.bottom)}
		case n.name == "/":
			return fraction{multiplied(a.top, b.bottom), multiplied(a.bottom, b.top)}
		case a.bottom == b.bottom:
			return fraction{combine(a.top, n.name, b.top), a.bottom}
		}
		return fraction{combine(multiplied(a.top, b.bottom), n.name, multiplied(b.top, a.bottom)), multiplied(a.bottom, b.bottom)}
	})
	if whole.bottom == nil {
		whole.bottom = literal(1)
	}
	return &Formula{whole.top}, &Formula{whole.bottom}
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
