package interp

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// A Curve is the attractor of affine maps in any dimension, each of which begins where the one
// before it ends, read as a function of its first coordinate. The maps need not be
// triangular (Barnsley and Vince, Example 3.8). It is immutable.
type Curve struct {
	system *ifs.System
	knots  [][]*big.Rat // from the first map's fixed point to the last's
	// direction is 1 if x rises along the curve, and -1 if it falls.
	direction int
	// triangular is set if the image's x depends on x alone.
	triangular bool
	extents    []float64 // of the attractor's box, on each axis
	// areas holds ∫ y dx for each value, less that under the chord. It is nil if they have no
	// closed form.
	areas []*big.Rat
	// At gives the derivative if slope is set, the integral if integral is, and otherwise y.
	slope, integral bool
}

// Joints returns the points at which each map's part of the attractor begins, and that at
// which the last ends; or nil if the parts are not joined end to end.
func Joints(system *ifs.System) [][]*big.Rat {
	first, hasFirst := system.Map(0).FixedPoint()
	last, hasLast := system.Map(system.Len() - 1).FixedPoint()
	box, sure := system.Bounds()
	if !hasFirst || !hasLast || !sure || system.Len() < 2 {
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
			q[i].Add(q[i], rat.Mul(m.At(i, j), v))
		}
	}
	return q
}

// NewCurve checks that the parts join, and that x moves one way along them.
func NewCurve(system *ifs.System) (*Curve, error) {
	c := &Curve{system: system, knots: Joints(system), triangular: isTriangular(system)}
	if c.knots == nil || system.Dim() < 2 {
		return nil, errors.New("the attractor is not a curve: each map must begin where the one before it ends")
	}
	c.direction = c.knots[system.Len()][0].Cmp(c.knots[0][0])
	box, _ := system.Bounds()
	for i := range system.Dim() {
		c.extents = append(c.extents, box.Max[i]-box.Min[i])
	}
	identity, _ := system.Continuation(nil) // the empty word has no faults
	if !c.isGraph(identity) {
		return nil, errors.New("the attractor is not the graph of a function: x turns back along it")
	}
	c.findAreas()
	return c, nil
}

// isGraph follows x along a few hundred vertices of an image of the curve.
func isTriangular(system *ifs.System) bool {
	for n := range system.Len() {
		for i := 1; i < system.Dim(); i++ {
			if system.Map(n).At(0, i).Sign() != 0 {
				return false
			}
		}
	}
	return true
}

// isGraph reports whether x moves one way along the image of the curve under m. For triangular
// maps the knots decide that. For others it looks at a few hundred points, and is no proof.
func (c *Curve) isGraph(m ifs.Map) bool {
	if c.direction == 0 {
		return false
	}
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
	for _, part := range parts {
		for n := range c.system.Len() {
			from := apply(part, c.knots[n])[0]
			to := apply(part, c.knots[n+1])[0]
			if to.Cmp(from) != c.direction {
				return false
			}
		}
	}
	return true
}

// trapezoid is ∫ y_j dx along a chord.
func trapezoid(p, q []*big.Rat, j int) *big.Rat {
	return rat.Quo(rat.Mul(rat.Sub(q[0], p[0]), rat.Add(p[j], q[j])), rat.Int(2))
}

// minor is the factor by which m turns area in the plane of x and y_k into that of x and y_j.
func minor(m ifs.Map, j, k int) *big.Rat {
	return rat.Sub(rat.Mul(m.At(0, 0), m.At(j, k)), rat.Mul(m.At(0, k), m.At(j, 0)))
}

// findAreas solves linear equations: the area over the whole chord is that of the polygon
// through the knots, plus the images of itself over the polygon's sides.
func (c *Curve) findAreas() {
	values := c.system.Dim() - 1
	if !c.triangular && values > 1 {
		return
	}
	rows := make([]map[int]*big.Rat, values)
	rest := make([]*big.Rat, values)
	for j := range values {
		rows[j] = map[int]*big.Rat{}
		rest[j] = rat.Sub(zero, trapezoid(c.knots[0], c.knots[c.system.Len()], j+1))
		for n := range c.system.Len() {
			rest[j] = rat.Add(rest[j], trapezoid(c.knots[n], c.knots[n+1], j+1))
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

// ends returns the images under m of two knots, the one with the lesser x first.
func (c *Curve) ends(m ifs.Map, first, last int) (left, right []*big.Rat) {
	left, right = apply(m, c.knots[first]), apply(m, c.knots[last])
	if c.direction < 0 {
		return right, left
	}
	return left, right
}

func (c *Curve) xMaps() xMaps {
	between := func(first, last int) (from, to *big.Rat) {
		if c.direction < 0 {
			first, last = last, first
		}
		return c.knots[first][0], c.knots[last][0]
	}
	from, to := between(0, c.system.Len())
	cell := func(letter int) (from, to *big.Rat) { return between(letter, letter+1) }
	return xMaps{from: from, to: to, letters: c.system.Len(), cell: cell}
}

// Domain implements Graph.
func (c *Curve) Domain(along ifs.Address) (from, to *big.Rat, err error) {
	if c.triangular {
		return c.xMaps().domain(along)
	}
	m, err := c.system.Continuation(along.Prefix)
	switch {
	case err != nil:
		return nil, nil, err
	case len(along.Period) > 0:
		return nil, nil, errors.New("the maps are not triangular, so only a finite word has a known domain")
	case len(along.Prefix) > 0 && !c.isGraph(m):
		word := along.Prefix.Text(c.system.Len())
		return nil, nil, fmt.Errorf("the continuation by %s is not the graph of a function: x turns back along it", word)
	}
	left, right := c.ends(m, 0, c.system.Len())
	return left[0], right[0], nil
}
