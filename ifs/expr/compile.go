package expr

import (
	"fmt"
	"math/big"
	"slices"
)

// Compile makes a program of formulas whose free names are all among the inputs.
func Compile(inputs []string, formulas ...*Formula) (*Program, error) {
	c := &compiler{inputs: inputs, evaluator: newEvaluator(64, nil), seen: map[any]int{}, keys: map[any]int{}}
	// Under one root, the nodes that the formulas share are compiled once.
	all := &node{name: "list"}
	for _, f := range formulas {
		all.args = append(all.args, f.root)
	}
	rewrite(all, func(n *node, args []operand) operand {
		switch {
		case c.err != nil:
			return operand{}
		case n == all:
			for _, output := range args {
				c.outputs = append(c.outputs, c.stepOf(output))
			}
			return operand{}
		case n.isName() && slices.Contains(inputs, n.name):
			return operand{step: c.emit(Step{Op: "input", A: slices.Index(inputs, n.name)}, input)}
		case slices.ContainsFunc(args, func(arg operand) bool { return arg.value == nil }):
			return operand{step: c.apply(n.name, args)}
		}
		return c.fold(n, args)
	})
	if c.err != nil {
		return nil, c.err
	}
	if len(c.steps) > maxSteps {
		return nil, fmt.Errorf("the formulas take %d operations, and the limit is %d", len(c.steps), maxSteps)
	}
	program := c.Program
	return &program, nil
}

type compiler struct {
	Program
	inputs    []string
	evaluator evaluator
	// seen gives the index of a step that has been emitted. A constant is known by its key and
	// not by its value, so that two which happen to be equal stay apart.
	seen map[any]int
	// keys numbers the ways in which constants have been made.
	keys map[any]int
	err  error
}

// An operand is a step or, if it depends on no input, a constant that has yet to become one.
type operand struct {
	step  int
	value *big.Rat // nil for a step
	typed bool     // the value comes from typed numbers alone
	key   any      // the same for constants that are made in the same way
}

// fold works out a node that depends on no input.
func (c *compiler) fold(n *node, args []operand) operand {
	result := operand{typed: !n.adjustable}
	var origin any = n
	switch {
	case len(args) > 0:
		first, last := args[0], args[len(args)-1]
		origin = [3]any{n.name, first.key, last.key}
		result.typed = first.typed && last.typed
	case n.name != "":
		origin = n.name
	case result.typed:
		origin = n.number.RatString()
	}
	if c.keys[origin] == 0 {
		c.keys[origin] = len(c.keys) + 1
	}
	result.key = c.keys[origin]
	result.value, c.err = c.evaluator.value(n)
	return result
}

func (c *compiler) emit(s Step, op code) int { return c.emitAs(s, s, op) }

func (c *compiler) emitAs(key any, s Step, op code) int {
	if _, ok := c.seen[key]; !ok {
		c.seen[key] = len(c.steps)
		c.steps = append(c.steps, s)
		c.codes = append(c.codes, op)
	}
	return c.seen[key]
}

func (c *compiler) stepOf(t operand) int {
	if t.value == nil {
		return t.step
	}
	v, _ := t.value.Float64()
	return c.emitAs(t.key, Step{Op: "constant", Value: v}, constant)
}

// apply emits a function or an operator. It turns division by a constant, and a small whole
// power, into products.
func (c *compiler) apply(name string, args []operand) int {
	a := c.stepOf(args[0])
	if len(args) == 1 {
		if name == "ln" {
			name = "log"
		}
		index := slices.IndexFunc(unaries, func(u unary) bool { return u.name == name })
		return c.emit(Step{Op: name, A: a}, firstUnary+code(index))
	}
	b := args[1]
	switch {
	case name == "/" && b.value != nil && b.value.Sign() != 0:
		name = "*"
		b = operand{value: new(big.Rat).Inv(b.value), key: [2]any{"1/", b.key}}
	case name == "^" && b.typed && b.value.IsInt() && b.value.Sign() > 0 && b.value.Num().BitLen() < 8:
		return c.power(a, b.value.Num().Int64())
	}
	return c.emit(Step{Op: name, A: a, B: c.stepOf(b)}, binaries[name])
}

func (c *compiler) power(base int, k int64) int {
	if k == 1 {
		return base
	}
	half := c.power(base, k/2)
	square := c.emit(Step{Op: "*", A: half, B: half}, times)
	if k%2 == 0 {
		return square
	}
	return c.emit(Step{Op: "*", A: square, B: base}, times)
}
