// Package expr reads formulas such as "sqrt(3)/2", and evaluates them exactly
// where it can and to any precision where it cannot. A formula in variables can also
// be differentiated, solved, and compiled for float64 and for intervals.
//
// A formula has decimals (which mean exactly what was typed), + - * / and ^,
// brackets, the constants pi and e, names that the caller defines, and the
// functions abs, sqrt, exp, log (or ln), sin, cos, tan, asin, acos, atan, sinh,
// cosh, tanh, asinh, acosh, atanh, log2 and log10.
package expr

import (
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// Limits on a formula.
const (
	maxLength  = 1 << 16 // bytes
	maxNesting = 200
	maxBits    = 1 << 18 // of a value's numerator or denominator
	maxWork    = 1 << 28 // products of machine words
)

// A Formula is a parsed formula. It is immutable.
type Formula struct {
	root *node
}

// A node is a number, a name, or an operator or function with its arguments. Nodes are
// shared, so a walk must remember those that it has seen.
type node struct {
	column int
	number *big.Rat
	name   string
	args   []*node
	// adjustable marks a number that was not typed. Nothing is simplified by its value, so
	// a program keeps its shape when a parameter changes.
	adjustable bool
}

// syntaxError places a message in a formula.
func syntaxError(column int, format string, args ...any) error {
	return fmt.Errorf("column %d: %w", column, fmt.Errorf(format, args...))
}

// Value evaluates the formula. Arithmetic and whole powers are exact; other
// functions are rounded to at least the given number of bits. Names are looked up
// through param, which may be nil, and returns nil for a name it does not know.
func (f *Formula) Value(bits uint, param func(name string) (*big.Rat, error)) (*big.Rat, error) {
	v, err := newEvaluator(bits, param).value(f.root)
	if err != nil {
		return nil, err
	}
	return rat.Clone(v), nil
}
