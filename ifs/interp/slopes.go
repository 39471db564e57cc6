package interp

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// A CornerError says that the derivatives from the two sides differ.
type CornerError struct {
	X, Left, Right *big.Rat
}

func (e *CornerError) Error() string {
	return fmt.Sprintf("there is a corner at x = %s: the derivative is %.10g from the left and %.10g from the right",
		brief(e.X), rat.Float(e.Left), rat.Float(e.Right))
}

// Slopes returns a derivative of some order, as a Graph whose values are checked to be the
// same from both sides, unless a Query names one.
func (f *Function) Slopes(order int) (Graph, error) {
	if order < 1 || order > maxOrder {
		return nil, fmt.Errorf("the order of a derivative is from 1 to the limit of %d, not %d", maxOrder, order)
	}
	s := slopes{Graph: f, chain: []Graph{f}}
	last := f
	for k := range order {
		next, err := last.Derivative()
		switch {
		case err != nil && k == 0:
			return nil, fmt.Errorf("there is no derivative: %w", err)
		case err != nil:
			return nil, fmt.Errorf("there is no derivative of order %d, because that of order %d has none: %w", k+1, k, err)
		}
		s.chain = append(s.chain, next)
		last = next
	}
	return s, nil
}

// slopes is a derivative that exists only where the function and the lower ones are continuous.
type slopes struct {
	Graph         // the function, for its domains
	chain []Graph // the function, and then each derivative
}

func (s slopes) At(x *big.Rat, q Query) (v Value, err error) {
	if q.Side == Both {
		v, err = s.twoSided(x, q)
	} else {
		v, err = s.chain[len(s.chain)-1].At(x, q)
	}
	if errors.Is(err, errOutweighs) {
		err = fmt.Errorf("there is no derivative at x = %s: %w", brief(x), err)
	}
	return v, err
}

func (s slopes) twoSided(x *big.Rat, q Query) (Value, error) {
	order := len(s.chain) - 1
	for k, lower := range s.chain[:order] {
		v, err := bothSides(lower, x, q)
		if jump, ok := errors.AsType[*CornerError](err); ok {
			which := "a lower one"
			if k == 0 {
				which = "the function"
			}
			return v, fmt.Errorf("there is no such derivative at x = %s: %s jumps from %.10g to %.10g there",
				brief(x), which, rat.Float(jump.Left), rat.Float(jump.Right))
		}
		if err != nil {
			return v, err
		}
	}
	return bothSides(s.chain[order], x, q)
}

// bothSides returns the common limit from the two sides, or the only one at an end of the domain.
func bothSides(g Graph, x *big.Rat, q Query) (Value, error) {
	q.Side = Left
	left, leftErr := g.At(x, q)
	q.Side = Right
	right, rightErr := g.At(x, q)
	if _, outside := errors.AsType[*DomainError](leftErr); outside {
		return right, rightErr
	}
	if _, outside := errors.AsType[*DomainError](rightErr); outside || leftErr != nil {
		return left, leftErr
	}
	bits, _ := q.bits() // At has accepted the query
	for k := range right.Y {
		if log2(rat.Sub(left.Y[k], right.Y[k])) > 2-bits {
			return right, &CornerError{x, left.Y[k], right.Y[k]}
		}
	}
	return right, rightErr
}
