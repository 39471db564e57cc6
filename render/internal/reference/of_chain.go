package reference

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs"
)

// negligible is the share of the steps of a chaos game below which a map is never chosen.
const negligible = 1e-12

// A Chain is a chaos game in the plane in which each choice of map depends on the one before.
type Chain struct {
	Maps    []ifs.Map
	Weights []float64
	// Chaos[i][j], unless Chaos is nil, multiplies the weight of map j after map i.
	Chaos [][]float64
	// Opacity, unless nil, is how much a point counts after each map.
	Opacity []float64
}

// OfChain is the points that a chain plots. After the first, there is a node for each map that is
// ever chosen: the points which that map has just placed.
func OfChain(c Chain) (*System, error) {
	next, err := c.transitions()
	if err != nil {
		return nil, err
	}
	shares := longRun(next, c.Weights)
	var chosen []int // node i+1 is that of map chosen[i]
	for n, share := range shares {
		if share >= negligible {
			chosen = append(chosen, n)
		}
	}
	s := newSystem(2, 1+len(chosen))
	for i, n := range chosen {
		shown := shares[n]
		if c.Opacity != nil {
			shown *= c.Opacity[n]
		}
		if shown > 0 {
			s.add(0, edge{source: i + 1, move: triangular(1, 0, 1, 0, 0), weight: shown, label: n})
		}
		move := s.rounded(c.Maps[n])
		for j, before := range chosen {
			if flow := shares[before] * next.At(before, n); flow > 0 {
				s.add(i+1, edge{source: j + 1, move: move, weight: flow, label: n})
			}
		}
	}
	if slices.ContainsFunc(s.nodes, func(n node) bool { return n.edges == nil }) {
		return nil, errors.New("the chaos game plots nothing, or has a map that is all but never reached")
	}
	s.contracts = !slices.ContainsFunc(chosen, func(n int) bool { return c.Maps[n].Stretches()[0] >= 1 })
	return s.normalise(), nil
}

// transitions returns the chance that map j follows map i, in row i and column j.
func (c Chain) transitions() (*mat.Dense, error) {
	next := mat.NewDense(len(c.Maps), len(c.Maps), nil)
	for i := range c.Maps {
		row := next.RawRowView(i)
		copy(row, c.Weights)
		if c.Chaos != nil {
			floats.Mul(row, c.Chaos[i])
		}
		if floats.Sum(row) == 0 {
			return nil, errors.New("no map may follow one of the maps")
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	return next, nil
}

// longRun returns each map's share of the steps of a game whose first choice is by the weights.
// It takes 2^24 steps of (I + P)/2, which has the same limit as the mean of the powers of P, and
// has one even if the chain is periodic.
func longRun(next *mat.Dense, weights []float64) []float64 {
	power := mat.DenseCopyOf(next)
	for i := range weights {
		power.Set(i, i, power.At(i, i)+1)
	}
	power.Scale(0.5, power)
	for range 24 {
		power.Mul(power, power)
	}
	shares := make([]float64, len(weights))
	for i, weight := range weights {
		floats.AddScaled(shares, weight, power.RawRowView(i))
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}
