package expr

import (
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// Constant makes a formula of a number. Like a parameter, it can change without changing
// the shape of a Program.
func Constant(value *big.Rat) *Formula {
	return &Formula{&node{number: rat.Clone(value), adjustable: true}}
}

// MustParse is Parse for a formula written in a program. It panics on an error.
func MustParse(text string) *Formula {
	f, err := Parse(text)
	if err != nil {
		panic("expr: " + err.Error())
	}
	return f
}

// rewrite rebuilds a formula from its leaves up. change gets each node with its new
// arguments.
func rewrite[T any](root *node, change func(n *node, args []T) T) T {
	done := map[*node]T{}
	var visit func(n *node) T
	visit = func(n *node) T {
		if v, ok := done[n]; ok {
			return v
		}
		args := make([]T, len(n.args))
		for i, arg := range n.args {
			args[i] = visit(arg)
		}
		done[n] = change(n, args)
		return done[n]
	}
	return visit(root)
}

func (n *node) isName() bool { return n.number == nil && len(n.args) == 0 }

func (n *node) substitute(value func(leaf *node) *node) *node {
	return rewrite(n, func(n *node, args []*node) *node {
		switch {
		case n.isName():
			return value(n)
		case n.number != nil:
			return n
		}
		return &node{column: n.column, name: n.name, args: args}
	})
}

// fill returns one of this package's templates, with the nodes in place of the names u and v.
func fill(template string, column int, args ...*node) *node {
	return rewrite(MustParse(template).root, func(n *node, filled []*node) *node {
		switch {
		case n.isName():
			return args[strings.Index("uv", n.name)]
		case n.number != nil:
			return n
		}
		return &node{column: column, name: n.name, args: filled}
	})
}

// With replaces names by formulas, all at once.
func (f *Formula) With(values map[string]*Formula) *Formula {
	return &Formula{f.root.substitute(func(leaf *node) *node {
		if v := values[leaf.name]; v != nil {
			return v.root
		}
		return leaf
	})}
}

// Bind gives a value to each name that is not one of the variables, as Value would look it
// up, and reports any that has none.
func (f *Formula) Bind(param func(name string) (*big.Rat, error), variables ...string) (_ *Formula, err error) {
	bound := f.root.substitute(func(leaf *node) *node {
		if err != nil || slices.Contains(variables, leaf.name) {
			return leaf
		}
		var v *big.Rat
		if param != nil {
			v, err = param(leaf.name)
		}
		if v != nil {
			return &node{column: leaf.column, name: leaf.name, number: v, adjustable: true}
		}
		if err == nil && !isBuiltIn(leaf.name) {
			err = syntaxError(leaf.column, "expected %s, a parameter or a number, but found %q", strings.Join(variables, ", "), leaf.name)
		}
		return leaf
	})
	if err != nil {
		return nil, err
	}
	return &Formula{bound}, nil
}

func isBuiltIn(name string) bool { return name == "pi" || name == "π" || name == "e" }

// Uses reports whether a name is free in the formula.
func (f *Formula) Uses(name string) bool { return f.root.uses(name) }

func (n *node) uses(name string) bool {
	return rewrite(n, func(n *node, args []bool) bool {
		return n.isName() && n.name == name || slices.Contains(args, true)
	})
}
