package pcf

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

const (
	// The iteration stops when no conductance moves by more than settledChange, and gives up
	// after maxRounds, or sooner where rounds × vertices³ would pass maxWork.
	settledChange = 2e-15
	maxRounds     = 20000
	maxWork       = 4e10
	// negligible is the share of the greatest conductance below which one is taken to be
	// on its way to zero.
	negligible = 1e-10
	// A network is reduced exactly only up to so many vertices, and so many bits in
	// its longest number times its vertices outside V_0.
	maxExactVertices = 100
	maxExactBits     = 2048
)

// reduce puts a copy of a network on V_0 in each cell, with its conductances divided
// by the cell's resistance. It returns the equivalent network on V_0, which is the
// Schur complement, and the potential on V_1 for a unit potential at each point of V_0.
// Diagonals are ignored. Star-mesh steps never subtract, so they lose no precision.
func (s *Set) reduce(conductance [][]float64, resistances []float64) (reduced, potential [][]float64) {
	n := len(s.vertices)
	v := s.boundarySize
	c := floatZeros(n, n)
	for i, cell := range s.cells {
		for k, p := range cell {
			for l, q := range cell {
				c[p][q] += conductance[k][l] / resistances[i]
			}
		}
	}
	// Each inner vertex is removed in turn, and its star of edges becomes a mesh on its neighbours.
	// Its row keeps the share that each neighbour has in its potential.
	for p := n - 1; p >= v; p-- {
		star, total := c[p][:p], 0.0
		for _, w := range star {
			total += w
		}
		for q := range star {
			star[q] /= total
		}
		for q := range star {
			if w := c[q][p]; w != 0 {
				for r, share := range star {
					c[q][r] += w * share
				}
			}
		}
	}
	potential = floatZeros(n, v)
	for p := range v {
		potential[p][p], c[p][p] = 1, 0
		reduced = append(reduced, c[p][:v])
	}
	for p := v; p < n; p++ {
		for q, share := range c[p][:p] {
			for k := range v {
				potential[p][k] += share * potential[q][k]
			}
		}
	}
	return reduced, potential
}

// reduceExactly is reduce for a Laplacian whose rows sum to exactly zero. It returns
// nil if that would take too long.
func (s *Set) reduceExactly(laplacian matrix, resistances []*big.Rat) (reduced, potential matrix) {
	n := len(s.vertices)
	v := s.boundarySize
	bits := slices.Max(mapSlice(slices.Concat(slices.Concat(laplacian...), resistances),
		func(a *big.Rat) int { return a.Num().BitLen() + a.Denom().BitLen() }))
	if n > maxExactVertices || (n-v)*bits > maxExactBits {
		return nil, nil
	}
	h := zeros(n, n)
	for i, cell := range s.cells {
		weight := new(big.Rat).Inv(resistances[i])
		for k, p := range cell {
			for l, q := range cell {
				rat.AddProduct(h[p][q], laplacian[k][l], weight)
			}
		}
	}
	// No current leaves an inner vertex, which gives its potential from those on V_0.
	equations := mapSlice(h[v:], func(row []*big.Rat) []*big.Rat {
		return slices.Concat(row[v:], mapSlice(row[:v], rat.Neg))
	})
	inner, ok := solve(equations)
	if !ok {
		return nil, nil
	}
	potential = append(identity(v), inner...)
	reduced = zeros(v, v)
	for k := range v {
		for l := range v {
			reduced[k][l] = dot(h[k], column(potential, l))
		}
	}
	return reduced, potential
}

// findLaplacian finds a network that reduce only scales, with 1 for its least conductance.
// It starts from the complete graph, and so keeps every symmetry of the set.
func (s *Set) findLaplacian(resistances []float64) ([][]float64, error) {
	c := floatZeros(s.boundarySize, s.boundarySize)
	for k := range c {
		for l := range k {
			c[k][l], c[l][k] = 1, 1
		}
	}
	for range int(min(maxRounds, maxWork/math.Pow(float64(len(s.vertices)), 3))) {
		next, _ := s.reduce(c, resistances)
		top := greatest(next)
		now := greatest(c)
		change := 0.0
		for k := range c {
			for l := range k {
				// Going only part of the way damps the cycle of a map that swaps two edges.
				step := next[k][l]/top - c[k][l]/now
				c[k][l] = c[k][l]/now + 0.75*step
				c[l][k] = c[k][l]
				change = max(change, math.Abs(step))
			}
		}
		if change <= settledChange {
			return prune(c)
		}
	}
	return nil, errors.New("the search for a Laplacian does not settle with these resistances; try others, or give the Laplacian too")
}

// prune drops the negligible conductances, and scales the least of the others to 1.
func prune(c [][]float64) ([][]float64, error) {
	least := slices.Min(slices.DeleteFunc(slices.Concat(c...), func(w float64) bool { return w < negligible }))
	for _, row := range c {
		for l, w := range row {
			if w < negligible {
				row[l] = 0
			} else {
				row[l] = w / least
			}
		}
	}
	if unreached(c) >= 0 {
		return nil, errors.New("no harmonic structure was found with these resistances: the network falls apart as it is refined; " +
			"try resistances that are more nearly equal")
	}
	return c, nil
}

func greatest(rows [][]float64) float64 { return slices.Max(mapSlice(rows, slices.Max)) }

// fromConductances makes a Laplacian of the entries below the diagonal, in place.
func fromConductances(m matrix) matrix {
	for k := range m {
		for l := range k {
			m[l][k].Set(m[k][l])
		}
	}
	for k, row := range m {
		row[k].Sub(row[k], sum(row))
	}
	return m
}
