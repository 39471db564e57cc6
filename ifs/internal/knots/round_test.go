package knots

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomInt(random *rand.Rand, bits int) *big.Int {
	v := big.NewInt(1)
	for range bits - 1 {
		v.Lsh(v, 1).SetBit(v, 0, random.UintN(2))
	}
	return v
}

func TestQuotientIsTheNearestFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var r rounder
	for trial := range 20000 {
		numerator := randomInt(random, 1+random.IntN(200))
		denominator := randomInt(random, 1+random.IntN(200))
		switch trial % 4 {
		case 1: // a tie between two floats, or a hair to either side of it
			numerator.Mul(denominator, numerator.SetBit(randomInt(random, 54), 0, 1))
			numerator.Add(numerator, big.NewInt(random.Int64N(3)-1))
		case 2: // near or past an end of the range
			long := []*big.Int{numerator, denominator}[random.IntN(2)]
			long.Lsh(long, 900+random.UintN(250))
		}
		if random.IntN(2) == 0 {
			numerator.Neg(numerator)
		}
		want, _ := new(big.Rat).SetFrac(numerator, denominator).Float64()
		if got := r.quotient(numerator, denominator); got != want {
			t.Fatalf("%v/%v gave %v, but is nearest to %v", numerator, denominator, got, want)
		}
	}
}
