package expr

import (
	"errors"
	"math/big"
)

type function func(x *big.Rat, bits uint) (*big.Rat, error)

var functions = map[string]function{
	"abs":  func(x *big.Rat, _ uint) (*big.Rat, error) { return new(big.Rat).Abs(x), nil },
	"sqrt": squareRoot,
	"exp":  rounded(withinLimit, precision.exp),
	"log":  rounded(positive, precision.log),
	"ln":   rounded(positive, precision.log),
	"sin":  rounded(withinLimit, precision.sin),
	"cos":  rounded(withinLimit, precision.cos),
	"tan":  rounded(withinLimit, precision.tan),
	"asin": rounded(withinOne, precision.asin),
	"acos": rounded(withinOne, precision.acos),
	"atan": rounded(func(*big.Rat) error { return nil }, precision.atan),
	"sinh": rounded(withinLimit, precision.sinh),
	"cosh": rounded(withinLimit, precision.cosh),
	"tanh": rounded(withinLimit, precision.tanh),
}

// derived holds the functions that are written out in terms of the others.
var derived = map[string]string{
	"log2":  "log(u)/log(2)",
	"log10": "log(u)/log(10)",
	"asinh": "log(u + sqrt(u^2 + 1))",
	"acosh": "log(u + sqrt(u^2 - 1))",
	"atanh": "log((1 + u)/(1 - u))/2",
}

// rounded makes a function that checks its argument, and then works with guard bits, which cover
// what argument reduction loses.
func rounded(check func(*big.Rat) error, f func(precision, *big.Float) *big.Float) function {
	return func(x *big.Rat, bits uint) (*big.Rat, error) {
		if err := check(x); err != nil {
			return nil, err
		}
		p := precision(bits + 96)
		return toRat(f(p, p.new().SetRat(x)).SetPrec(bits)), nil
	}
}

func withinLimit(x *big.Rat) error {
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
