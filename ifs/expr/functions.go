package expr

import (
	"errors"
	"math/big"
)

type function func(x *big.Rat, bits uint) (*big.Rat, error)

var functions = map[string]function{
	"abs":  func(x *big.Rat, _ uint) (*big.Rat, error) { return new(big.Rat).Abs(x), nil },
	"sqrt": squareRoot,
	"exp":  rounded(modest, precision.exp),
	"log":  rounded(positive, precision.log),
	"ln":   rounded(positive, precision.log),
	"sin":  rounded(modest, func(p precision, x *big.Float) *big.Float { sin, _ := p.sinCos(x); return sin }),
	"cos":  rounded(modest, func(p precision, x *big.Float) *big.Float { _, cos := p.sinCos(x); return cos }),
	"tan":  rounded(modest, func(p precision, x *big.Float) *big.Float { return p.quo(p.sinCos(x)) }),
	"atan": rounded(func(*big.Rat) error { return nil }, precision.atan),
	"asin": rounded(withinOne, precision.asin),
	"acos": rounded(withinOne, func(p precision, x *big.Float) *big.Float { return p.sub(p.asin(p.int(1)), p.asin(x)) }),
	"sinh": rounded(modest, func(p precision, x *big.Float) *big.Float { sinh, _ := p.sinhCosh(x); return sinh }),
	"cosh": rounded(modest, func(p precision, x *big.Float) *big.Float { _, cosh := p.sinhCosh(x); return cosh }),
	"tanh": rounded(modest, func(p precision, x *big.Float) *big.Float { return p.quo(p.sinhCosh(x)) }),
}

// derived holds the functions that are written out in terms of the others.
var derived = map[string]string{
	"log2": "log(u)/log(2)", "log10": "log(u)/log(10)",
	"asinh": "log(u + sqrt(u^2 + 1))", "acosh": "log(u + sqrt(u^2 - 1))", "atanh": "log((1 + u)/(1 - u))/2",
}

// rounded works with guard bits, which cover what argument reduction loses.
func rounded(check func(*big.Rat) error, f func(precision, *big.Float) *big.Float) function {
	return func(x *big.Rat, bits uint) (*big.Rat, error) {
		if err := check(x); err != nil {
			return nil, err
		}
		p := precision(bits + 96)
		return toRat(f(p, p.new().SetRat(x)).SetPrec(bits)), nil
	}
}

func modest(x *big.Rat) error {
	if new(big.Rat).Abs(x).Cmp(big.NewRat(100000, 1)) > 0 {
		return errors.New("the argument is beyond the limit of 100000")
	}
	return nil
}

func positive(x *big.Rat) error {
	if x.Sign() <= 0 {
		return errors.New("only a positive number has a logarithm")
	}
	return nil
}

func withinOne(x *big.Rat) error {
	if x.Num().CmpAbs(x.Denom()) > 0 {
		return errors.New("the argument must lie between -1 and 1")
	}
	return nil
}

// squareRoot is exact for the square of a fraction.
func squareRoot(x *big.Rat, bits uint) (*big.Rat, error) {
	if x.Sign() < 0 {
		return nil, errors.New("a negative number has no square root")
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(x.Num()), new(big.Int).Sqrt(x.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(x) == 0 {
		return root, nil
	}
	p := precision(bits)
	return toRat(p.sqrt(p.new().SetRat(x))), nil
}
