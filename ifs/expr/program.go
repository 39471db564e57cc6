package expr

import (
	"fmt"
	"math"
	"math/big"
	"slices"
)

// maxSteps bounds a program, and with it the time that a driver takes to compile one.
const maxSteps = 1 << 13

// A Step is one operation of a Program. It holds none of the formula's text.
type Step struct {
	// Op is "input", "constant", an operator (+ - * / ^), or the name of a function.
	Op string
	// A and B are the indices of earlier steps. For an input, A is its index.
	A, B  int
	Value float64 // of a constant
}

// A Program computes formulas in float64, with what they have in common done once. Outside
// a function's domain it gives NaN. It is immutable.
type Program struct {
	steps   []Step
	codes   []code
	outputs []int
}

type code uint8

const (
	input code = iota
	constant
	plus
	minus
	times
	over
	raised
	function0 // and onwards, as listed in unaries
)

var binaries = map[string]code{"+": plus, "-": minus, "*": times, "/": over, "^": raised}

type compiler struct {
	Program
	inputs []string
	// seen finds a step again. A constant is known by how it was made, not by its value.
	seen map[any]int
	err  error
}

// A term is a step or, if it has no inputs, a value that has yet to become one.
type term struct {
	step  int
	value *big.Rat
	typed bool // the value comes from typed numbers alone
	key   any
}

// Compile makes a program of formulas whose free names are all among the inputs.
func Compile(inputs []string, formulas ...*Formula) (*Program, error) {
	c := &compiler{inputs: inputs, seen: map[any]int{}}
	all := &node{name: "list"}
	for _, f := range formulas {
		all.args = append(all.args, f.root)
	}
	e, keys := newEvaluator(64, nil), map[any]int{}
	rewrite(all, func(n *node, args []term) term {
		switch {
		case c.err != nil:
			return term{}
		case n == all:
			for _, t := range args {
				c.outputs = append(c.outputs, c.stepOf(t))
			}
			return term{}
		case n.isName() && slices.Contains(inputs, n.name):
			return term{step: c.emit(Step{Op: "input", A: slices.Index(inputs, n.name)}, input)}
		case slices.ContainsFunc(args, func(t term) bool { return t.value == nil }):
			return term{step: c.apply(n.name, args)}
		}
		t := term{typed: !n.adjustable}
		var key any = n
		switch {
		case len(args) > 0:
			key, t.typed = [3]any{n.name, args[0].key, args[len(args)-1].key}, args[0].typed && args[len(args)-1].typed
		case n.name != "":
			key = n.name
		case t.typed:
			key = n.number.RatString()
		}
		if keys[key] == 0 {
			keys[key] = len(keys) + 1
		}
		t.key = keys[key]
		t.value, c.err = e.value(n)
		return t
	})
	if c.err == nil && len(c.steps) > maxSteps {
		c.err = fmt.Errorf("the formulas take %d operations, and the limit is %d", len(c.steps), maxSteps)
	}
	if c.err != nil {
		return nil, c.err
	}
	return &c.Program, nil
}

func (c *compiler) emit(s Step, op code) int { return c.emitAs(s, s, op) }

func (c *compiler) emitAs(key any, s Step, op code) int {
	if _, ok := c.seen[key]; !ok {
		c.seen[key], c.steps, c.codes = len(c.steps), append(c.steps, s), append(c.codes, op)
	}
	return c.seen[key]
}

func (c *compiler) stepOf(t term) int {
	if t.value == nil {
		return t.step
	}
	v, _ := t.value.Float64()
	return c.emitAs(t.key, Step{Op: "constant", Value: v}, constant)
}

func (c *compiler) apply(name string, args []term) int {
	a, b := c.stepOf(args[0]), args[len(args)-1]
	switch {
	case len(args) == 1:
		if name == "ln" {
			name = "log"
		}
		return c.emit(Step{Op: name, A: a}, function0+code(slices.IndexFunc(unaries, func(u unary) bool { return u.name == name })))
	case name == "/" && b.value != nil && b.value.Sign() != 0:
		name, b = "*", term{value: new(big.Rat).Inv(b.value), key: [2]any{"1/", b.key}}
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

// Steps lists the operations in order, and which of them give the formulas' values.
func (p *Program) Steps() (steps []Step, outputs []int) {
	return slices.Clone(p.steps), slices.Clone(p.outputs)
}

// At computes each formula at one point. in and out may be the same.
func (p *Program) At(in, out []float64) {
	var few [48]float64
	v := few[:0]
	for i := range p.steps {
		var r float64
		switch s := &p.steps[i]; p.codes[i] {
		case input:
			r = in[s.A]
		case constant:
			r = s.Value
		case plus:
			r = v[s.A] + v[s.B]
		case minus:
			r = v[s.A] - v[s.B]
		case times:
			r = v[s.A] * v[s.B]
		case over:
			r = v[s.A] / v[s.B]
		case raised:
			r = math.Pow(v[s.A], v[s.B])
		default:
			r = unaries[p.codes[i]-function0].at(v[s.A])
		}
		v = append(v, r)
	}
	for i, step := range p.outputs {
		out[i] = v[step]
	}
}

// Batch returns a function, for one goroutine, that does what At does for up to so many
// points at once. Each input and output is a slice with a number for each point.
func (p *Program) Batch(points int) func(in, out [][]float64) {
	rows := make([][]float64, len(p.steps))
	for i, s := range p.steps {
		rows[i] = slices.Repeat([]float64{s.Value}, points)
	}
	return func(in, out [][]float64) {
		n := len(in[0])
		for i, s := range p.steps {
			if p.codes[i] == input {
				copy(rows[i], in[s.A])
			} else if p.codes[i] != constant {
				runStep(p.codes[i], rows[i][:n], rows[s.A], rows[s.B])
			}
		}
		for i, step := range p.outputs {
			copy(out[i], rows[step][:n])
		}
	}
}

func runStep(op code, r, a, b []float64) {
	a, b = a[:len(r)], b[:len(r)]
	switch op {
	case plus:
		for k := range r {
			r[k] = a[k] + b[k]
		}
	case minus:
		for k := range r {
			r[k] = a[k] - b[k]
		}
	case times:
		for k := range r {
			r[k] = a[k] * b[k]
		}
	case over:
		for k := range r {
			r[k] = a[k] / b[k]
		}
	case raised:
		for k := range r {
			r[k] = math.Pow(a[k], b[k])
		}
	default:
		f := unaries[op-function0].at
		for k := range r {
			r[k] = f(a[k])
		}
	}
}
