package expr

import (
	"math"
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
	firstUnary // and onwards, as listed in unaries
)

var binaries = map[string]code{"+": plus, "-": minus, "*": times, "/": over, "^": raised}

// Steps lists the operations in order, and which of them give the formulas' values.
func (p *Program) Steps() (steps []Step, outputs []int) {
	return slices.Clone(p.steps), slices.Clone(p.outputs)
}

// At computes each formula at one point. in and out may be the same.
func (p *Program) At(in, out []float64) {
	var memory [48]float64 // keeps a short program off the heap
	v := memory[:0]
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
			r = unaries[p.codes[i]-firstUnary].at(v[s.A])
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
		f := unaries[op-firstUnary].at
		for k := range r {
			r[k] = f(a[k])
		}
	}
}
