package expr

import (
	"math/big"
	"slices"
)

// maxDegree bounds the polynomials that are multiplied out.
const maxDegree = 64

func literal(v int64) *node { return &node{number: big.NewRat(v, 1)} }

func (n *node) is(v int64) bool {
	return n.number != nil && !n.adjustable && n.number.IsInt() && n.number.Num().IsInt64() && n.number.Num().Int64() == v
}

// combine applies an operator, and drops the zeros and ones that differentiating leaves.
func combine(a *node, operator string, b *node) *node {
	switch {
	case (operator == "+" || operator == "-") && b.is(0), (operator == "*" || operator == "/" || operator == "^") && b.is(1),
		(operator == "*" || operator == "/") && a.is(0):
		return a
	case operator == "+" && a.is(0), operator == "*" && (a.is(1) || b.is(0)):
		return b
	case operator == "^" && b.is(0):
		return literal(1)
	case operator == "-" && a.number != nil && b.number != nil && !a.adjustable && !b.adjustable:
		return &node{number: new(big.Rat).Sub(a.number, b.number)}
	}
	return &node{column: max(a.column, b.column), name: operator, args: []*node{a, b}}
}

// slopes gives each function's derivative at u, where its value is v.
var slopes = map[string]string{
	"abs": "u/v", "sqrt": "1/(2*v)", "exp": "v", "log": "1/u", "ln": "1/u", "sin": "cos(u)", "cos": "-sin(u)", "tan": "1 + v^2",
	"asin": "1/sqrt(1 - u^2)", "acos": "-1/sqrt(1 - u^2)", "atan": "1/(1 + u^2)", "sinh": "cosh(u)", "cosh": "sinh(u)", "tanh": "1 - v^2",
}

// Derivative differentiates with respect to a name.
func (f *Formula) Derivative(name string) *Formula { return &Formula{f.root.derivative(name).shared()} }

// shared makes equal parts one node. Without it each derivative is thrice the size of the last.
func (n *node) shared() *node {
	type shape struct {
		text        string
		first, last *node
	}
	seen := map[shape]*node{}
	return rewrite(n, func(n *node, args []*node) *node {
		key := shape{text: n.name}
		switch {
		case len(args) > 0:
			key.first, key.last = args[0], args[len(args)-1]
			n = &node{column: n.column, name: n.name, args: slices.Clone(args)}
		case n.number != nil && (n.adjustable || length(n.number) > 64):
			return n
		case n.number != nil:
			key.text = n.number.String()
		}
		if seen[key] == nil {
			seen[key] = n
		}
		return seen[key]
	})
}

func (n *node) derivative(name string) *node {
	return rewrite(n, func(n *node, d []*node) *node {
		switch {
		case n.isName() && n.name == name:
			return literal(1)
		case !slices.ContainsFunc(d, func(n *node) bool { return !n.is(0) }):
			return literal(0)
		case len(d) == 1:
			return combine(fill(slopes[n.name], n.column, n.args[0], n), "*", d[0])
		}
		u, v := n.args[0], n.args[1]
		switch n.name {
		case "*":
			return combine(combine(d[0], "*", v), "+", combine(u, "*", d[1]))
		case "/":
			return combine(combine(d[0], "-", combine(n, "*", d[1])), "/", v)
		case "^":
			byBase := combine(combine(v, "*", combine(u, "^", combine(v, "-", literal(1)))), "*", d[0])
			return combine(byBase, "+", combine(fill("v*log(u)", n.column, u, n), "*", d[1]))
		}
		return combine(d[0], n.name, d[1])
	})
}

// undoers gives the argument at which each function has the value u. A fourth power of a
// root is a square that has no value where u is negative.
var undoers = map[string]string{
	"sqrt": "sqrt(u)^4", "exp": "log(u)", "log": "exp(u)", "ln": "exp(u)", "sin": "asin(u)", "cos": "acos(u)", "tan": "atan(u)",
	"sinh": "asinh(u)", "cosh": "acosh(u)", "tanh": "atanh(u)",
}

// Solve returns the value of a name at which f equals target, if f is linear in the name
// or can be undone step by step. Where there are several, it takes the principal one.
func (f *Formula) Solve(name string, target *Formula) (*Formula, bool) {
	n, value := f.root, target.root
	for steps := 0; steps < maxNesting && n.uses(name); steps++ {
		if slope := n.derivative(name); !slope.uses(name) {
			rest := (&Formula{n}).With(map[string]*Formula{name: {literal(0)}}).root
			return &Formula{combine(combine(value, "-", rest), "/", slope)}, true
		}
		if len(n.args) == 1 {
			if undoers[n.name] == "" {
				break
			}
			n, value = n.args[0], fill(undoers[n.name], n.column, value)
			continue
		}
		side := slices.IndexFunc(n.args, func(arg *node) bool { return arg.uses(name) })
		if side == 0 && n.args[1].uses(name) {
			break
		}
		undo := map[string][2]string{
			"+": {"u - v", "u - v"}, "-": {"u + v", "v - u"}, "*": {"u/v", "u/v"}, "/": {"u*v", "v/u"}, "^": {"u^(1/v)", "log(u)/log(v)"},
		}[n.name][side]
		n, value = n.args[side], fill(undo, n.column, value, n.args[1-side])
	}
	return nil, false
}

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
				return []*big.Rat{new(big.Rat).Set(v)}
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

// expand returns nil if the result is no polynomial, or too long a one.
func expand(a []*big.Rat, operator string, b []*big.Rat) (out []*big.Rat) {
	add := func(k int, v *big.Rat) {
		for len(out) <= k {
			out = append(out, new(big.Rat))
		}
		out[k].Add(out[k], v)
	}
	switch {
	case slices.ContainsFunc(slices.Concat(a, b), func(v *big.Rat) bool { return length(v) > maxBits/8 }):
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
		for k := range len(a) * len(b) {
			add(k/len(b)+k%len(b), new(big.Rat).Mul(a[k/len(b)], b[k%len(b)]))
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
