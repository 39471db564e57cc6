package collage

import (
	"math"
	"sort"
)

const (
	maxDenominator   = 1 << 24 // of a point that is followed exactly
	maxMagnification = 1 << 20 // of a cell through which points are followed exactly
	maxOrbit         = 1 << 16 // steps
)

// A block is a domain with its cells: an ordinary, global system. It is rescaled so that a
// position t runs from 0 to 1 across it.
type block struct {
	from, to float64
	edges    []float64 // of the cells, as positions
	slack    float64   // how far rounding may have moved a position
	// If every cell is some [k/m, (k+1)/m), the cells take any grid j/q into itself, and orbits
	// are followed in integers. divisions then has each m and offsets each k; otherwise both are nil.
	divisions, offsets []int64
	grid               int64 // a q on whose grid all the samples lie, or 0
}

func newBlock(edges []float64, slack float64) *block {
	b := &block{from: edges[0], to: edges[len(edges)-1]}
	b.slack = slack/(b.to-b.from) + epsilon
	for _, x := range edges {
		b.edges = append(b.edges, b.position(x))
	}
	exact := []float64{0}
	for i := range b.cells() {
		m := math.Round(1 / b.width(i))
		k := math.Round(b.edges[i] * m)
		if m > maxMagnification || k/m != exact[i] || math.Abs((k+1)/m-b.edges[i+1]) > b.slack {
			b.divisions, b.offsets = nil, nil
			return b
		}
		b.divisions = append(b.divisions, int64(m))
		b.offsets = append(b.offsets, int64(k))
		exact = append(exact, (k+1)/m)
	}
	b.edges = exact
	return b
}

func (b *block) cells() int                 { return len(b.edges) - 1 }
func (b *block) width(i int) float64        { return b.edges[i+1] - b.edges[i] }
func (b *block) position(x float64) float64 { return min(max((x-b.from)/(b.to-b.from), 0), 1) }
func (b *block) x(t float64) float64        { return min(b.from+t*(b.to-b.from), b.to) }

// cellAt finds t among edges. Cells are closed on the left, and the last on both sides.
func cellAt(edges []float64, t float64) int {
	if i := int(t * float64(len(edges)-1)); i >= 0 && i < len(edges)-1 && edges[i] <= t && t < edges[i+1] {
		return i // the usual case of equal cells on [0, 1]
	}
	return sort.Search(len(edges)-2, func(i int) bool { return edges[i+1] > t })
}

// contraction is the norm of T in L².
func (b *block) contraction(scale []float64) float64 {
	sum := 0.0
	for i, s := range scale {
		sum += b.width(i) * s * s
	}
	return math.Sqrt(sum)
}

// onGrid returns the p for which t is p/q but for rounding, if there is one.
func (b *block) onGrid(t float64, q int64) (int64, bool) {
	p := math.Round(t * float64(q))
	return int64(p), q > 0 && math.Abs(p/float64(q)-t) <= b.slack
}

// denominator returns that of the first convergent that is t but for rounding, or 0.
func (b *block) denominator(t float64) int64 {
	before, q := 0.0, 1.0
	for rest := t; q <= maxDenominator; {
		if _, ok := b.onGrid(t, int64(q)); ok {
			return int64(q)
		}
		rest = 1 / (rest - math.Floor(rest))
		before, q = q, math.Floor(rest)*q+before
	}
	return 0
}

// step returns the cell of p/q, and the numerator of the point that it is a copy of.
func (b *block) step(p, q int64) (int, int64) {
	i := cellAt(b.edges, float64(p)/float64(q))
	return i, b.divisions[i]*p - b.offsets[i]*q
}

// orbit visits the terms of u(t) = Σ weight·λ_cell(at).
//
// Each step magnifies the rounding of t, and u may be far from smooth, so a t that rounds
// from a simple fraction is followed as that fraction.
func (b *block) orbit(t float64, scale []float64, visit func(cell int, at, weight float64)) {
	if b.divisions != nil {
		q := b.grid
		if _, ok := b.onGrid(t, q); !ok {
			q = b.denominator(t)
		}
		if p, ok := b.onGrid(t, q); ok {
			b.exactOrbit(p, q, scale, visit)
			return
		}
	}
	weight, slack := 1.0, b.slack
	for n := 0; n < maxOrbit && math.Abs(weight) > epsilon/4; n++ {
		if last := b.cells() - 1; t >= 1-slack {
			visit(last, 1, weight/(1-scale[last]))
			return
		}
		i := cellAt(b.edges, t+slack)
		if t <= b.edges[i]+slack {
			visit(i, 0, weight)
			visit(0, 0, weight*scale[i]/(1-scale[0]))
			return
		}
		t, slack = (t-b.edges[i])/b.width(i), (slack+epsilon)/b.width(i)
		visit(i, t, weight)
		weight *= scale[i]
	}
}

// exactOrbit finds a cycle by Brent's method, and sums its geometric series in one more lap.
func (b *block) exactOrbit(p, q int64, scale []float64, visit func(cell int, at, weight float64)) {
	weight, lap := 1.0, 1.0
	// mark is the point that the orbit is compared with, and lap the product of the factors since
	// then. The mark moves on at each power of two.
	mark, closing := p, false
	for n := 1; n <= maxOrbit && math.Abs(weight) > epsilon/4; n++ {
		var i int
		i, p = b.step(p, q)
		visit(i, float64(p)/float64(q), weight)
		weight, lap = weight*scale[i], lap*scale[i]
		switch {
		case p == mark && closing:
			return
		case p == mark:
			weight /= 1 - lap
			closing = true
		case !closing && n&(n-1) == 0:
			mark, lap = p, 1
		}
	}
}

// value evaluates u at t.
func (b *block) value(t float64, s *solution) (u float64) {
	b.orbit(t, s.scale, func(i int, at, weight float64) { u += weight * valueOf(s.polynomial(i), at) })
	return u
}
