package interp

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/knots"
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
	count, from := t.Len(), t.X(0)
	l := level{from: from, width: sub(t.X(count), from), cells: make([]cell, count), shares: t.Starts()}
	l.start, l.span = toFloat(l.from), toFloat(l.width)
	exact, letters := make([]exactCell, count), make([]int, count)
	for n, width := range t.Widths() {
		exact[n].equations, exact[n].index, letters[n] = t, n, n
		c := &l.cells[n]
		*c = cell{Scale: scale(n), exactCell: &exact[n], a: width, poly: poly(n)}
		if n > 0 && c.Scale == l.cells[n-1].Scale {
			c.scale = l.cells[n-1].scale
		} else {
			c.scale = toFloat(c.Scale)
		}
		c.steep = math.Abs(c.scale)
	}
	f := &Function{levels: []level{l}, letters: letters}
	if err := f.bound(); err != nil {
		return nil, err
	}
	return f, nil
}

// tableForm returns the form of an affine function of a cell's numbers and of its Poly, which
// is constant + slope·t.
func tableForm(table *knots.Table, f func(c knots.Cell, constant, slope *big.Rat) *big.Rat) knots.Form {
	first, last := table.Knot(0), table.Knot(table.Len())
	rise := sub(last[1], first[1])
	return table.Forms(func(c knots.Cell) []*big.Rat {
		return []*big.Rat{f(c, sub(c.Y, mul(c.Scale, first[1])), sub(c.Rise, mul(c.Scale, rise)))}
	})[0]
}

// ofTable is OfMaps for all the maps of a long table.
func ofTable(table *knots.Table) (*Function, error) {
	constant := tableForm(table, func(_ knots.Cell, constant, _ *big.Rat) *big.Rat { return constant })
	slope := tableForm(table, func(_ knots.Cell, _, slope *big.Rat) *big.Rat { return slope })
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
	share, factor := table.Entries()[0], table.Entries()[4]
	length := tableForm(table, func(c knots.Cell, _, _ *big.Rat) *big.Rat { return c.Width })
	// meanWith is the function's mean over a cell, given its mean over the whole table.
	meanWith := func(whole *big.Rat) knots.Form {
		return tableForm(table, func(c knots.Cell, constant, slope *big.Rat) *big.Rat {
			return add(add(constant, mul(half, slope)), mul(c.Scale, whole))
		})
	}
	total := func(f knots.Form) *big.Rat { return table.Sums(f).Exact(table.Len()) }
	scale := share.Times(factor)
	mean := quo(total(share.Times(meanWith(zero))), sub(one, total(scale)))

	before := table.Sums(length.Times(meanWith(mean)))
	linear := length.Times(tableForm(table, func(_ knots.Cell, constant, _ *big.Rat) *big.Rat { return constant }))
	square := length.Times(tableForm(table, func(_ knots.Cell, _, slope *big.Rat) *big.Rat { return mul(half, slope) }))
	equations := &tableEquations{table, func(n int) []*big.Rat {
		return []*big.Rat{before.Exact(n), table.Exact(linear, n), table.Exact(square, n)}
	}}
	constants, others := before.Round(), table.Round(linear, square)
	return equations.function(
		func(n int) *big.Rat { return table.Exact(scale, n) },
		func(n int) []float64 { return []float64{constants[n], others[2*n], others[2*n+1]} })
}
