package collage

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A functionTarget is the function to be fitted, on one block. It is held as a series on each
// panel, which is the image of the domain under a word of cells. On a panel a fit is a polynomial
// plus a multiple of itself, so the two can be compared in closed form.
type functionTarget struct {
	*block
	ctx     context.Context
	options Options
	g       *checkedFunc
	weight  float64 // of the block in the squared norm
	panels  int     // how many equal parts matches samples, each by the Gauss rule
	zooms   []zoom
	root    panel
	missed  float64 // the squared norm of what the series leave out
}

type panel struct {
	from, width float64
	g           series
	parts       []panel // one for each cell, or none
}

// newFunctionTarget expands g on a block that is the given share of the interval.
func newFunctionTarget(ctx context.Context, g *checkedFunc, b *block, share float64, o Options) *functionTarget {
	c := &functionTarget{block: b, ctx: ctx, options: o, g: g, weight: share, zooms: b.zooms(), root: panel{width: 1}}
	c.panels = int(math.Ceil(share * minPanels))
	budget := max(int(share*maxPanels), 64, b.cells())
	size := 0.0
	for queue := []*panel{&c.root}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		coarse := p == &c.root || p.width*share*minPanels > 1
		rough := p.width*p.g.tail() > seriesTolerance*seriesTolerance*size && p.width > minWidth*b.slack
		divide := (coarse || rough) && budget >= b.cells()
		if !divide {
			c.missed += share * p.width * p.g.tail()
			continue
		}
		budget -= b.cells()
		p.parts = make([]panel, b.cells())
		for i := range p.parts {
			part := &p.parts[i]
			part.from = p.from + p.width*b.edges[i]
			part.width = p.width * b.width(i)
			part.g = seriesOf(c.at, part.from, part.from+part.width)
			size = max(size, part.g.square())
			queue = append(queue, part)
		}
	}
	c.gather(&c.root)
	return c
}

func (c *functionTarget) at(t float64) float64 { return c.g.at(c.x(t)) }

// gather replaces each divided panel's series by the better one from its parts.
func (c *functionTarget) gather(p *panel) []float64 {
	if p.parts != nil {
		p.g = joined(c.block, c.zooms, func(i int) []float64 { return c.gather(&p.parts[i]) })
	}
	return p.g[:]
}

// compare visits each undivided panel. It gives the series of u there, and the factor by which
// the panel scales u's remainder, which is the part that no series holds.
func (c *functionTarget) compare(u *solution, projection *series, visit func(cell int, p *panel, u *series, factor float64)) {
	var descend func(cell int, p *panel, s series, factor float64)
	descend = func(cell int, p *panel, s series, factor float64) {
		if p.parts == nil {
			s.add(factor, projection[:])
			visit(cell, p, &s, factor)
		}
		for i := range p.parts {
			part := c.zooms[i].restrict(&s)
			part.add(factor, u.polynomial(i))
			if p == &c.root {
				cell = i
			}
			descend(cell, &p.parts[i], part, factor*u.scale[i])
		}
	}
	descend(0, &c.root, series{}, 1)
}

func (c *functionTarget) matches(visit func(match)) {
	for n := range c.panels {
		for k, node := range gaussNodes {
			t := (float64(n) + node) / float64(c.panels)
			weight := c.weight * gaussWeights[k] / float64(c.panels)
			inDomain := c.at(t)
			for i := range c.cells() {
				visit(match{i, t, weight * c.width(i), c.at(c.edges[i] + t*c.width(i)), inDomain})
			}
		}
	}
}

func (c *functionTarget) estimate() ([]float64, error) {
	scale := matches(c.matches).regress(c.cells(), c.options.Degree+1)
	return capped(scale), c.g.err
}

func (c *functionTarget) collage(s *solution) (square, contraction float64, err error) {
	square = matches(c.matches).collageSquare(s)
	return square, c.contraction(s.scale), c.g.err
}

func (c *functionTarget) solve(scale []float64, method Method) (u *solution, err error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	m := newMoments(c.block, c.zooms, newSpace(scale, c.options))
	switch method {
	case Direct:
		u, err = m.solved(m.matrix(m.products), m.weighted(func(i int) series { return c.root.parts[i].g }))
	case Ritz:
		u, err = c.ritz(m)
	default:
		u, err = c.iterate(m)
	}
	if err != nil {
		return nil, err
	}
	projection := m.projection(u)
	remainder := m.remainder(u, &projection)
	remainderSquare := floats.Dot(remainder, remainder)
	u.squares = make([]float64, c.cells())
	c.compare(u, &projection, func(i int, p *panel, s *series, factor float64) {
		s.add(-1, p.g[:])
		u.squares[i] += c.weight * p.width * (s.square() + factor*factor*remainderSquare)
	})
	return u, nil
}

// iterate repeats u ← λ + Tu with the best λ. A step reads only the first terms of ū, so
// only those are kept. It starts at g, from where free polynomials need a single step.
func (c *functionTarget) iterate(m *moments) (*solution, error) {
	project, err := factorise(m.matrix(m.lambdaProducts))
	if err != nil {
		return nil, err
	}
	size := 0.0
	projection := c.root.g
	for _, p := range c.root.parts {
		size = max(size, math.Sqrt(p.g.square()))
	}
	for step := 1; step <= maxIterations; step++ {
		if err := c.ctx.Err(); err != nil {
			return nil, err
		}
		u := m.member(project(m.weighted(func(i int) series {
			s := c.root.parts[i].g
			s.add(-m.scale[i], projection[:])
			return s
		})))
		next := joined(c.block, c.zooms, func(i int) []float64 {
			s := m.onCell(i, u, &projection)
			return s[:m.terms]
		})
		if floats.Distance(next[:m.terms], projection[:m.terms], 2) <= settledChange*size {
			u.iterations = step
			return u, nil
		}
		projection = next
	}
	return nil, errUnsettled(maxIterations)
}

func (c *functionTarget) ritz(m *moments) (*solution, error) {
	products := m.matrix(func(u *solution) []float64 {
		projection := m.projection(u)
		sum := 0.0
		if c.ctx.Err() == nil {
			c.compare(u, &projection, func(_ int, p *panel, s *series, _ float64) { sum += p.width * floats.Dot(p.g[:], s[:]) })
		}
		return []float64{sum}
	})
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	basis := m.matrix(m.embedded)
	return m.solved(product(basis.T(), basis), products.RawRowView(0))
}
