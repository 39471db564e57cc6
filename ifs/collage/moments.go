package collage

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func (b *block) zooms() []zoom {
	zooms := make([]zoom, b.cells())
	for i := range zooms {
		zooms[i] = newZoom(b.edges[i], b.edges[i+1])
	}
	return zooms
}

// moments integrates the members of a space in closed form, so that their roughness costs
// no accuracy. A member u is its series ū on the domain plus a remainder r that is orthogonal
// to every series. On cell i it is therefore λ_i + S_i·ū, plus S_i·r.
type moments struct {
	*block
	space
	zooms    []zoom
	transfer zoom // transfer[k][j] is term k of T applied to polynomial j, and is 0 for j > k
}

func newMoments(b *block, zooms []zoom, s space) *moments {
	m := &moments{block: b, space: s, zooms: zooms}
	for i, f := range s.scale {
		for k := range m.transfer {
			m.transfer[k].add(b.width(i)*f, zooms[i][k][:])
		}
	}
	return m
}

// joined returns the series on the domain of a function with the given series on each cell.
func joined(b *block, zooms []zoom, cell func(i int) []float64) (s series) {
	for i := range zooms {
		part := zooms[i].extend(cell(i))
		s.add(b.width(i), part[:])
	}
	return s
}

// projection returns ū, from the triangular system ū = λ̄ + transfer·ū.
func (m *moments) projection(u *solution) series {
	s := joined(m.block, m.zooms, u.polynomial)
	for k := range s {
		s[k] = (s[k] + floats.Dot(m.transfer[k][:k], s[:k])) / (1 - m.transfer[k][k])
	}
	return s
}

// weighted returns the products with φ of a function with the given series on each cell.
func (m *moments) weighted(cell func(i int) series) []float64 {
	products := make([]float64, m.cells()*m.terms)
	for i := range m.cells() {
		s := cell(i)
		floats.ScaleTo(products[i*m.terms:(i+1)*m.terms], m.width(i), s[:m.terms])
	}
	return m.againstBasis(products)
}

// onCell returns the series on cell i of λ + Tv.
func (m *moments) onCell(i int, u *solution, v *series) (s series) {
	s.add(1, u.polynomial(i))
	s.add(m.scale[i], v[:])
	return s
}

// lambdaProducts returns (λ, φ).
func (m *moments) lambdaProducts(u *solution) []float64 {
	return m.weighted(func(i int) series { return m.onCell(i, u, &series{}) })
}

// products returns (u, φ).
func (m *moments) products(u *solution) []float64 {
	projection := m.projection(u)
	return m.weighted(func(i int) series { return m.onCell(i, u, &projection) })
}

// remainder returns a vector, linear in u, with the norm of r. It solves
// ‖r‖² = ‖λ + Tū - ū‖² + c²‖r‖², which has no cancellation when r is small.
func (m *moments) remainder(u *solution, projection *series) []float64 {
	c := m.contraction(m.scale)
	out := make([]float64, 0, m.cells()*seriesTerms)
	for i := range m.cells() {
		s := m.onCell(i, u, projection)
		part := m.zooms[i].restrict(projection)
		s.add(-1, part[:])
		floats.Scale(math.Sqrt(m.width(i)/((1-c)*(1+c))), s[:])
		out = append(out, s[:]...)
	}
	return out
}

// embedded returns a vector, linear in u, with the norm of u.
func (m *moments) embedded(u *solution) []float64 {
	projection := m.projection(u)
	return slices.Concat(projection[:], m.remainder(u, &projection))
}
