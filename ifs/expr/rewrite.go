package expr

import (
	"math/big"
	"slices"
	"strings"
)

// Constant makes a formula of a number. Like a parameter, it can change without changing
// the shape of a Program.
func Constant(value *big.Rat) *Formula {
	return &Formula{&node{number: new(big.Rat).Set(value), adjustable: true}}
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

// fill puts nodes for u and v in a formula of this package's.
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
	return rewrite(n, func(n *node, args []bool) bool { return n.isName() && n.name == name || slices.Contains(args, true) })
}

// String writes the formula as Parse reads it. A parameter is written as its name, and a
// very long formula is cut short.
func (f *Formula) String() string {
	type written struct {
		text  string
		binds int
	}
	const sum, product, power, atom = 0, 1, 2, 3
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
			return written{text, map[bool]int{true: sum, false: atom}[strings.ContainsAny(text, "-/")]}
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
