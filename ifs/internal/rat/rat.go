// Package rat does arithmetic on fractions as expressions. Where a method of big.Rat overwrites
// its receiver, a function here returns a new number, so numbers can be shared freely.
package rat

import "math/big"

// Int returns n as a fraction.
func Int(n int) *big.Rat { return big.NewRat(int64(n), 1) }

// Clone returns a copy of a.
func Clone(a *big.Rat) *big.Rat { return new(big.Rat).Set(a) }

// Neg returns -a.
func Neg(a *big.Rat) *big.Rat { return new(big.Rat).Neg(a) }

// Add returns a + b.
func Add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

// Sub returns a - b.
func Sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// Mul returns a·b.
func Mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// Quo returns a/b. It panics if b is 0.
func Quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

// AddProduct adds a·b to sum. It is the one function here that changes an argument. It skips a
// product with 0, since most entries of a map are 0 and every addition reduces the fraction.
func AddProduct(sum, a, b *big.Rat) {
	if a.Sign() != 0 && b.Sign() != 0 {
		sum.Add(sum, Mul(a, b))
	}
}

// Float returns the float64 nearest to a.
func Float(a *big.Rat) float64 {
	f, _ := a.Float64()
	return f
}

// Floats rounds each number.
func Floats(exact []*big.Rat) []float64 {
	rounded := make([]float64, len(exact))
	for i, a := range exact {
		rounded[i] = Float(a)
	}
	return rounded
}

// BitLen returns the length of the numerator or of the denominator, whichever is longer.
func BitLen(a *big.Rat) int { return max(a.Num().BitLen(), a.Denom().BitLen()) }
