package interp

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// A Curve is the attractor of affine maps in any dimension, each of which begins where the one
// before it ends, read as a function of its first coordinate. The maps need not be
// triangular (Barnsley and Vince, Example 3.8). It is immutable.
type Curve struct {
	system *ifs.System
	knots  [][]*big.Rat // from the first map's fixed point to the last's
	// sense is 1 if x rises along the curve, and -1 if it falls.
	sense      int
	triangular bool
	reach      []float64 // of the attractor from its first knot, on each axis
	// areas holds ∫ y dx for each value, less that under the chord.
	areas []*big.Rat
	// slope and integral say which of the three this curve's values are.
	slope, integral bool
}

// Joints returns the points at which each map's piece of the attractor begins, and that at
// which the last ends; or nil if the pieces are not joined end to end.
func Joints(system *ifs.System) [][]*big.Rat {
	first, ok := system.Map(0).FixedPoint()
	last, other := system.Map(system.Len() - 1).FixedPoint()
	box, sure := system.Bounds()
	if !ok || !other || !sure || system.Len() < 2 {
		return nil
	}
	knots := [][]*big.Rat{first}
	if system.IsGraph() {
		for _, knot := range system.Knots()[1:] {
			knots = append(knots, knot[:])
		}
		return knots
	}
	for n := range system.Len() {
		for i, v := range apply(system.Map(n), first) {
			if !within(v, knots[n][i], 1e-40, box.Max[i]-box.Min[i]) {
				return nil
			}
		}
		knots = append(knots, apply(system.Map(n), last))
	}
	return knots
}

func apply(m ifs.Map, p []*big.Rat) []*big.Rat {
	q := make([]*big.Rat, len(p))
	for i := range q {
		q[i] = m.At(i, len(p))
		for j, v := range p {
			q[i].Add(q[i], mul(m.At(i, j), v))
		}
	}
	return q
}

// NewCurve checks that the pieces join, and that x moves one way along them.
func NewCurve(system *ifs.System) (*Curve, error) {
	c := &Curve{system: system, knots: Joints(system), triangular: true}
	if c.knots == nil || system.Dim() < 2 {
		return nil, errors.New("the attractor is not a curve: each map must begin where the one before it ends")
	}
	c.sense = c.knots[system.Len()][0].Cmp(c.knots[0][0])
	box, _ := system.Bounds()
	for i := range system.Dim() {
		c.reach = append(c.reach, box.Max[i]-box.Min[i])
		for n := 0; i > 0 && n < system.Len(); n++ {
			c.triangular = c.triangular && system.Map(n).At(0, i).Sign() == 0
		}
	}
	if whole, _ := system.Continuation(nil); !c.isGraph(whole) {
		return nil, errors.New("the attractor is not the graph of a function: x turns back along it")
	}
	c.findAreas()
	return c, nil
}

// isGraph follows x along a few hundred vertices of an image of the curve.
func (c *Curve) isGraph(m ifs.Map) bool {
	parts := []ifs.Map{m}
	for !c.triangular && len(parts)*c.system.Len() <= 128 {
		var next []ifs.Map
		for _, part := range parts {
			for n := range c.system.Len() {
				next = append(next, part.Compose(c.system.Map(n)))
			}
		}
		parts = next
	}
	return c.sense != 0 && !slices.ContainsFunc(parts, func(part ifs.Map) bool {
		for n := range c.system.Len() {
			if apply(part, c.knots[n+1])[0].Cmp(apply(part, c.knots[n])[0]) != c.sense {
				return true
			}
		}
		return false
	})
}

// trapezoid is ∫ y_j dx along a chord.
func trapezoid(p, q []*big.Rat, j int) *big.Rat {
	return quo(mul(sub(q[0], p[0]), add(p[j], q[j])), whole(2))
}

// minor is the factor by which m turns area in the plane of x and y_k into that of x and y_j.
func minor(m ifs.Map, j, k int) *big.Rat {
	return sub(mul(m.At(0, 0), m.At(j, k)), mul(m.At(0, k), m.At(j, 0)))
}

func (c *Curve) findAreas() {
	values := c.system.Dim() - 1
	if !c.triangular && values > 1 {
		return
	}
	rows, rest := make([]map[int]*big.Rat, values), make([]*big.Rat, values)
	for j := range values {
		rows[j], rest[j] = map[int]*big.Rat{}, sub(zero, trapezoid(c.knots[0], c.knots[c.system.Len()], j+1))
		for n := range c.system.Len() {
			rest[j] = add(rest[j], trapezoid(c.knots[n], c.knots[n+1], j+1))
			for k := range values {
				accumulate(rows[j], k, minor(c.system.Map(n), j+1, k+1))
			}
		}
	}
	c.areas = solveSparse(rows, rest)
}

// Letters implements Graph.
func (c *Curve) Letters() int { return c.system.Len() }

// Slopes returns the first derivative, as the limit of the slopes of chords.
func (c *Curve) Slopes(order int) (Graph, error) {
	if order != 1 {
		return nil, errors.New("higher derivatives are known only for maps (L(x), F(x, y)) with one value")
	}
	d := *c
	d.slope = true
	return slopes{c, []Graph{c, &d}}, nil
}

// Integral returns the integral from the left end.
func (c *Curve) Integral() (Graph, error) {
	if c.areas == nil {
		return nil, errors.New("the integral has a closed form only if x depends on x alone, or there is one value")
	}
	d := *c
	d.integral = true
	return &d, nil
}

// span returns the ends of an image of the curve, left first.
func (c *Curve) span(m ifs.Map, first, last int) (left, right []*big.Rat) {
	left, right = apply(m, c.knots[first]), apply(m, c.knots[last])
	if c.sense < 0 {
		return right, left
	}
	return left, right
}

func (c *Curve) line() line {
	ends := func(first, last int) (from, to *big.Rat) {
		if c.sense < 0 {
			first, last = last, first
		}
		return c.knots[first][0], c.knots[last][0]
	}
	from, to := ends(0, c.system.Len())
	return line{from, to, c.system.Len(), func(n int) (from, to *big.Rat) { return ends(n, n+1) }}
}

// Domain implements Graph.
func (c *Curve) Domain(along ifs.Address) (from, to *big.Rat, err error) {
	if c.triangular {
		return c.line().domain(along)
	}
	m, err := c.system.Continuation(along.Prefix)
	switch {
	case err != nil:
		return nil, nil, err
	case len(along.Period) > 0:
		return nil, nil, errors.New("the maps are not triangular, so only a finite word has a known domain")
	case len(along.Prefix) > 0 && !c.isGraph(m):
		return nil, nil, fmt.Errorf("the continuation by %s is not the graph of a function: x turns back along it", along.Prefix.Text(c.system.Len()))
	}
	left, right := c.span(m, 0, c.system.Len())
	return left[0], right[0], nil
}
