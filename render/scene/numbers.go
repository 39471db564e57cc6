package scene

import (
	"errors"
	"math/big"
	"regexp"

	"github.com/frondlab/frond/ifs/expr"
)

var notFinite = regexp.MustCompile(`(?i)^\s*[-+]?(nan|inf|infinity)\s*$`)

// numbers evaluates a scene's values at one precision.
type numbers struct {
	bits   uint
	params table
	known  map[string]*big.Rat // nil while a parameter is being evaluated
}

func newNumbers(params table, bits uint) (*numbers, error) {
	n := &numbers{bits, params, map[string]*big.Rat{}}
	for _, name := range params.keys() {
		if _, err := n.param(name); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *numbers) param(name string) (*big.Rat, error) {
	v, ok := n.params[name]
	if !ok {
		return nil, nil //nolint:nilnil // expr takes nil for a name that is not a parameter.
	}
	r, begun := n.known[name]
	if begun && r == nil {
		return nil, v.errorf("this parameter depends on itself")
	}
	var err error
	if !begun {
		n.known[name] = nil
		r, err = n.number(v)
		n.known[name] = r
	}
	return r, err
}

func (n *numbers) number(v value) (*big.Rat, error) {
	if v.list != nil || notFinite.MatchString(v.text) {
		return nil, v.errorf("expected a finite number, but found %s", v.found())
	}
	formula, err := expr.Parse(v.text)
	var r *big.Rat
	if err == nil {
		r, err = formula.Value(n.bits, n.param)
	}
	if _, placed := errors.AsType[*Error](err); err != nil && !placed {
		err = v.errorf("in %s, %w", quote(v.text), err)
	}
	return r, err
}

func (n *numbers) all(values []value) ([]*big.Rat, error) {
	out := make([]*big.Rat, len(values))
	for i, v := range values {
		var err error
		if out[i], err = n.number(v); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// row reads a list of so many numbers; shape shows it in a message.
func (n *numbers) row(v value, length int, shape string) ([]*big.Rat, error) {
	if len(v.list) != length {
		return nil, v.errorf("expected %d numbers, %s, but found %s", length, shape, v.found())
	}
	return n.all(v.list)
}

func (n *numbers) whole(v value, least, most uint64) (uint64, error) {
	r, err := n.number(v)
	if err != nil {
		return 0, err
	}
	if !r.IsInt() || !r.Num().IsUint64() || r.Num().Uint64() < least || r.Num().Uint64() > most {
		return 0, v.errorf("expected a whole number from %d to the limit of %d, but found %s", least, most, v.found())
	}
	return r.Num().Uint64(), nil
}

func (n *numbers) real(v value, least, most float64) (float64, error) {
	r, err := n.number(v)
	if err != nil {
		return 0, err
	}
	x, _ := r.Float64()
	if x < least || x > most {
		return 0, v.errorf("expected a number from %g to %g, but found %s", least, most, v.found())
	}
	return x, nil
}
