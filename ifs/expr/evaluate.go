package expr

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/frondlab/frond/ifs/internal/rat"
)

var (
	errTooLong = fmt.Errorf("the value needs more than the limit of %d bits", maxBits)
	errDivide  = errors.New("division by zero")
)

// An evaluator works out nodes as fractions, each one once.
type evaluator struct {
	bits  uint
	param func(name string) (*big.Rat, error)
	known map[*node]*big.Rat
	work  *int // so far, in products of machine words
}

func newEvaluator(bits uint, param func(name string) (*big.Rat, error)) evaluator {
	return evaluator{max(bits, 64) + 32, param, map[*node]*big.Rat{}, new(int)}
}

func (e evaluator) value(n *node) (*big.Rat, error) {
	if n.number != nil {
		return n.number, nil
	}
	if v := e.known[n]; v != nil {
		return v, nil
	}
	if len(n.args) == 0 {
		return e.lookUp(n)
	}
	args := make([]*big.Rat, len(n.args))
	for i, arg := range n.args {
		var err error
		if args[i], err = e.value(arg); err != nil {
			return nil, err
		}
	}
	v, err := e.apply(n.name, args)
	if err == nil {
		err = e.charge(v)
	}
	if err != nil {
		return nil, syntaxError(n.column, "%w", err)
	}
	e.known[n] = v
	return v, nil
}

// charge counts a result against the limits on length and on work.
func (e evaluator) charge(v *big.Rat) error {
	if rat.BitLen(v) > maxBits {
		return errTooLong
	}
	// Reducing a fraction takes time as the square of its length.
	length := rat.BitLen(v)/64 + 1
	*e.work += length * length
	if *e.work > maxWork {
		return errors.New("the formula has too many long numbers: its arithmetic is beyond the limit")
	}
	return nil
}

func (e evaluator) lookUp(n *node) (*big.Rat, error) {
	if e.param != nil {
		if v, err := e.param(n.name); v != nil || err != nil {
			return v, err
		}
	}
	switch n.name {
	case "pi", "π":
		return piTo(e.bits), nil
	case "e":
		return functions["exp"](big.NewRat(1, 1), e.bits)
	}
	return nil, syntaxError(n.column, "%q is not a number or a known name", n.name)
}

func (e evaluator) apply(name string, args []*big.Rat) (*big.Rat, error) {
	switch name {
	case "+":
		return new(big.Rat).Add(args[0], args[1]), nil
	case "-":
		return new(big.Rat).Sub(args[0], args[1]), nil
	case "*":
		return new(big.Rat).Mul(args[0], args[1]), nil
	case "/":
		if args[1].Sign() == 0 {
			return nil, errDivide
		}
		return new(big.Rat).Quo(args[0], args[1]), nil
	case "^":
		return e.power(args[0], args[1])
	}
	return functions[name](args[0], e.bits)
}

func (e evaluator) power(base, exponent *big.Rat) (*big.Rat, error) {
	switch {
	case base.Sign() == 0 && exponent.Sign() < 0:
		return nil, errDivide
	case exponent.IsInt():
		k := new(big.Int).Abs(exponent.Num())
		if k.BitLen() > 31 || k.Int64()*int64(rat.BitLen(base)-1) > maxBits {
			return nil, errTooLong
		}
		v := new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), k, nil), new(big.Int).Exp(base.Denom(), k, nil))
		if exponent.Sign() < 0 {
			v.Inv(v)
		}
		return v, nil
	case base.Sign() == 0:
		return base, nil
	case base.Sign() < 0:
		return nil, errors.New("a negative number has no fractional power")
	}
	log, err := functions["log"](base, e.bits+32)
	if err != nil {
		return nil, err
	}
	return functions["exp"](log.Mul(log, exponent), e.bits)
}

var lastPi struct {
	sync.Mutex
	bits  uint
	value *big.Rat
}

// piTo remembers its last answer, since a functional equation asks at every step.
func piTo(bits uint) *big.Rat {
	lastPi.Lock()
	defer lastPi.Unlock()
	if lastPi.bits != bits {
		lastPi.bits = bits
		lastPi.value = toRat(precision(bits).pi())
	}
	return lastPi.value
}

func toRat(f *big.Float) *big.Rat {
	r, _ := f.Rat(nil)
	return r
}
