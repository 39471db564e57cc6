package interp

import (
	"math"
	"math/big"
)

const (
	// formulaCost is about how many products a short formula takes, to any precision.
	formulaCost = 256
	// A formula of over longFormula operations is too slow to use at each step of an address.
	longFormula = 200
)

// preciseValue evaluates the function and its jets to within 2^-bits.
func (f *Function) preciseValue(level int, t *big.Rat, fromLeft bool, bits float64) ([]*big.Rat, error) {
	size := smallest
	for _, r := range f.ranges {
		size = max(size, r.Size())
	}
	// The address must narrow the function's whole range by so many bits. Errors in the lower
	// jets feed the higher ones, so a derivative needs more.
	needed := (max(bits+math.Log2(size), 0) + 4) * (1 + float64(f.order)/2)
	working := uint(needed-math.Log2(1-f.maxYSlope)) + 48
	if l := &f.levels[level]; f.closedForm != nil && l.cells[0].operations() > longFormula {
		return f.closedFormAt(l.x(t), working+64)
	}
	// The address alone is cheap, so it is followed once to refuse before any of the arithmetic.
	steps, err := f.orbit(level, t, fromLeft).stepsToGain(needed, working)
	if err != nil {
		return nil, err
	}
	o := f.orbit(level, t, fromLeft)
	if f.order == 0 && f.every(isPolynomial) {
		return []*big.Rat{o.sum(steps, working)}, nil
	}
	path := make([]step, steps)
	for i := range path {
		path[i].cell = o.advance()
		path[i].t = shorten(new(big.Rat).SetFrac(&o.p, &o.q), working)
	}
	// Any start within the ranges will do.
	y := make([]*big.Rat, f.order+1)
	for k := range y {
		y[k] = new(big.Rat).SetFloat64(middle(f.ranges[k]))
	}
	return f.applyPath(path, y, working)
}

func (f *Function) closedFormAt(x *big.Rat, bits uint) ([]*big.Rat, error) {
	names := map[string]*big.Rat{"x": x}
	y, err := f.closedForm.Value(bits, func(name string) (*big.Rat, error) { return names[name], nil })
	return []*big.Rat{y}, err
}

// stepsToGain counts the steps that shrink an error by so many bits. It fails if they would be
// too much work at the working precision.
func (o *orbit) stepsToGain(bits float64, working uint) (steps int, err error) {
	work := 0
	for gained := 0.0; gained < bits; steps++ {
		c := o.advance()
		length := max(o.q.BitLen(), int(working))/64 + 1 // in machine words
		work += length * length * (1 + len(c.jets)*formulaCost)
		if steps == maxSteps || work > maxWork {
			return 0, errTooSlow
		}
		gained -= math.Log2(o.f.errorGain(c))
	}
	return steps, nil
}

func (c *cell) operations() int {
	steps, _ := c.program.Steps()
	return len(steps)
}

// sum adds up the series that polynomial equations give. It is in floating point, since reducing
// long fractions would take nearly all the time, and each term has only the bits that count.
func (o *orbit) sum(steps int, bits uint) *big.Rat {
	total := new(big.Float).SetPrec(bits)
	weight := big.NewFloat(1)
	for i := 0; i < steps && weight.Sign() != 0; i++ {
		c := o.advance()
		needed := uint(max(64, int(bits)+min(weight.MantExp(nil), 0)))
		rounded := func(n *big.Int) *big.Float { return new(big.Float).SetPrec(needed).SetInt(n) }
		times := func(x *big.Float, r *big.Rat) *big.Float {
			product := new(big.Float).SetPrec(needed).Mul(x, new(big.Float).SetInt(r.Num()))
			return product.Quo(product, new(big.Float).SetInt(r.Denom()))
		}
		t := rounded(&o.p)
		power := new(big.Float).SetPrec(needed).Set(weight)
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
