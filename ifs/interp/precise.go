package interp

import (
	"math"
	"math/big"
	"slices"
)

const (
	// formulaCost is about how many products a short formula takes, to any precision.
	formulaCost = 256
	// A formula of over longFormula operations is too slow to use at each step of an address.
	longFormula = 200
)

// precise evaluates the function and its jets to within 2^-bits.
func (f *Function) precise(level int, t *big.Rat, left bool, bits float64) ([]*big.Rat, error) {
	reach := smallest
	for _, r := range f.size {
		reach = max(reach, r.Size())
	}
	// Errors in the lower jets feed the higher ones, so those go further.
	bits = (max(bits+math.Log2(reach), 0) + 4) * (1 + float64(f.order)/2)
	working := uint(bits-math.Log2(1-f.steepest)) + 48
	if l := &f.levels[level]; f.source != nil && l.cells[0].operations() > longFormula {
		x := l.at(t)
		y, err := f.source.Value(working+64, func(name string) (*big.Rat, error) { return map[string]*big.Rat{"x": x}[name], nil })
		return []*big.Rat{y}, err
	}
	// The address alone is cheap, so a refusal comes before any of the arithmetic.
	steps, o := 0, f.orbit(level, t, left)
	for gained, work := 0.0, 0; gained < bits; steps++ {
		c := o.advance()
		words := max(o.q.BitLen(), int(working))/64 + 1
		if work += words * words * (1 + len(c.jets)*formulaCost); steps == maxSteps || work > maxWork {
			return nil, errTooSlow
		}
		gained -= math.Log2(f.shrink(c))
	}
	o = f.orbit(level, t, left)
	if f.order == 0 && f.every(isPolynomial) {
		return []*big.Rat{o.sum(steps, working)}, nil
	}
	path := make([]step, steps)
	for i := range path {
		path[i].cell = o.advance()
		path[i].t = shorten(new(big.Rat).SetFrac(&o.p, &o.q), working)
	}
	y := make([]*big.Rat, f.order+1)
	for k := range y {
		y[k] = new(big.Rat).SetFloat64(middle(f.size[k]))
	}
	for _, s := range slices.Backward(path) {
		var err error
		if y, err = f.apply(s, y, working); err != nil {
			return nil, err
		}
	}
	return y, nil
}

func (c *cell) operations() int {
	steps, _ := c.program.Steps()
	return len(steps)
}

// sum adds up the series that polynomial equations give. It is in floating point, since reducing
// long fractions would take nearly all the time, and each term has only the bits that count.
func (o *orbit) sum(steps int, bits uint) *big.Rat {
	total, weight := new(big.Float).SetPrec(bits), big.NewFloat(1)
	for i := 0; i < steps && weight.Sign() != 0; i++ {
		c, needed := o.advance(), uint(max(64, int(bits)+min(weight.MantExp(nil), 0)))
		rounded := func(n *big.Int) *big.Float { return new(big.Float).SetPrec(needed).SetInt(n) }
		times := func(x *big.Float, r *big.Rat) *big.Float {
			product := new(big.Float).SetPrec(needed).Mul(x, new(big.Float).SetInt(r.Num()))
			return product.Quo(product, new(big.Float).SetInt(r.Denom()))
		}
		t, power := rounded(&o.p), new(big.Float).SetPrec(needed).Set(weight)
		t.Quo(t, rounded(&o.q))
		for k, v := range c.exact().Poly {
			if k > 0 {
				power.Mul(power, t)
			}
			total.Add(total, times(power, v))
		}
		weight = times(weight, c.Scale)
	}
	y, _ := total.Rat(nil)
	return y
}
