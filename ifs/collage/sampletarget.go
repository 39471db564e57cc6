package collage

import (
	"context"
	"errors"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	maxCorrections = 60 // steps of the iteration, each of which must halve the change
	pollEvery      = 256
)

// A sampleTarget is the samples of one block.
type sampleTarget struct {
	*block
	data
	ctx     context.Context
	options Options
	starts  []int // the index of each cell's first sample, and of the one after the last
	zooms   []zoom
	grams   [][]float64 // of each cell's Legendre polynomials, at its samples
	orbits  *gridOrbits // nil unless the samples lie on a grid
}

func newSampleTarget(ctx context.Context, d data, b *block, starts []int, o Options) *sampleTarget {
	t := &sampleTarget{block: b, data: d, ctx: ctx, options: o, starts: starts, zooms: b.zooms()}
	p := make([]float64, o.Degree+1)
	for i := range b.cells() {
		gram := make([]float64, len(p)*len(p))
		for n := starts[i]; n < starts[i+1]; n++ {
			legendre(p, t.positionInCell(i, n))
			addOuter(gram, 1, p)
		}
		t.grams = append(t.grams, gram)
	}
	if b.divisions != nil {
		first, end := starts[0], starts[b.cells()]
		b.grid = b.findGrid(d.x[first:end])
		t.orbits = newGridOrbits(b, d.x[first:end], d.y[first:end])
	}
	return t
}

// positionInCell returns the position of sample n in cell i.
func (t *sampleTarget) positionInCell(i, n int) float64 {
	return min(max((t.position(t.data.x[n])-t.edges[i])/t.width(i), 0), 1)
}

func (t *sampleTarget) matches(visit func(match)) {
	x, y := t.data.x, t.y
	first := max(sort.SearchFloat64s(x, t.from)-1, 0)
	for i := range t.cells() {
		j := first
		for n := t.starts[i]; n < t.starts[i+1]; n++ {
			at := t.positionInCell(i, n)
			source := t.block.x(at)
			if j+2 < len(x) && x[j+1] <= source {
				j = gallop(x, j, source)
			}
			share := (source - x[j]) / (x[j+1] - x[j])
			visit(match{i, at, 1 / float64(len(x)), y[n], y[j] + share*(y[j+1]-y[j])})
		}
	}
}

// gallop finds v among x, in time logarithmic in its distance from x[j].
func gallop(x []float64, j int, v float64) int {
	reach := 2
	for j+reach < len(x) && x[j+reach] <= v {
		reach *= 2
	}
	return j + cellAt(x[j:min(j+reach+1, len(x))], v)
}

func (t *sampleTarget) estimate() ([]float64, error) {
	return capped(matches(t.matches).regress(t.cells(), t.options.Degree+1)), t.ctx.Err()
}

func (t *sampleTarget) collage(s *solution) (square, contraction float64, err error) {
	return matches(t.matches).collageSquare(s), t.contraction(s.scale), t.ctx.Err()
}

// eachSample visits the samples until the context ends.
func (t *sampleTarget) eachSample(visit func(cell, n int)) error {
	for i := range t.cells() {
		for n := t.starts[i]; n < t.starts[i+1]; n++ {
			if n%pollEvery == 0 && t.ctx.Err() != nil {
				return t.ctx.Err()
			}
			visit(i, n)
		}
	}
	return nil
}

// residuals visits y - u at each sample.
func (t *sampleTarget) residuals(u *solution, visit func(cell int, at, residual float64)) error {
	if t.orbits != nil {
		t.orbits.residuals(u, visit)
		return t.ctx.Err()
	}
	return t.eachSample(func(i, n int) {
		fitted := t.value(t.position(t.data.x[n]), u)
		visit(i, t.positionInCell(i, n), t.y[n]-fitted)
	})
}

func (t *sampleTarget) solve(scale []float64, method Method) (u *solution, err error) {
	s := newSpace(scale, t.options)
	// Off a grid, each step would cost as much as the whole direct solution.
	iterative := method == Iterative && t.orbits != nil
	if iterative {
		u, err = t.iterate(s)
	}
	if !iterative || errors.Is(err, errSparse) {
		u, err = t.direct(s, method == Ritz)
	}
	if err != nil {
		return nil, err
	}
	u.squares = make([]float64, t.cells())
	return u, t.residuals(u, func(i int, _, r float64) { u.squares[i] += r * r / float64(len(t.y)) })
}

var errSparse = errors.New("the samples are too sparse for the iteration")

// iterate projects the residual at the samples onto the λ, and adds the collage fit of
// that projection. One step would do if sums over the samples were integrals.
func (t *sampleTarget) iterate(s space) (*solution, error) {
	project, err := factorise(s.matrix(func(u *solution) []float64 {
		products := make([]float64, len(u.lambda))
		for k := range products {
			i, j := k/s.terms, k%s.terms
			products[k] = floats.Dot(t.grams[i][j*s.terms:(j+1)*s.terms], u.polynomial(i))
		}
		return s.againstBasis(products)
	}))
	if err != nil {
		return nil, err
	}
	m := newMoments(t.block, t.zooms, s)
	fit, err := factorise(m.matrix(m.products))
	if err != nil {
		return nil, err
	}
	size := floats.Norm(t.y[t.starts[0]:t.starts[t.cells()]], math.Inf(1))
	alpha := make([]float64, s.unknowns())
	p := make([]float64, s.terms)
	last := math.Inf(1)
	for step := range maxCorrections {
		u := s.member(alpha)
		products := make([]float64, t.cells()*s.terms)
		err := t.residuals(u, func(i int, at, r float64) {
			legendre(p, at)
			for k, v := range p {
				products[i*s.terms+k] += r * v
			}
		})
		if err != nil {
			return nil, err
		}
		projection := s.member(project(s.againstBasis(products)))
		change := floats.Norm(projection.lambda, math.Inf(1))
		// Rounding may stop the change from halving a little before it is negligible.
		if change <= settledChange/100*size || change > last/2 && change <= settledChange*size {
			u.iterations = step
			return u, nil
		}
		if !(change <= last/2) {
			break
		}
		last = change
		floats.Add(alpha, fit(m.lambdaProducts(projection)))
	}
	return nil, errSparse
}

// direct makes the residual orthogonal to the φ or, for the Ritz fit, to the fractal
// functions ψ that they generate. It keeps sums only, whatever the number of samples.
func (t *sampleTarget) direct(s space, ritz bool) (*solution, error) {
	a := mat.NewDense(s.unknowns(), s.unknowns(), nil)
	b := make([]float64, s.unknowns())
	own := make([]float64, t.cells()*s.terms)
	all := make([]float64, t.cells()*s.terms)
	p := make([]float64, s.terms)
	add := func(row []float64, i int, at, weight float64) {
		legendre(p, at)
		for k, v := range p {
			row[i*s.terms+k] += weight * v
		}
	}
	err := t.eachSample(func(i, n int) {
		clear(all)
		t.orbit(t.position(t.data.x[n]), s.scale, func(i int, at, weight float64) { add(all, i, at, weight) })
		psi := s.againstBasis(all)
		test := psi
		if !ritz {
			clear(own)
			add(own, i, t.positionInCell(i, n), 1)
			test = s.againstBasis(own)
		}
		for j, v := range test {
			if v != 0 {
				floats.AddScaled(a.RawRowView(j), v, psi)
				b[j] += v * t.y[n]
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return s.solved(a, b)
}
