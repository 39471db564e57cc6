package interp_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

func agree(a, b *big.Rat, places int64) bool {
	gap := new(big.Rat).Sub(a, b)
	gap.Abs(gap).Mul(gap, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(places), nil)))
	return gap.Cmp(big.NewRat(1, 2)) <= 0
}

func TestTheSeriesAgreesWithTheCycle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		height := big.NewRat(rapid.Int64Range(1, 1e12).Draw(t, "height"), 1e6)
		points := [][2]*big.Rat{{big.NewRat(0, 1), big.NewRat(1, 7)}, {big.NewRat(1, 2), height}, {big.NewRat(1, 1), big.NewRat(0, 1)}}
		factor := func() *big.Rat { return big.NewRat(rapid.Int64Range(-7, 7).Draw(t, "d"), 10) }
		maps := must(interp.Maps(points, factor(), factor()))
		f, err := interp.OfMaps(maps)
		if err != nil {
			t.Fatal(err)
		}
		x := big.NewRat(rapid.Int64Range(0, 101).Draw(t, "x"), 101)
		exact, err := f.At(x, interp.Query{Exact: true})
		rounded, other := f.At(x, interp.Query{Places: 60})
		if err != nil || other != nil || !agree(exact.Y[0], rounded.Y[0], 60) {
			t.Fatalf("got %v (%v), want %v (%v)", rounded.Y, other, exact.Y, err)
		}
	})
}

func TestAHighDerivativeOfAFormula(t *testing.T) {
	f, err := interp.OfFormula(expr.MustParse("1/(1 + x^2)"), big.NewRat(0, 1), big.NewRat(1, 1))
	if err != nil {
		t.Fatal(err)
	}
	g, err := f.Slopes(12)
	if err != nil {
		t.Fatal(err)
	}
	// The series is 1 - x² + x⁴ - …, so this is 12!.
	v, err := g.At(new(big.Rat), interp.Query{Places: 20})
	if err != nil || !agree(v.Y[0], big.NewRat(479001600, 1), 20) {
		t.Errorf("got %v, %v", v.Y, err)
	}
}

func TestAFastFormulaHasNoJumps(t *testing.T) {
	f, err := interp.OfFormula(expr.MustParse("sin(1e9*x)"), big.NewRat(0, 1), big.NewRat(1, 1))
	if err != nil || !f.Continuous() {
		t.Errorf("it is not taken as continuous: %v", err)
	}
}
