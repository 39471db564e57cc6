package rat_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/frondlab/frond/ifs/internal/rat"
)

func TestResultsShareNothingWithTheirArguments(t *testing.T) {
	a, b := big.NewRat(1, 2), big.NewRat(-3, 8)
	results := []*big.Rat{rat.Add(a, b), rat.Sub(a, b), rat.Mul(a, b), rat.Quo(a, b), rat.Neg(b), rat.Clone(a)}
	if got, want := fmt.Sprint(results), "[1/8 7/8 -3/16 -4/3 3/8 1/2]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, r := range results {
		rat.AddProduct(r, a, b)
	}
	if got, want := fmt.Sprint(results[0], rat.Floats([]*big.Rat{a, b})), "-1/16 [0.5 -0.375]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBitLen(t *testing.T) {
	if a, b := rat.BitLen(big.NewRat(3, 8)), rat.BitLen(rat.Int(-255)); a != 4 || b != 8 {
		t.Errorf("got %d and %d, want 4 and 8", a, b)
	}
}
