package ifs

import (
	"math/big"
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs/internal/knots"
)

// This file has the short cuts for the maps that package interp makes of a long table. Each
// gives what the general code would, to the last bit.

// origin is embedded in Map under this unexported name.
type origin = knots.Origin

// written returns m with its coefficients written out, if they are still in a table.
func (m Map) written() Map {
	table, cell := knots.Locate(m.origin)
	if table == nil {
		return m
	}
	return mapOfForms(table, table.Entries(), cell)
}

// mapOfForms returns the map whose entries are the values of six forms at a cell.
func mapOfForms(table *knots.Table, entries []knots.Form, cell int) Map {
	out := Map{dim: 2}
	for _, entry := range entries {
		out.exact = append(out.exact, table.Exact(entry, cell))
	}
	return out
}

// newTableSystem is NewSystem for all the maps of a table.
func newTableSystem(table *knots.Table, maps []Map, weights []float64) (*System, error) {
	if weights == nil {
		weights = table.Widths()
	}
	chances, err := toChances(weights, len(maps))
	if err != nil {
		return nil, err
	}
	s := &System{maps: slices.Clone(maps), weights: chances, table: table}
	// The normal form can wait until it is needed, since it cannot fail: in the frame of the
	// chord no map shears by more than 2, and with knots.MaxRatio a graded metric contracts.
	s.normal = sync.OnceValue(func() Normal {
		n, _ := s.sureNormal(chordFrame(table))
		return n
	})
	s.keepNormalMaps()
	return s, nil
}

// chordFrame is spanningFrame for a table.
func chordFrame(table *knots.Table) Map {
	first := table.Knot(0)
	step, departure := table.Chord()
	return Map{dim: 2, exact: []*big.Rat{step[0], new(big.Rat), first[0], step[1], departure, first[1]}}
}

// conjugateForms returns the forms of the entries of frame⁻¹∘w∘frame, for the maps w of a table.
func conjugateForms(table *knots.Table, frame Map) []knots.Form {
	first, last := table.Knot(0), table.Knot(table.Len())
	back := leaveFrame(frame)
	return table.Forms(func(c knots.Cell) []*big.Rat {
		w := Map{dim: 2, exact: c.Entries(first, last)}
		return back.Compose(w.Compose(frame)).exact
	})
}
