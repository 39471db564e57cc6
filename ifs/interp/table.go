package interp

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/knots"
)

// A tableEquations is a long table, and the forms of the two coefficients of a cell's Poly.
type tableEquations struct {
	*knots.Table
	poly []knots.Form
}

// ofTable is OfMaps for all the maps of a long table. It rounds every cell's numbers, but
// leaves the exact ones until they are needed.
func ofTable(table *knots.Table) (*Function, error) {
	count := table.Len()
	first, last := table.Knot(0), table.Knot(count)
	rise := sub(last[1], first[1])
	equations := &tableEquations{table, table.Forms(func(c knots.Cell) []*big.Rat {
		return []*big.Rat{sub(c.Y, mul(c.Scale, first[1])), sub(c.Rise, mul(c.Scale, rise))}
	})}

	l := level{from: first[0], width: sub(last[0], first[0]), cells: make([]cell, count), shares: table.Starts()}
	l.start, l.span = toFloat(l.from), toFloat(l.width)
	polys, widths := table.Round(equations.poly...), table.Widths()
	exact, letters := make([]exactCell, count), make([]int, count)
	for n := range l.cells {
		exact[n].equations, exact[n].index, letters[n] = equations, n, n
		c := &l.cells[n]
		*c = cell{Scale: table.Scale(n), exactCell: &exact[n], a: widths[n], poly: polys[2*n:][:2:2]}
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
	if err := f.check(); err != nil {
		return nil, err
	}
	return f, nil
}

func (t *tableEquations) fractions(n int) *fractions {
	return &fractions{
		From:  t.X(n),
		To:    t.X(n + 1),
		Poly:  []*big.Rat{t.Exact(t.poly[0], n), t.Exact(t.poly[1], n)},
		ratio: t.Exact(t.Entries()[0], n),
	}
}
