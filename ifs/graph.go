package ifs

import (
	"math/big"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// Knots returns the N+1 points that the attractor interpolates, in the order of
// the maps, if it is the graph of a continuous function; and otherwise nil.
//
// A system is known for a graph when it has the form of Barnsley and Vince,
// "Fractal continuation", Definition 2.3: each map is (ax+e, cx+dy+f) with
// 0 < a < 1 and |d| < 1, and begins where the one before it ends.
func (s *System) Knots() [][2]*big.Rat {
	var knots [][2]*big.Rat
	if s.table != nil {
		for i := range s.Len() + 1 {
			knots = append(knots, s.table.Knot(i))
		}
	}
	for _, k := range s.knots {
		knots = append(knots, [2]*big.Rat{rat.Clone(k[0]), rat.Clone(k[1])})
	}
	return knots
}

// IsGraph reports whether Knots would return any.
func (s *System) IsGraph() bool { return s.knots != nil || s.table != nil }

func findKnots(maps []Map) [][2]*big.Rat {
	if maps[0].dim != 2 || !contractingTriangles(maps) {
		return nil
	}
	first, _ := maps[0].FixedPoint()
	last, _ := maps[len(maps)-1].FixedPoint()
	if first[0].Cmp(last[0]) == 0 {
		return nil
	}
	knots := [][2]*big.Rat{{first[0], first[1]}}
	for n, m := range maps {
		begin, end := m.applyExactly(first), m.applyExactly(last)
		if m.at(0, 0).Sign() <= 0 || begin[0].Cmp(knots[n][0]) != 0 || begin[1].Cmp(knots[n][1]) != 0 {
			return nil
		}
		knots = append(knots, [2]*big.Rat{end[0], end[1]})
	}
	return knots
}

// contractingTriangles reports whether every matrix is lower triangular with a
// diagonal below 1 in size. Such a system contracts in a metric that weighs each
// coordinate far above the next (Barnsley and Vince, Lemma 3.1).
func contractingTriangles(maps []Map) bool {
	for _, m := range maps {
		for i := range m.dim {
			if d := m.at(i, i); d.Num().CmpAbs(d.Denom()) >= 0 {
				return false
			}
			for j := i + 1; j < m.dim; j++ {
				if m.at(i, j).Sign() != 0 {
					return false
				}
			}
		}
	}
	return true
}
