package interp

import (
	"math/big"
	"sync/atomic"
)

// An exactCell holds the exact numbers of a cell. Those of a long table are worked out when
// they are first needed, by any goroutine; all others are there from the start.
type exactCell struct {
	knownFractions atomic.Pointer[fractions]
	knownStretch   atomic.Pointer[stretch]
	equations      *tableEquations
	index          int
}

// fractions are the numbers of a Cell besides its Scale.
type fractions struct {
	From, To *big.Rat
	Poly     []*big.Rat
	ratio    *big.Rat // the slope of L
}

// A stretch says that the place t in a level comes from (up·t - back)/down in a cell's source.
type stretch struct {
	up, back, down *big.Int
}

func newExactCell(f *fractions, s *stretch) *exactCell {
	c := new(exactCell)
	c.knownFractions.Store(f)
	c.knownStretch.Store(s)
	return c
}

func (c *exactCell) exact() *fractions {
	if c.knownFractions.Load() == nil {
		c.knownFractions.CompareAndSwap(nil, c.equations.fractions(c.index))
	}
	return c.knownFractions.Load()
}

func (c *exactCell) stretch() *stretch {
	if c.knownStretch.Load() == nil {
		up, back, down := c.equations.Stretch(c.index)
		c.knownStretch.CompareAndSwap(nil, &stretch{up, back, down})
	}
	return c.knownStretch.Load()
}

func (c *exactCell) length() *big.Rat {
	exact := c.exact()
	return sub(exact.To, exact.From)
}

// newStretch puts two fractions, up and back, over their least common denominator.
func newStretch(up, back *big.Rat) *stretch {
	common := new(big.Int).GCD(nil, nil, up.Denom(), back.Denom())
	down := new(big.Int).Mul(up.Denom(), common.Quo(back.Denom(), common))
	over := func(r *big.Rat) *big.Int {
		v := new(big.Int).Quo(down, r.Denom())
		return v.Mul(v, r.Num())
	}
	return &stretch{over(up), over(back), down}
}
