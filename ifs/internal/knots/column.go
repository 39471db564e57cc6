package knots

import (
	"math"
	"math/big"
)

// maxDenominatorBits bounds a column's denominator, which would grow with every row of
// unrelated fractions. It has room for any float64 written as a decimal.
const maxDenominatorBits = 2048

// A column is the numbers numerators[i]/denominator.
type column struct {
	numerators  []big.Int
	denominator *big.Int
}

// newColumn puts so many numbers over their least common denominator, or returns false if that
// is too long.
func newColumn(count int, number func(i int) *big.Rat) (column, bool) {
	denominator := big.NewInt(1)
	var factor, rest, product big.Int
	for i := range count {
		own := number(i).Denom()
		factor.QuoRem(denominator, own, &rest)
		if rest.Sign() == 0 {
			continue
		}
		denominator.Mul(denominator, factor.Quo(own, rest.GCD(nil, nil, denominator, own)))
		if denominator.BitLen() > maxDenominatorBits {
			return column{}, false
		}
	}
	c := column{numerators: make([]big.Int, count), denominator: denominator}
	// The digits of many numbers share one allocation.
	const blockWords = 1 << 12
	var block []big.Word
	for i := range count {
		factor.QuoRem(denominator, number(i).Denom(), &rest)
		words := product.Mul(&factor, number(i).Num()).Bits()
		if len(words) > cap(block)-len(block) {
			block = make([]big.Word, 0, max(len(words), min(blockWords, count*len(words))))
		}
		start := len(block)
		block = append(block, words...)
		c.numerators[i].SetBits(block[start:len(block):len(block)])
		if product.Sign() < 0 {
			c.numerators[i].Neg(&c.numerators[i])
		}
	}
	return c, true
}

func (c column) at(i int) *big.Rat { return new(big.Rat).SetFrac(&c.numerators[i], c.denominator) }

// unit is the number that a numerator of 1 stands for.
func (c column) unit() *big.Rat { return new(big.Rat).SetFrac(big.NewInt(1), c.denominator) }

// largest is the greatest size of a number in the column.
func (c column) largest() float64 {
	most := &c.numerators[0]
	for i := range c.numerators {
		if c.numerators[i].CmpAbs(most) > 0 {
			most = &c.numerators[i]
		}
	}
	return math.Abs(new(rounder).quotient(most, c.denominator))
}
