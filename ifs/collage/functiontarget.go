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
	panels  int     // the number of equal parts on which the method matches uses the Gauss rule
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
	ft := &functionTarget{block: b, ctx: ctx, options: o, g: g, weight: share, zooms: b.zooms(), root: panel{width: 1}}
	ft.panels = int(math.Ceil(share * minPanels))
	budget := max(int(share*maxPanels), 64, b.cells())
	size := 0.0
	for queue := []*panel{&ft.root}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		coarse := p == &ft.root || p.width*share*minPanels > 1
		rough := p.width*p.g.tail() > seriesTolerance*seriesTolerance*size && p.width > minWidth*b.slack
		divide := (coarse || rough) && budget >= b.cells()
		if !divide {
			ft.missed += share * p.width * p.g.tail()
			continue
		}
		budget -= b.cells()
		p.parts = make([]panel, b.cells())
		for i := range p.parts {
			part := &p.parts[i]
			part.from = p.from + p.width*b.edges[i]
			part.width = p.width * b.width(i)
			part.g = seriesOf(ft.at, part.from, part.from+part.width)
			size = max(size, part.g.square())
			queue = append(queue, part)
		}
	}
	ft.gather(&ft.root)
	return ft
}

func (ft *functionTarget) at(t float64) float64 { return ft.g.at(ft.x(t)) }

// gather replaces each divided panel's series by the better one from its parts.
func (ft *functionTarget) gather(p *panel) []float64 {
	if p.parts != nil {
		p.g = joined(ft.block, ft.zooms, func(i int) []float64 { return ft.gather(&p.parts[i]) })
	}
	return p.g[:]
}

// compare visits each undivided panel. It gives the series of u there, and the factor by which
// the panel scales u's remainder, which is the part that no series holds.
func (ft *functionTarget) compare(u *solution, projection *series, visit func(cell int, p *panel, u *series, factor float64)) {
	var descend func(cell int, p *panel, s series, factor float64)
	descend = func(cell int, p *panel, s series, factor float64) {
		if p.parts == nil {
			s.add(factor, projection[:])
			visit(cell, p, &s, factor)
		}
		for i := range p.parts {
			part := ft.zooms[i].restrict(&s)
			part.add(factor, u.polynomial(i))
			if p == &ft.root {
				cell = i
			}
			descend(cell, &p.parts[i], part, factor*u.scale[i])
		}
	}
	descend(0, &ft.root, series{}, 1)
}

func (ft *functionTarget) matches(visit func(match)) {
	for n := range ft.panels {
		for k, node := range gaussNodes {
			t := (float64(n) + node) / float64(ft.panels)
			weight := ft.weight * gaussWeights[k] / float64(ft.panels)
			inDomain := ft.at(t)
			for i := range ft.cells() {
				visit(match{i, t, weight * ft.width(i), ft.at(ft.edges[i] + t*ft.width(i)), inDomain})
			}
		}
	}
}

func (ft *functionTarget) estimate() ([]float64, error) {
	scale := matches(ft.matches).regress(ft.cells(), ft.options.Degree+1)
	return capped(scale), ft.g.err
}

func (ft *functionTarget) collage(s *solution) (square, contraction float64, err error) {
	square = matches(ft.matches).collageSquare(s)
	return square, ft.contraction(s.scale), ft.g.err
}

func (ft *functionTarget) solve(scale []float64, method Method) (u *solution, err error) {
	if err := ft.ctx.Err(); err != nil {
		return nil, err
	}
	m := newMoments(ft.block, ft.zooms, newSpace(scale, ft.options))
	switch method {
	case Direct:
		u, err = m.solved(m.matrix(m.products), m.weighted(func(i int) series { return ft.root.parts[i].g }))
	case Ritz:
		u, err = ft.ritz(m)
	default:
		u, err = ft.iterate(m)
	}
	if err != nil {
		return nil, err
	}
	projection := m.projection(u)
	remainder := m.remainder(u, &projection)
	remainderSquare := floats.Dot(remainder, remainder)
	u.squares = make([]float64, ft.cells())
	ft.compare(u, &projection, func(i int, p *panel, s *series, factor float64) {
		s.add(-1, p.g[:])
		u.squares[i] += ft.weight * p.width * (s.square() + factor*factor*remainderSquare)
	})
	return u, nil
}

// iterate repeats u ← λ + Tu with the best λ. A step reads only the first terms of ū, so
// only those are kept. It starts at g, from where free polynomials need a single step.
func (ft *functionTarget) iterate(m *moments) (*solution, error) {
	project, err := factorise(m.matrix(m.lambdaProducts))
	if err != nil {
		return nil, err
	}
	size := 0.0
	projection := ft.root.g
	for _, p := range ft.root.parts {
		size = max(size, math.Sqrt(p.g.square()))
	}
	for step := 1; step <= maxIterations; step++ {
		if err := ft.ctx.Err(); err != nil {
			return nil, err
		}
		u := m.member(project(m.weighted(func(i int) series {
			s := ft.root.parts[i].g
			s.add(-m.scale[i], projection[:])
			return s
		})))
		next := joined(ft.block, ft.zooms, func(i int) []float64 {
			s := m.onCell(i, u, &projection)
			return s[:m.terms]
		})
		if floats.Distance(next[:m.terms], projection[:m.terms], 2) <= settledChange*size {
			u.iterations = step
			return u, nil
		}
		projection = next
	}
	return nil, notSettled(maxIterations)
}

func (ft *functionTarget) ritz(m *moments) (*solution, error) {
	products := m.matrix(func(u *solution) []float64 {
		projection := m.projection(u)
		sum := 0.0
		if ft.ctx.Err() == nil {
			ft.compare(u, &projection, func(_ int, p *panel, s *series, _ float64) { sum += p.width * floats.Dot(p.g[:], s[:]) })
		}
		return []float64{sum}
	})
	if err := ft.ctx.Err(); err != nil {
		return nil, err
	}
	basis := m.matrix(m.embedded)
	return m.solved(product(basis.T(), basis), products.RawRowView(0))
}
