package collage

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	epsilon = 0x1p-52
	// minWidth is the least width of a cell, in units of the rounding of x.
	minWidth = 1024
)

// A mesh is a partition of the interval into cells.
type mesh struct {
	layout Layout
	edges  []float64
	shares []*big.Rat // of the edges; nil for given knots
	scale  []float64  // one for each cell; nil if they are to be chosen
}

func newMesh(a, b float64, o Options, layout Layout) (*mesh, error) {
	m := &mesh{layout: layout, edges: slices.Clone(o.Knots)}
	if len(o.Scale) > 0 {
		m.scale = slices.Repeat(o.Scale, o.Cells/len(o.Scale))
	}
	option := "knots"
	if len(o.Knots) == 0 {
		option = "cells"
		for i := range o.Cells + 1 {
			m.shares = append(m.shares, big.NewRat(int64(i), int64(o.Cells)))
			m.edges = append(m.edges, pointAtShare(a, b, m.shares[i]))
		}
	}
	slack := rounding(a, b)
	first, last := m.edges[0], m.edges[o.Cells]
	if !(math.Abs(first-a) <= slack && math.Abs(last-b) <= slack) {
		return nil, refuse("knots", "cells from %v to %v do not partition the interval; start the knots at %v and end them at %v",
			first, last, a, b)
	}
	m.edges[0], m.edges[o.Cells] = a, b
	for i, to := range m.edges[1:] {
		from := m.edges[i]
		if option == "knots" && !(to > from) {
			return nil, refuse(option, "the cells do not partition the interval, since knot %v follows %v; list the knots in rising order",
				to, from)
		}
		if to-from < minWidth*slack {
			return nil, refuse(option, "cell %d, from %v to %v, is too narrow for floating point; use wider cells, or move x nearer to 0",
				i+1, from, to)
		}
	}
	return m, nil
}

// pointAtShare returns the point a share of the way from a to b, rounded once.
func pointAtShare(a, b float64, share *big.Rat) float64 {
	from := new(big.Rat).SetFloat64(a)
	x := new(big.Rat).SetFloat64(b)
	v, _ := x.Add(from, x.Mul(share, x.Sub(x, from))).Float64()
	return v
}

// rounding bounds the error that a few operations leave in a point between a and b.
func rounding(a, b float64) float64 { return 2 * epsilon * max(math.Abs(a), math.Abs(b)) }

func (m *mesh) cells() int { return len(m.edges) - 1 }

// cellsPerBlock is the number of cells in a domain.
func (m *mesh) cellsPerBlock() int {
	if m.layout == Pairs {
		return 2
	}
	return m.cells()
}

// blocks returns the domains, as yet without functions.
func (m *mesh) blocks() []*block {
	var blocks []*block
	slack := rounding(m.edges[0], m.edges[m.cells()])
	for i := 0; i < m.cells(); i += m.cellsPerBlock() {
		blocks = append(blocks, newBlock(m.edges[i:i+m.cellsPerBlock()+1], slack))
	}
	return blocks
}

// refined halves the cells that hold most of the squared error, or returns nil if there
// is no room in any. Paired cells are halved together. It adds at most the given number
// of cells, and at least an eighth more if it can, which bounds the number of rounds.
func (m *mesh) refined(squares []float64, most int, room func(from, to float64) bool) *mesh {
	n := m.cells()
	step := 1
	if m.layout == Pairs {
		step = 2
	}
	a, b := m.edges[0], m.edges[n]
	middles, shares := make([]float64, n), make([]*big.Rat, n)
	tight := make([]bool, n)
	for i := range n {
		from, to := m.edges[i], m.edges[i+1]
		middles[i] = (from + to) / 2
		if m.shares != nil {
			shares[i] = new(big.Rat).Add(m.shares[i], m.shares[i+1])
			middles[i] = pointAtShare(a, b, shares[i].Mul(shares[i], big.NewRat(1, 2)))
		}
		tight[i] = to-from < 2*minWidth*rounding(a, b) || !room(from, middles[i]) || !room(middles[i], to)
	}
	weight := func(i int) float64 { return floats.Sum(squares[i : i+step]) }
	var worst []int
	total := 0.0
	for i := 0; i < n; i += step {
		if !slices.Contains(tight[i:i+step], true) {
			worst = append(worst, i)
			total += weight(i)
		}
	}
	slices.SortStableFunc(worst, func(i, j int) int { return cmp.Compare(weight(j), weight(i)) })
	halve := make([]bool, n)
	added, taken := 0, 0.0
	for _, i := range worst {
		enough := added > 0 && taken >= total/2 && added >= n/8
		if enough || added+step > most {
			break
		}
		halve[i], halve[i+step-1] = true, true
		added, taken = added+step, taken+weight(i)
	}
	if added == 0 {
		return nil
	}
	return &mesh{
		layout: m.layout,
		edges:  spliced(m.edges, middles, halve),
		shares: spliced(m.shares, shares, halve),
		scale:  spliced(m.scale, m.scale, halve),
	}
}

// spliced puts extra[i] after old[i] wherever i is marked.
func spliced[T any](old, extra []T, marked []bool) []T {
	var all []T
	for i, v := range old {
		all = append(all, v)
		if i < len(marked) && marked[i] {
			all = append(all, extra[i])
		}
	}
	return all
}
