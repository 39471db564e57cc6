package collage

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// How finely a function is looked at, over the whole interval.
const (
	minPanels = 64      // so that narrow features are seen
	maxPanels = 1 << 14 // for a rough function
	probes    = 4096    // for MaxError
	resolved  = 1e-13   // the share of a function that its series may leave out
)

// Function fits g on the interval from a to b. Errors are root mean squares over the
// interval. The function must be finite there, ends included.
func Function(ctx context.Context, g func(float64) float64, a, b float64, o Options) (*Fit, error) {
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if err := checkInterval(a, b); err != nil {
		return nil, err
	}
	if g == nil {
		return nil, refuse("data", "the function is nil; give one to fit")
	}
	given := &formula{name: "the function", f: g}
	probe := func(j, n int) float64 { return min(a+(b-a)*float64(j)/float64(n), b) }
	for j := range minPanels + 1 {
		given.at(probe(j, minPanels))
	}
	p := &problem{Options: o, a: a, b: b, targets: func(_ *mesh, blocks []*block) ([]target, error) {
		var targets []target
		for _, block := range blocks {
			targets = append(targets, newCurve(ctx, given, block, (block.to-block.from)/(b-a), o))
		}
		return targets, given.err
	}}
	f, t, err := p.fit(ctx)
	if err != nil {
		return nil, err
	}
	f.MaxError = math.Abs(given.at(b) - f.At(b))
	for _, c := range f.Cells {
		// An odd count keeps the points off the dyadic ones, where u is not typical.
		n := max(probes/len(f.Cells), 8) | 1
		for j := range n {
			x := c.From + (c.To-c.From)*float64(j)/float64(n)
			f.MaxError = max(f.MaxError, math.Abs(given.at(x)-f.At(x)))
		}
	}
	if given.err != nil {
		return nil, given.err
	}
	missed := 0.0
	for _, c := range t.targets {
		missed += c.(*curve).missed
	}
	if missed = math.Sqrt(missed); missed > f.Error/100+100*t.noise() {
		f.Warnings = append(f.Warnings, fmt.Sprintf("the function is too rough to integrate well, so the errors are uncertain by about %.2g; fit samples of it instead", missed))
	}
	return f, nil
}

// A curve is a function on one block, as series on the images of the domain under words
// of cells. On each of those a fit is a polynomial plus a multiple of itself.
type curve struct {
	*block
	ctx     context.Context
	options Options
	g       *formula
	weight  float64 // of the block in the squared norm
	panels  int     // for matches
	zooms   []zoom
	root    panel
	missed  float64 // the squared norm of what the series leave out
}

type panel struct {
	from, width float64
	g           series
	parts       []panel // one for each cell, or none
}

// newCurve expands g on a block that is the given share of the interval.
func newCurve(ctx context.Context, g *formula, b *block, share float64, o Options) *curve {
	c := &curve{block: b, ctx: ctx, options: o, g: g, weight: share, zooms: b.zooms(), root: panel{width: 1}}
	c.panels = int(math.Ceil(share * minPanels))
	budget, size := max(int(share*maxPanels), 64, b.cells()), 0.0
	for queue := []*panel{&c.root}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		coarse := p == &c.root || p.width*share*minPanels > 1
		rough := p.width*p.g.tail() > resolved*resolved*size && p.width > minWidth*b.slack
		if !coarse && !rough || budget < b.cells() {
			c.missed += share * p.width * p.g.tail()
			continue
		}
		budget -= b.cells()
		p.parts = make([]panel, b.cells())
		for i := range p.parts {
			part := &p.parts[i]
			part.from, part.width = p.from+p.width*b.edges[i], p.width*b.width(i)
			part.g = seriesOf(c.at, part.from, part.from+part.width)
			size, queue = max(size, part.g.square()), append(queue, part)
		}
	}
	c.gather(&c.root)
	return c
}

func (c *curve) at(t float64) float64 { return c.g.at(c.x(t)) }

