package knots

import (
	"math"
	"math/big"
)

// maxDenominatorBits bounds a column's denominator, which unlike fractions would grow with
// every row. It has room for any float64 written as a decimal.
const maxDenominatorBits = 2048

// A column is the numbers above[i]/below.
type column struct {
	above []big.Int
	below *big.Int
}

// newColumn puts so many numbers over their least common denominator, or returns false if that
// is too long.
func newColumn(count int, number func(i int) *big.Rat) (column, bool) {
	below := big.NewInt(1)
	var factor, rest, product big.Int
	for i := range count {
		own := number(i).Denom()
		factor.QuoRem(below, own, &rest)
		if rest.Sign() == 0 {
			continue
		}
		below.Mul(below, factor.Quo(own, rest.GCD(nil, nil, below, own)))
		if below.BitLen() > maxDenominatorBits {
			return column{}, false
		}
	}
	c := column{above: make([]big.Int, count), below: below}
	// The digits of many numbers share one allocation.
	const blockWords = 1 << 12
	var block []big.Word
	for i := range count {
		factor.QuoRem(below, number(i).Denom(), &rest)
		words := product.Mul(&factor, number(i).Num()).Bits()
		if len(words) > cap(block)-len(block) {
			block = make([]big.Word, 0, max(len(words), min(blockWords, count*len(words))))
		}
		start := len(block)
		block = append(block, words...)
		c.above[i].SetBits(block[start:len(block):len(block)])
		if product.Sign() < 0 {
			c.above[i].Neg(&c.above[i])
		}
	}
	return c, true
}

func (c column) at(i int) *big.Rat { return new(big.Rat).SetFrac(&c.above[i], c.below) }

// unit is the number that a numerator of 1 stands for.
func (c column) unit() *big.Rat { return new(big.Rat).SetFrac(big.NewInt(1), c.below) }

// largest is the greatest size of a number in the column.
func (c column) largest() float64 {
	most := &c.above[0]
	for i := range c.above {
		if c.above[i].CmpAbs(most) > 0 {
			most = &c.above[i]
		}
	}
	return math.Abs(new(rounder).quotient(most, c.below))
}
