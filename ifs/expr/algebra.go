package expr

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

func literal(v int64) *node { return &node{number: big.NewRat(v, 1)} }

// is reports whether a node is a typed number with this value.
func (n *node) is(v int64) bool {
	return n.isTyped() && n.number.IsInt() && n.number.Num().IsInt64() && n.number.Num().Int64() == v
}

func (n *node) isTyped() bool { return n.number != nil && !n.adjustable }

// combine applies an operator, and drops the zeros and ones that differentiating leaves.
func combine(a *node, operator string, b *node) *node {
	switch operator {
	case "+":
		if b.is(0) {
			return a
		}
		if a.is(0) {
			return b
		}
	case "-":
		if b.is(0) {
			return a
		}
		if a.isTyped() && b.isTyped() {
			return &node{number: rat.Sub(a.number, b.number)}
		}
	case "*":
		if a.is(0) || b.is(1) {
			return a
		}
		if a.is(1) || b.is(0) {
			return b
		}
	case "/":
		if a.is(0) || b.is(1) {
			return a
		}
	case "^":
		if b.is(1) {
			return a
		}
		if b.is(0) {
			return literal(1)
		}
	}
	return &node{column: max(a.column, b.column), name: operator, args: []*node{a, b}}
}

// derivativeRules gives each function's derivative at u, where its value is v.
var derivativeRules = map[string]string{
	"abs":  "u/v",
	"sqrt": "1/(2*v)",
	"exp":  "v",
	"log":  "1/u",
	"ln":   "1/u",
	"sin":  "cos(u)",
	"cos":  "-sin(u)",
	"tan":  "1 + v^2",
	"asin": "1/sqrt(1 - u^2)",
	"acos": "-1/sqrt(1 - u^2)",
	"atan": "1/(1 + u^2)",
	"sinh": "cosh(u)",
	"cosh": "sinh(u)",
	"tanh": "1 - v^2",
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
		case n.number != nil && (n.adjustable || rat.BitLen(n.number) > 64):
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
	// d holds the derivatives of a node's arguments.
	return rewrite(n, func(n *node, d []*node) *node {
		switch {
		case n.isName() && n.name == name:
			return literal(1)
		case !slices.ContainsFunc(d, func(n *node) bool { return !n.is(0) }):
			return literal(0)
		case len(d) == 1:
			return combine(fill(derivativeRules[n.name], n.column, n.args[0], n), "*", d[0])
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
