package expr

import (
	"math/big"
	"slices"
	"strings"
)

// String writes the formula as Parse reads it. A parameter is written as its name, and a
// very long formula is cut short.
func (f *Formula) String() string {
	type written struct {
		text  string
		binds int // how tightly its outermost operator binds
	}
	const (
		sum = iota
		product
		power
		atom
	)
	// within adds brackets if a part binds less tightly than its surroundings need.
	within := func(w written, least int) string {
		if w.binds < least {
			return "(" + w.text + ")"
		}
		return w.text
	}
	return rewrite(f.root, func(n *node, args []written) written {
		switch {
		case slices.ContainsFunc(args, func(w written) bool { return len(w.text) > maxLength/16 }):
			return written{"…", atom}
		case len(args) == 0 && n.name != "":
			return written{n.name, atom}
		case len(args) == 0:
			text := numberText(n.number)
			if strings.ContainsAny(text, "-/") {
				return written{text, sum}
			}
			return written{text, atom}
		case len(args) == 1:
			return written{n.name + "(" + args[0].text + ")", atom}
		case n.name == "-" && n.args[0].is(0):
			return written{"-" + within(args[1], product), sum}
		case n.name == "+" || n.name == "-":
			return written{args[0].text + " " + n.name + " " + within(args[1], product), sum}
		case n.name == "^":
			return written{within(args[0], atom) + "^" + within(args[1], atom), power}
		}
		return written{within(args[0], product) + n.name + within(args[1], power), product}
	}).text
}

func numberText(r *big.Rat) string {
	if digits, exact := r.FloatPrec(); exact {
		return r.FloatString(digits)
	}
	return r.RatString()
}
