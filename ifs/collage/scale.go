package collage

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An estimated factor beyond maxChosen would hardly contract, if at all, and is replaced by cappedScale.
const (
	maxChosen   = 0.999
	cappedScale = 0.95
)

// A match is a weighted point of a cell, with the target's value there and at the point of
// the domain that it is a copy of.
type match struct {
	cell                 int
	at, weight           float64
	value, valueInDomain float64
}

// matches visits a target's matches, and may be called again.
type matches func(visit func(match))

// regress returns the factors that, with free polynomials, make the collage error least.
// The polynomials are removed in a pass of their own, since for a smooth target they are
// nearly all of it.
func (all matches) regress(cells, terms int) []float64 {
	type sums struct {
		gram []float64
		// value and domain become the polynomials nearest to the target on the cell and on its domain.
		value, domain series
		// cross and square are the sums of products of what those leave. whole is the square on
		// the domain with its polynomial, to tell what is left from rounding.
		cross, square, whole float64
	}
	cell := make([]sums, cells)
	for i := range cell {
		cell[i].gram = make([]float64, terms*terms)
	}
	p := make([]float64, terms)
	all(func(m match) {
		c := &cell[m.cell]
		legendre(p, m.at)
		addOuter(c.gram, m.weight, p)
		c.value.add(m.weight*m.value, p)
		c.domain.add(m.weight*m.valueInDomain, p)
	})
	for i := range cell {
		c := &cell[i]
		solve, err := factorise(mat.NewDense(terms, terms, c.gram))
		if err != nil {
			c.whole = math.Inf(1) // leaves the factor at 0
			continue
		}
		copy(c.value[:], solve(c.value[:terms]))
		copy(c.domain[:], solve(c.domain[:terms]))
	}
	all(func(m match) {
		c := &cell[m.cell]
		rest := m.valueInDomain - valueOf(c.domain[:terms], m.at)
		c.cross += m.weight * rest * (m.value - valueOf(c.value[:terms], m.at))
		c.square += m.weight * rest * rest
		c.whole += m.weight * m.valueInDomain * m.valueInDomain
	})
	scale := make([]float64, cells)
	for i, c := range cell {
		if c.square > 1e-24*c.whole && math.Abs(c.cross) > 1e-12*c.square {
			scale[i] = c.cross / c.square
		}
	}
	return scale
}

func addOuter(gram []float64, weight float64, p []float64) {
	for j, a := range p {
		for k, b := range p {
			gram[j*len(p)+k] += weight * a * b
		}
	}
}

// collageSquare is the squared distance between the target and its collage.
func (all matches) collageSquare(s *solution) (sum float64) {
	all(func(m match) {
		d := m.value - valueOf(s.polynomial(m.cell), m.at) - s.scale[m.cell]*m.valueInDomain
		sum += m.weight * d * d
	})
	return sum
}

func capped(scale []float64) []float64 {
	for i, s := range scale {
		if !(math.Abs(s) <= maxChosen) {
			scale[i] = math.Copysign(cappedScale, s)
		}
	}
	return scale
}

// choose fits a target with the best of the estimated factors, their halves and zeros.
// The estimate lessens the collage error, which only bounds the true one.
func choose(t target, method Method) (*solution, error) {
	estimate, err := t.estimate()
	if err != nil {
		return nil, err
	}
	best, err := t.solve(make([]float64, len(estimate)), method)
	if err != nil || floats.Norm(estimate, 1) == 0 {
		return best, err
	}
	for _, share := range []float64{1, 0.5} {
		s, err := t.solve(floats.ScaleTo(make([]float64, len(estimate)), share, estimate), method)
		if _, refused := errors.AsType[*OptionError](err); refused {
			continue
		}
		if err != nil {
			return nil, err
		}
		if floats.Sum(s.squares) < floats.Sum(best.squares) {
			best = s
		}
	}
	return best, nil
}
