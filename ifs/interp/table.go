package interp

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/knots"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// This file has the short cuts for the function through a long table. Each gives what the
// general code would, to the last bit, but leaves a cell's fractions until they are needed.

// tableEquations give the exact numbers of any cell of a long table.
type tableEquations struct {
	*knots.Table
	poly func(n int) []*big.Rat
}

func (t *tableEquations) fractions(n int) *fractions {
	return &fractions{From: t.X(n), To: t.X(n + 1), Poly: t.poly(n), ratio: t.Exact(t.Entries()[0], n)}
}

// function makes the function of the equations, given each cell's Scale and its Poly rounded.
func (t *tableEquations) function(scale func(n int) *big.Rat, poly func(n int) []float64) (*Function, error) {
	count := t.Len()
	from := t.X(0)
	l := level{from: from, width: rat.Sub(t.X(count), from), cells: make([]cell, count), starts: t.Starts()}
	l.floatFrom = rat.Float(l.from)
	l.floatWidth = rat.Float(l.width)
	exact, cellOf := make([]exactCell, count), make([]int, count)
	for n, width := range t.Widths() {
		exact[n].equations = t
		exact[n].index = n
		cellOf[n] = n
		c := &l.cells[n]
		*c = cell{Scale: scale(n), exactCell: &exact[n], xSlope: width, poly: poly(n)}
		if n > 0 && c.Scale == l.cells[n-1].Scale {
			c.scale = l.cells[n-1].scale
		} else {
			c.scale = rat.Float(c.Scale)
		}
		c.ySlope = math.Abs(c.scale)
	}
	f := &Function{levels: []level{l}, cellOf: cellOf}
	if err := f.findRanges(); err != nil {
		return nil, err
	}
	return f, nil
}

// tableQuantity makes a quantity of f, which must be affine in a cell's numbers and in its Poly,
// constant + slope·t.
func tableQuantity(table *knots.Table, f func(c knots.Cell, constant, slope *big.Rat) *big.Rat) knots.Quantity {
	first, last := table.Knot(0), table.Knot(table.Len())
	rise := rat.Sub(last[1], first[1])
	return table.Quantities(func(c knots.Cell) []*big.Rat {
		constant := rat.Sub(c.Y, rat.Mul(c.Scale, first[1]))
		slope := rat.Sub(c.Rise, rat.Mul(c.Scale, rise))
		return []*big.Rat{f(c, constant, slope)}
	})[0]
}

func constantTerm(_ knots.Cell, constant, _ *big.Rat) *big.Rat { return constant }

// ofTable is OfMaps for all the maps of a long table.
func ofTable(table *knots.Table) (*Function, error) {
	constant := tableQuantity(table, constantTerm)
	slope := tableQuantity(table, func(_ knots.Cell, _, slope *big.Rat) *big.Rat { return slope })
	equations := &tableEquations{table, func(n int) []*big.Rat {
		return []*big.Rat{table.Exact(constant, n), table.Exact(slope, n)}
	}}
	rounded := table.Round(constant, slope)
	f, err := equations.function(table.Scale, func(n int) []float64 { return rounded[2*n:][:2:2] })
	if err != nil {
		return nil, err
	}
	if err := f.check(); err != nil {
		return nil, err
	}
	f.table = table
	return f, nil
}

// tableAntiderivative is Antiderivative for the function through a long table.
func tableAntiderivative(table *knots.Table) (*Function, error) {
	half := big.NewRat(1, 2)
	share, factor := table.Entries()[0], table.Entries()[4] // the diagonal of a map: a_n and d_n
	length := tableQuantity(table, func(c knots.Cell, _, _ *big.Rat) *big.Rat { return c.Width })
	// meanWith is the function's mean over a cell, given its mean over the whole table.
	meanWith := func(whole *big.Rat) knots.Quantity {
		return tableQuantity(table, func(c knots.Cell, constant, slope *big.Rat) *big.Rat {
			return rat.Add(rat.Add(constant, rat.Mul(half, slope)), rat.Mul(c.Scale, whole))
		})
	}
	total := func(f knots.Quantity) *big.Rat { return table.Sums(f).Exact(table.Len()) }
	scale := share.Times(factor)
	// The mean m solves m = Σ a_n·(the cell's mean if m were 0) + m·Σ a_n·d_n.
	mean := rat.Quo(total(share.Times(meanWith(zero))), rat.Sub(one, total(scale)))

	// Each cell's Poly is the integral over the cells before it, a linear term and a square.
	before := table.Sums(length.Times(meanWith(mean)))
	linear := length.Times(tableQuantity(table, constantTerm))
	square := length.Times(tableQuantity(table, func(_ knots.Cell, _, slope *big.Rat) *big.Rat { return rat.Mul(half, slope) }))
	equations := &tableEquations{table, func(n int) []*big.Rat {
		return []*big.Rat{before.Exact(n), table.Exact(linear, n), table.Exact(square, n)}
	}}
	constants := before.Round()
	others := table.Round(linear, square)
	return equations.function(
		func(n int) *big.Rat { return table.Exact(scale, n) },
		func(n int) []float64 { return []float64{constants[n], others[2*n], others[2*n+1]} })
}
