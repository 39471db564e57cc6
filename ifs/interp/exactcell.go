package interp

import (
	"math/big"
	"sync/atomic"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// An exactCell holds the exact numbers of a cell. Those of a long table are worked out when
// they are first needed, by any goroutine; all others are there from the start.
type exactCell struct {
	knownFractions atomic.Pointer[fractions]
	knownPullback  atomic.Pointer[pullback]
	equations      *tableEquations
	index          int
}

// fractions are the numbers of a Cell besides its Scale.
type fractions struct {
	From, To *big.Rat
	Poly     []*big.Rat
	ratio    *big.Rat // the slope of L
}

// A pullback says that the position t in a level comes from (up·t - back)/down in a cell's source.
type pullback struct {
	up, back, down *big.Int
}

func newExactCell(f *fractions, s *pullback) *exactCell {
	c := new(exactCell)
	c.knownFractions.Store(f)
	c.knownPullback.Store(s)
	return c
}

func (c *exactCell) exact() *fractions {
	if c.knownFractions.Load() == nil {
		c.knownFractions.CompareAndSwap(nil, c.equations.fractions(c.index))
	}
	return c.knownFractions.Load()
}

func (c *exactCell) pullback() *pullback {
	if c.knownPullback.Load() == nil {
		up, back, down := c.equations.Pullback(c.index)
		c.knownPullback.CompareAndSwap(nil, &pullback{up, back, down})
	}
	return c.knownPullback.Load()
}

func (c *exactCell) length() *big.Rat {
	exact := c.exact()
	return rat.Sub(exact.To, exact.From)
}

// newPullback puts two fractions, up and back, over their least common denominator.
func newPullback(up, back *big.Rat) *pullback {
	common := new(big.Int).GCD(nil, nil, up.Denom(), back.Denom())
	down := new(big.Int).Mul(up.Denom(), common.Quo(back.Denom(), common))
	over := func(r *big.Rat) *big.Int {
		v := new(big.Int).Quo(down, r.Denom())
		return v.Mul(v, r.Num())
	}
	return &pullback{over(up), over(back), down}
}
