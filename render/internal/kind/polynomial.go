package kind

import (
	"math/big"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/render/internal/model"
)

// polynomialKind is the affine system whose attractor is the curve (x, p, p′, p″, …).
var polynomialKind = Kind{
	Name:   "polynomial",
	Keys:   []string{"f", "coefficients", "interval", "theta"},
	Moving: []string{"coefficients"},
	traits: model.Traits{Graph: true},
	build:  buildPolynomial,
}

func buildPolynomial(b *builder) error {
	coefficients, err := readCoefficients(b)
	if err != nil {
		return err
	}
	ends, err := b.interval()
	if err != nil {
		return err
	}
	theta, err := readTheta(b)
	if err != nil {
		return err
	}
	maps, err := local.Fractels(coefficients, ends, theta)
	if err != nil {
		return b.blame(err, "f", "coefficients")
	}
	if err := b.asSystem(maps, "f", "coefficients"); err != nil {
		return err
	}
	dim := maps[0].Dim()
	b.model.Coordinates = dim
	// Calculus needs p alone as a function. This factor is small enough that the function has
	// as many derivatives as the curve has coordinates for.
	scale := big.NewRat(1, 1<<(dim-1))
	p := local.Polynomial(coefficients)
	b.model.Function = func() (*interp.Function, error) { return polynomialFunction(p, ends, scale, b.Bits) }
	return nil
}

func readCoefficients(b *builder) ([]*big.Rat, error) {
	if err := b.needOneOf("f", "coefficients"); err != nil {
		return nil, err
	}
	if v, given := b.keys["coefficients"]; given {
		return b.Numbers(v)
	}
	f, err := b.Formula(b.keys["f"], "x")
	if err != nil {
		return nil, err
	}
	coefficients, ok := f.Polynomial("x", b.Bits)
	if !ok {
		return nil, b.keys["f"].Errorf(`this is not a polynomial in x of low degree; kind = "function" takes any formula`)
	}
	return coefficients, nil
}

func readTheta(b *builder) (*big.Rat, error) {
	v, given := b.keys["theta"]
	if !given {
		return big.NewRat(1, 2), nil
	}
	theta, err := b.Number(v)
	if err != nil {
		return nil, err
	}
	if theta.Sign() <= 0 || theta.Cmp(big.NewRat(2, 1)) >= 0 {
		return nil, v.Errorf("it must lie strictly between 0 and 2")
	}
	return theta, nil
}

// polynomialFunction makes a fractal function of p, a formula in t. With u(x) halfway from x to
// one end of the interval, p solves f(u(x)) = p(u(x)) + scale·(f(x) − p(x)) on each half.
func polynomialFunction(p *expr.Formula, ends [2]*big.Rat, scale *big.Rat, bits uint) (*interp.Function, error) {
	type names = map[string]*expr.Formula
	middle := new(big.Rat).Add(ends[0], ends[1])
	middle.Quo(middle, big.NewRat(2, 1))
	halves := []interp.Cell{{From: ends[0], To: middle}, {From: middle, To: ends[1]}}
	for n, half := range halves {
		u := expr.MustParse("(x + a)/2").With(names{"a": expr.Constant(ends[n])})
		equation := expr.MustParse("a + s*(y - b)").With(names{
			"a": p.With(names{"t": u}),
			"b": p.With(names{"t": expr.MustParse("x")}),
			"s": expr.Constant(scale),
		})
		halves[n] = half.With(equation, ends[0], ends[1], bits)
	}
	return interp.New(interp.Level{Cells: halves})
}
