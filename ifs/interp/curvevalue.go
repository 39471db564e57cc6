package interp

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// reaching returns the map from the curve to a continuation that holds x.
func (c *Curve) reaching(x *big.Rat, q Query) (ifs.Map, error) {
	if c.triangular {
		word, _, err := c.xMaps().descend(x, q.Along, q.Side)
		if err != nil {
			return ifs.Map{}, err
		}
		return c.system.Continuation(word)
	}
	from, to, err := c.Domain(q.Along)
	if err != nil {
		return ifs.Map{}, err
	}
	if !holds(from, to, x, q.Side) {
		return ifs.Map{}, &DomainError{x, from, to}
	}
	return c.system.Continuation(q.Along.Prefix)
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
		// bisect integrates from the continuation's left end, and the integral is from the curve's own.
		var base Value
		base, err = c.bisect(m, c.xMaps().from, false, bits+1)
		for j := range base.Y {
			v.Y[j] = rat.Sub(v.Y[j], base.Y[j])
		}
	}
	v.Places = q.Places
	return v, err
}

// bisect starts from the image of the curve under m, and keeps taking the part of it that holds
// x, until that is small enough. For an integral it adds up the parts to the left.
func (c *Curve) bisect(m ifs.Map, x *big.Rat, fromLeft bool, bits float64) (Value, error) {
	maps := c.system.Len()
	values := c.system.Dim() - 1
	integrals := slices.Repeat([]*big.Rat{zero}, values)
	seen := map[string]ifs.Map{}
	for work := 0; work < maxWork>>8; {
		left, right := c.ends(m, 0, maps)
		y, exact := c.answer(m, x, left, right, bits)
		switch {
		case y != nil && c.integral:
			if x.Cmp(right[0]) == 0 {
				c.addIntegrals(integrals, m)
			}
			return Value{Y: integrals, Exact: exact}, nil
		case y != nil:
			return Value{Y: y, Exact: exact}, nil
		case c.triangular && !c.slope && !c.integral:
			position := rat.Quo(rat.Sub(x, left[0]), rat.Sub(right[0], left[0])).String()
			if earlier, repeats := seen[position]; repeats {
				if p, ok := periodicPoint(earlier, m); ok {
					return Value{Y: p[1:], Exact: true}, nil
				}
			}
			seen[position] = m
		}
		n := c.partHolding(m, x, fromLeft)
		if c.integral {
			for k := range maps {
				if isLeft := (k-n)*c.direction < 0; isLeft {
					c.addIntegrals(integrals, m.Compose(c.system.Map(k)))
				}
			}
		}
		m = m.Compose(c.system.Map(n))
		length := mapBitLen(m)/64 + 4 // in machine words
		work += length * length * values * values * 16
	}
	switch {
	case math.IsInf(bits, 1):
		return Value{}, errInexact
	case c.slope:
		return Value{}, fmt.Errorf("there is no derivative at x = %s: the slopes of chords do not settle there", brief(x))
	}
	return Value{}, errTooSlow
}

// periodicPoint returns the point that has the same position in two nested images of the curve.
// It comes from the fixed point of the maps that lead from the outer to the inner.
func periodicPoint(outer, inner ifs.Map) ([]*big.Rat, bool) {
	back, ok := outer.Inverse()
	if !ok {
		return nil, false
	}
	fixed, ok := back.Compose(inner).FixedPoint()
	if !ok {
		return nil, false
	}
	return apply(inner, fixed), true
}

// partHolding returns the map whose part of the image under m holds x.
func (c *Curve) partHolding(m ifs.Map, x *big.Rat, fromLeft bool) int {
	innerKnots := c.knots[1:c.system.Len()]
	n, _ := slices.BinarySearchFunc(innerKnots, x, func(knot []*big.Rat, x *big.Rat) int {
		// A knot at x itself counts as to its right if x is approached from the left.
		side := apply(m, knot)[0].Cmp(x)
		if side > 0 || side == 0 && fromLeft {
			return c.direction
		}
		return -c.direction
	})
	return n
}

// addIntegrals adds to each sum the integral of its value over an image of the curve.
func (c *Curve) addIntegrals(sums []*big.Rat, image ifs.Map) {
	left, right := c.ends(image, 0, c.system.Len())
	for j := range sums {
		sums[j] = rat.Add(sums[j], trapezoid(left, right, j+1))
		for k, area := range c.areas {
			overChord := rat.Mul(minor(image, j+1, k+1), area)
			sums[j] = rat.Add(sums[j], rat.Mul(overChord, rat.Int(c.direction)))
		}
	}
}

// answer returns the values at x if the image under m, whose ends are given, is small enough or
// has x at an end. Otherwise it returns nil.
func (c *Curve) answer(m ifs.Map, x *big.Rat, left, right []*big.Rat, bits float64) (y []*big.Rat, exact bool) {
	if c.slope {
		return c.commonSlopes(m, left, right, bits), math.IsInf(bits, 1)
	}
	for _, end := range [][]*big.Rat{left, right} {
		if end[0].Cmp(x) == 0 {
			return end[1:], true
		}
	}
	for j := 1; j < len(left); j++ {
		// This is the logarithm of a bound on how far value j varies over the image.
		variation := math.Inf(-1)
		for k, extent := range c.extents {
			variation = max(variation, log2(m.At(j, k))+math.Log2(extent*float64(len(c.extents))))
		}
		if c.integral {
			variation = max(variation, log2(left[j])) + 2 + log2(rat.Sub(right[0], left[0]))
		}
		if variation > -bits {
			return nil, false
		}
	}
	return left[1:], false
}

// commonSlopes returns the slopes of an image's chord, if the chords of its parts have the same
// to so many bits. Otherwise it returns nil.
func (c *Curve) commonSlopes(m ifs.Map, left, right []*big.Rat, bits float64) (slopes []*big.Rat) {
	slopeOf := func(p, q []*big.Rat, j int) *big.Rat { return rat.Quo(rat.Sub(q[j], p[j]), rat.Sub(q[0], p[0])) }
	for j := 1; j < len(left); j++ {
		slope := slopeOf(left, right, j)
		for n := range min(c.system.Len(), 64) {
			p, q := c.ends(m, n, n+1)
			gap := rat.Sub(slope, slopeOf(p, q, j))
			if gap.Sign() != 0 && log2(gap) > -bits-10 {
				return nil
			}
		}
		slopes = append(slopes, slope)
	}
	return slopes
}
