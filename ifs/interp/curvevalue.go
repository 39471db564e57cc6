package interp

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// reaching returns the map from the curve to a continuation that holds x.
func (c *Curve) reaching(x *big.Rat, q Query) (ifs.Map, error) {
	word := q.Along.Prefix
	from, to, err := c.Domain(q.Along)
	switch {
	case err != nil:
	case c.triangular:
		word, _, err = c.line().descend(x, q.Along, q.Side)
	case x.Cmp(from) < 0 || x.Cmp(to) > 0 || q.Side == Left && x.Cmp(from) == 0 || q.Side == Right && x.Cmp(to) == 0:
		err = &DomainError{x, from, to}
	}
	if err != nil {
		return ifs.Map{}, err
	}
	return c.system.Continuation(word)
}

// At implements Graph, by bisecting the address of x.
func (c *Curve) At(x *big.Rat, q Query) (Value, error) {
	bits, err := q.bits()
	if err != nil {
		return Value{}, err
	}
	m, err := c.reaching(x, q)
	if err != nil {
		return Value{}, err
	}
	v, err := c.bisect(m, x, q.Side == Left, bits)
	if err == nil && c.integral {
		var base Value
		base, err = c.bisect(m, c.line().from, false, bits+1)
		for j := range base.Y {
			v.Y[j] = sub(v.Y[j], base.Y[j])
		}
	}
	v.Places = q.Places
	return v, err
}

// bisect narrows an image of the curve round x. For an integral it sums what it passes.
func (c *Curve) bisect(m ifs.Map, x *big.Rat, fromLeft bool, bits float64) (Value, error) {
	maps, values := c.system.Len(), c.system.Dim()-1
	passed := slices.Repeat([]*big.Rat{zero}, values)
	pass := func(part ifs.Map) {
		left, right := c.span(part, 0, maps)
		for j := 0; c.integral && j < values; j++ {
			passed[j] = add(passed[j], trapezoid(left, right, j+1))
			for k, area := range c.areas {
				passed[j] = add(passed[j], mul(mul(minor(part, j+1, k+1), area), whole(c.sense)))
			}
		}
	}
	seen := map[string]ifs.Map{}
	for work := 0; work < maxWork>>8; {
		left, right := c.span(m, 0, maps)
		if y, exact := c.settled(m, x, left, right, bits); y != nil {
			if c.integral && x.Cmp(right[0]) == 0 {
				pass(m)
			}
			return Value{Y: map[bool][]*big.Rat{true: passed, false: y}[c.integral], Exact: exact}, nil
		}
		if c.triangular && !c.slope && !c.integral {
			// Once the place within the part repeats, the point is the fixed point of the maps between.
			place := quo(sub(x, left[0]), sub(right[0], left[0])).String()
			if back, ok := seen[place].Inverse(); ok && seen[place].Dim() > 0 {
				if p, ok := back.Compose(m).FixedPoint(); ok {
					return Value{Y: apply(m, p)[1:], Exact: true}, nil
				}
			}
			seen[place] = m
		}
		n, _ := slices.BinarySearchFunc(c.knots[1:maps], x, func(knot []*big.Rat, x *big.Rat) int {
			if order := apply(m, knot)[0].Cmp(x); order != 0 {
				return order * c.sense
			}
			return map[bool]int{true: 1, false: -1}[fromLeft] * c.sense
		})
		for k := 0; c.integral && k < maps; k++ {
			if (k-n)*c.sense < 0 {
				pass(m.Compose(c.system.Map(k)))
			}
		}
		m = m.Compose(c.system.Map(n))
		words := lengthOf(m)/64 + 4
		work += words * words * values * values * 16
	}
	switch {
	case math.IsInf(bits, 1):
		return Value{}, errInexact
	case c.slope:
		return Value{}, fmt.Errorf("there is no derivative at x = %s: the slopes of chords do not settle there", brief(x))
	}
	return Value{}, errTooSlow
}

// settled returns the values at x once a part is small enough, or has x at an end. For a
// slope, the chords of all its own parts must agree.
func (c *Curve) settled(m ifs.Map, x *big.Rat, left, right []*big.Rat, bits float64) (y []*big.Rat, exact bool) {
	if c.slope {
		for j := 1; j < len(left); j++ {
			y = append(y, quo(sub(right[j], left[j]), sub(right[0], left[0])))
			for n := range min(c.system.Len(), 64) {
				p, q := c.span(m, n, n+1)
				if gap := sub(y[j-1], quo(sub(q[j], p[j]), sub(q[0], p[0]))); gap.Sign() != 0 && log2(gap) > -bits-10 {
					return nil, false
				}
			}
		}
		return y, math.IsInf(bits, 1)
	}
	for _, end := range [][]*big.Rat{left, right} {
		if end[0].Cmp(x) == 0 {
			return end[1:], true
		}
	}
	for j := 1; j < len(left); j++ {
		height := math.Inf(-1)
		for k, reach := range c.reach {
			height = max(height, log2(m.At(j, k))+math.Log2(reach*float64(len(c.reach))))
		}
		if c.integral {
			height = max(height, log2(left[j])) + 2 + log2(sub(right[0], left[0]))
		}
		if height > -bits {
			return nil, false
		}
	}
	return left[1:], false
}
