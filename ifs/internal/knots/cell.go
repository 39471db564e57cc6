package knots

import (
	"math/big"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// A Cell is the step from the point (X, Y) to the next, and its vertical scaling factor.
type Cell struct {
	X, Y, Width, Rise, Scale *big.Rat
}

// Between returns the cell between two points.
func Between(from, to [2]*big.Rat, scale *big.Rat) Cell {
	return Cell{X: from[0], Y: from[1], Width: rat.Sub(to[0], from[0]), Rise: rat.Sub(to[1], from[1]), Scale: scale}
}

// Entries returns the rows of [A t] of the map (x, y) ↦ (ax + b, cx + dy + e) that takes the
// first and last points of a table to the ends of the cell.
func (cell Cell) Entries(first, last [2]*big.Rat) []*big.Rat {
	width := rat.Sub(last[0], first[0])
	rise := rat.Sub(last[1], first[1])
	d := cell.Scale
	a := rat.Quo(cell.Width, width)
	c := rat.Quo(rat.Sub(cell.Rise, rat.Mul(d, rise)), width)
	b := rat.Sub(cell.X, rat.Mul(a, first[0]))
	e := rat.Sub(rat.Sub(cell.Y, rat.Mul(c, first[0])), rat.Mul(d, first[1]))
	return []*big.Rat{a, new(big.Rat), b, c, d, e}
}
