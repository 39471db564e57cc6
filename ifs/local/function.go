package local

import (
	"errors"
	"fmt"
	"math"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

// Function returns the operator's bounded fixed point. Each domain becomes a level, which has
// the cells, or parts of cells, that lie in it. Irrational constants are taken to so many bits.
func (s *System) Function(bits uint) (*interp.Function, error) {
	if norm := s.Contraction(math.Inf(1)); !(norm < 1) {
		reason := fmt.Sprintf("the operator does not contract, so there is no bounded function: its norm is %.4g in L^∞ "+
			"(%.4g in L², %.4g in L¹); keep each |S| below 1", norm, s.Contraction(2), s.Contraction(1))
		return nil, &MapError{s.firstNotContracting(), "scale", reason}
	}
	levels, err := s.levels(bits)
	if err != nil {
		return nil, err
	}
	f, err := interp.New(levels...)
	if e, ok := errors.AsType[*interp.CellError](err); ok {
		return nil, &MapError{s.cellAt(levels[e.Level].Cells[e.Index].From), "scale", e.Reason}
	}
	return f, err
}

// firstNotContracting finds the first map whose S reaches 1.
func (s *System) firstNotContracting() int {
	for n := range s.maps {
		alone := System{s.maps[n : n+1], s.programs[n : n+1]}
		if !(alone.Contraction(math.Inf(1)) < 1) {
			return n
		}
	}
	return 0
}

// levels starts from the whole interval, and adds a level for each span that a cell of an
// earlier level is a copy of.
func (s *System) levels(bits uint) ([]interp.Level, error) {
	b := levelBuilder{system: s, bits: bits, index: map[string]int{}, cells: map[string]interp.Cell{}}
	b.levelOf(s.interval())
	// Ends whose denominators keep growing will never repeat, so the levels would never close.
	longest := 0
	for _, m := range s.maps {
		longest = max(longest, denominatorBits(m.Cell), denominatorBits(m.Domain))
	}
	var levels []interp.Level
	total := 0
	for i := 0; i < len(b.spans); i++ {
		cells := b.cellsWithin(b.spans[i])
		total += len(cells)
		if total > 4*maxCells || len(b.spans) > len(s.maps)+1024 || denominatorBits(b.spans[i]) > 1024+8*longest {
			return nil, &MapError{0, "domains", "the domains' ends keep cutting the cells into new parts; " +
				"make each domain a union of cells"}
		}
		levels = append(levels, interp.Level{Cells: cells})
	}
	return levels, nil
}

// A levelBuilder numbers spans as levels, and makes the equation of each part of a cell once.
// Its maps are keyed by a span's text.
type levelBuilder struct {
	system *System
	bits   uint
	spans  []Span
	index  map[string]int
	cells  map[string]interp.Cell
}

func (b *levelBuilder) levelOf(span Span) int {
	key := fmt.Sprint(span)
	if _, known := b.index[key]; !known {
		b.index[key] = len(b.spans)
		b.spans = append(b.spans, span)
	}
	return b.index[key]
}

func (b *levelBuilder) cellsWithin(span Span) (cells []interp.Cell) {
	maps := b.system.maps
	for n := b.system.cellAt(span[0]); n < len(maps) && maps[n].Cell[0].Cmp(span[1]) < 0; n++ {
		m := &maps[n]
		part := intersection(m.Cell, span)
		key := fmt.Sprint(part)
		if _, known := b.cells[key]; !known {
			source := Span{m.preimage(part[0]), m.preimage(part[1])}
			equation := linearFormula.With(map[string]*expr.Formula{"a": m.Scale, "b": m.Lambda, "x": expr.MustParse("y")})
			cell := interp.Cell{From: part[0], To: part[1], Source: b.levelOf(source)}
			b.cells[key] = cell.With(equation, source[0], source[1], b.bits)
		}
		cells = append(cells, b.cells[key])
	}
	return cells
}