// gather replaces each divided panel's series by the better one from its parts.
func (c *curve) gather(p *panel) []float64 {
	if p.parts != nil {
		p.g = joined(c.block, c.zooms, func(i int) []float64 { return c.gather(&p.parts[i]) })
	}
	return p.g[:]
}

// compare visits each undivided panel with the series of u there, and the factor of its rest.
func (c *curve) compare(u *solution, whole *series, visit func(cell int, p *panel, u *series, factor float64)) {
	var descend func(cell int, p *panel, s series, factor float64)
	descend = func(cell int, p *panel, s series, factor float64) {
		if p.parts == nil {
			s.add(factor, whole[:])
			visit(cell, p, &s, factor)
		}
		for i := range p.parts {
			part := c.zooms[i].in(&s)
			part.add(factor, u.polynomial(i))
			if p == &c.root {
				cell = i
			}
			descend(cell, &p.parts[i], part, factor*u.scale[i])
		}
	}
	descend(0, &c.root, series{}, 1)
}

func (c *curve) matches(visit func(match)) {
	for n := range c.panels {
		for k, node := range gaussNodes {
			t := (float64(n) + node) / float64(c.panels)
			weight, inDomain := c.weight*gaussWeights[k]/float64(c.panels), c.at(t)
			for i := range c.cells() {
				visit(match{i, t, weight * c.width(i), c.at(c.edges[i] + t*c.width(i)), inDomain})
			}
		}
	}
}

func (c *curve) estimate() ([]float64, error) {
	scale := matches(c.matches).regress(c.cells(), c.options.Degree+1)
	return capped(scale), c.g.err
}

func (c *curve) collage(s *solution) (square, contraction float64, err error) {
	square = matches(c.matches).collageSquare(s)
	return square, c.contraction(s.scale), c.g.err
}

func (c *curve) solve(scale []float64, method Method) (u *solution, err error) {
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
	whole := m.whole(u)
	rest := m.rest(u, &whole)
	restSquare := floats.Dot(rest, rest)
	u.squares = make([]float64, c.cells())
	c.compare(u, &whole, func(i int, p *panel, s *series, factor float64) {
		s.add(-1, p.g[:])
		u.squares[i] += c.weight * p.width * (s.square() + factor*factor*restSquare)
	})
	return u, nil
}

// iterate repeats u ← λ + Tu with the best λ. A step reads only the first terms of ū, so
// only those are kept. It starts at g, from where free polynomials need a single step.
func (c *curve) iterate(m *moments) (*solution, error) {
	project, err := invert(m.matrix(m.lambdaProducts))
	if err != nil {
		return nil, err
	}
	size, whole := 0.0, c.root.g
	for _, p := range c.root.parts {
		size = max(size, math.Sqrt(p.g.square()))
	}
	for step := 1; step <= maxIterations; step++ {
		if err := c.ctx.Err(); err != nil {
			return nil, err
		}
		u := m.member(project(m.weighted(func(i int) series {
			s := c.root.parts[i].g
			s.add(-m.scale[i], whole[:])
			return s
		})))
		next := joined(c.block, c.zooms, func(i int) []float64 {
			s := m.onCell(i, u, &whole)
			return s[:m.terms]
		})
		if floats.Distance(next[:m.terms], whole[:m.terms], 2) <= settled*size {
			u.iterations = step
			return u, nil
		}
		whole = next
	}
	return nil, unsettled(maxIterations)
}

func (c *curve) ritz(m *moments) (*solution, error) {
	products := m.matrix(func(u *solution) []float64 {
		whole, sum := m.whole(u), 0.0
		if c.ctx.Err() == nil {
			c.compare(u, &whole, func(_ int, p *panel, s *series, _ float64) { sum += p.width * floats.Dot(p.g[:], s[:]) })
		}
		return []float64{sum}
	})
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	basis := m.matrix(m.embedded)
	return m.solved(product(basis.T(), basis), products.RawRowView(0))
}
