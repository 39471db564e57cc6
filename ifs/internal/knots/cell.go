package knots

import "math/big"

// A Cell is the step from the point (X, Y) to the next, and its vertical scaling factor.
type Cell struct {
	X, Y, Width, Rise, Scale *big.Rat
}

// Between returns the cell between two points.
func Between(from, to [2]*big.Rat, scale *big.Rat) Cell {
	return Cell{X: from[0], Y: from[1], Width: sub(to[0], from[0]), Rise: sub(to[1], from[1]), Scale: scale}
}

// Entries returns the rows of [A t] of the map (x, y) ↦ (ax + b, cx + dy + e) that takes the
// first and last points of a table to the ends of the cell.
func (cell Cell) Entries(first, last [2]*big.Rat) []*big.Rat {
	width, rise := sub(last[0], first[0]), sub(last[1], first[1])
	d := cell.Scale
	a := quo(cell.Width, width)
	c := quo(sub(cell.Rise, mul(d, rise)), width)
	b := sub(cell.X, mul(a, first[0]))
	e := sub(sub(cell.Y, mul(c, first[0])), mul(d, first[1]))
	return []*big.Rat{a, new(big.Rat), b, c, d, e}
}

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
