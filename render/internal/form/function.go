package form

import (
	"errors"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

// OfFunction lowers a function's equations, with a node for each level. Polynomial ones are
// matrices on the state (t, y, t², t³, …), where t runs from 0 to 1 across the level.
func OfFunction(function *interp.Function) (*Form, error) {
	levels := function.Levels()
	if levels == nil {
		return nil, errors.New("the derivative of nonlinear maps has no system of its own to draw; frond eval gives its values")
	}
	dim := 2
	curved := false
	for _, l := range levels {
		for _, c := range l.Cells {
			dim = max(dim, len(c.Poly))
			curved = curved || c.Formula != nil
		}
	}
	oneSystem := function.Letters() > 0
	switch {
	case !curved:
		f := ofPolynomialLevels(function, levels, dim)
		if oneSystem {
			f.orderBy(function)
		}
		return f, f.finish(false)
	case oneSystem:
		s, err := function.System()
		if err != nil {
			return nil, err
		}
		return OfFormulas(s, function)
	}
	f, err := ofCurvedLevels(function, levels)
	if err != nil {
		return nil, err
	}
	return f, f.finish(false)
}

// A span is the interval of x that a level covers.
type span struct{ from, width *big.Rat }

func spanOf(l interp.Level) span {
	from, to := l.Cells[0].From, l.Cells[len(l.Cells)-1].To
	return span{from: from, width: new(big.Rat).Sub(to, from)}
}

// share is the part of the span that lies between a and b.
func (s span) share(a, b *big.Rat) *big.Rat {
	length := new(big.Rat).Sub(b, a)
	return length.Quo(length, s.width)
}

// ofPolynomialLevels returns a form of matrices, which is still to be finished.
func ofPolynomialLevels(function *interp.Function, levels []interp.Level, dim int) *Form {
	f := newForm(dim, len(levels))
	for i, l := range levels {
		level := spanOf(l)
		for k, c := range l.Cells {
			exact := func() ifs.Map { return lifted(c, level.share(level.from, c.From), level.share(c.From, c.To), dim) }
			chance := toFloat(level.share(c.From, c.To))
			f.Nodes[i].Edges = append(f.Nodes[i].Edges, edgeOf(exact, c.Source, chance, k))
		}
	}
	// At the ends t is 0 or 1, and so is each power of it.
	ends := endsOf(function)
	for _, pair := range ends {
		for t, end := range pair {
			pair[t] = slices.Repeat([]float64{float64(t)}, dim)
			pair[t][1] = end[1]
		}
	}
	f.markAsGraph(ends, function.Continuous())

	// The scene's coordinates are x = from + width·t, and y.
	first := spanOf(levels[0])
	f.Frame, f.ExactFrame = f.Frame[:2], f.ExactFrame[:2]
	f.ExactFrame[0][0], f.ExactFrame[0][dim] = first.width, first.from
	f.Frame[0][0], f.Frame[0][dim] = toFloat(first.width), toFloat(first.from)
	return f
}

// ofCurvedLevels returns a form of formulas on (x, y), which is still to be finished.
func ofCurvedLevels(function *interp.Function, levels []interp.Level) (*Form, error) {
	// Levels that repeat a cell share its numbers, and so can share one of the few formulas.
	type cellKey struct {
		from, scale *big.Rat
		formula     *expr.Formula
	}
	formulas := map[cellKey]int{}
	f := newForm(2, len(levels))
	for i, l := range levels {
		level := spanOf(l)
		for k, c := range l.Cells {
			key := cellKey{c.From, c.Scale, c.Formula}
			if _, known := formulas[key]; !known {
				formulas[key] = len(f.Maps)
				if err := f.addFormula(function.Map(i, k)); err != nil {
					return nil, err
				}
			}
			e := Edge{Source: c.Source, Chance: toFloat(level.share(c.From, c.To)), Formula: formulas[key], Label: k}
			f.Nodes[i].Edges = append(f.Nodes[i].Edges, e)
		}
	}
	f.markAsGraph(endsOf(function), function.Continuous())
	return f, nil
}

// markAsGraph takes the two ends of each node. They serve as its Ends only if it is unbroken.
func (f *Form) markAsGraph(ends [][][]float64, continuous bool) {
	f.Graph = true
	for i := range f.Nodes {
		f.Nodes[i].Probes[0] = slices.Clone(ends[i][0])
		if continuous {
			f.Nodes[i].Ends = ends[i]
		}
	}
}

// endsOf returns the two ends of the graph of each level.
func endsOf(function *interp.Function) (ends [][][]float64) {
	for _, e := range function.Ends() {
		ends = append(ends, [][]float64{e[0][:], e[1][:]})
	}
	return ends
}

// orderBy puts the edges of a function's one level in the order of its maps, and gives them
// inverses, so that words can name them.
func (f *Form) orderBy(function *interp.Function) {
	root := &f.Nodes[0]
	edges := slices.Clone(root.Edges)
	for k := range edges {
		root.Edges[k] = edges[function.CellOf(k)]
		root.Edges[k].Label = k
	}
	f.invert = func(k int) (ifs.Map, bool) { return root.Edges[k].Exact().Inverse() }
}

// column returns the place of t^power in the state (t, y, t², t³, …, 1).
func column(power, dim int) int {
	switch power {
	case 0:
		return dim
	case 1:
		return 0
	}
	return power
}

// lifted is a cell's map on the whole state. It takes t to start + share·t.
func lifted(c interp.Cell, start, share *big.Rat, dim int) ifs.Map {
	rows := NewMatrix(dim, dim).Exactly()
	rows[1][1] = c.Scale
	for k, v := range c.Poly {
		rows[1][column(k, dim)] = v
	}
	// The row of t^k is that of t^(k-1), times start + share·t.
	rows[0][0], rows[0][dim] = share, start
	for k := 2; k < dim; k++ {
		row, below := rows[k], rows[column(k-1, dim)]
		for power := range k {
			at, next := column(power, dim), column(power+1, dim)
			row[at].Add(row[at], new(big.Rat).Mul(below[at], start))
			row[next].Mul(below[at], share)
		}
	}
	return mapOf(rows)
}
