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

// explicit returns m with its coefficients written out, if they are still in a table.
func (m Map) explicit() Map {
	table, cell := knots.Locate(m.origin)
	if table == nil {
		return m
	}
	return mapOfQuantities(table, table.Entries(), cell)
}

// mapOfQuantities returns the map whose entries are the values of six quantities at a cell.
func mapOfQuantities(table *knots.Table, entries []knots.Quantity, cell int) Map {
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
	normalised, err := normaliseWeights(weights, len(maps))
	if err != nil {
		return nil, err
	}
	s := &System{maps: slices.Clone(maps), weights: normalised, table: table}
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

// conjugateEntries returns the entries of frame⁻¹∘w∘frame, for the maps w of a table.
func conjugateEntries(table *knots.Table, frame Map) []knots.Quantity {
	first, last := table.Knot(0), table.Knot(table.Len())
	back := leaveFrame(frame)
	return table.Quantities(func(c knots.Cell) []*big.Rat {
		w := Map{dim: 2, exact: c.Entries(first, last)}
		return back.Compose(w.Compose(frame)).exact
	})
}
