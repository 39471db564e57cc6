// Package local holds local iterated function systems, in which each map has a domain of its
// own, and the fractal functions that they define (Barnsley, Hegland and Massopust, "Numerics
// and fractals").
package local

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

// maxCells bounds the cells of a system, with those that its domains cut them into.
const maxCells = 1 << 17

// A Span is an interval, from left to right.
type Span = [2]*big.Rat

// A Map is the equation f(u(x)) = λ(x) + S(x)·f(x) for x in Domain, where u is the rising
// affine map from Domain to Cell. The formulas are in x, and in the t that runs from 0 to 1
// across Domain.
type Map struct {
	Cell, Domain  Span
	Lambda, Scale *expr.Formula
}

// A MapError blames a map, counted from 0. Part is "cells", "domains", "lambda" or "scale".
type MapError struct {
	Index        int
	Part, Reason string
}

func (e *MapError) Error() string { return fmt.Sprintf("map %d: %s", e.Index+1, e.Reason) }

// A System defines a local fractal function. It is immutable.
type System struct {
	maps []Map
	// programs computes each map's λ and S from x.
	programs []*expr.Program
}

// New checks that the cells partition an interval, from left to right, and that the domains
// lie in it.
func New(maps []Map) (*System, error) {
	if len(maps) < 2 || len(maps) > maxCells {
		return nil, fmt.Errorf("a local function has from 2 to the limit of %d maps, not %d", maxCells, len(maps))
	}
	s := &System{maps: slices.Clone(maps)}
	for n, m := range maps {
		if slices.Contains(slices.Concat(m.Cell[:], m.Domain[:]), nil) || m.Lambda == nil || m.Scale == nil {
			return nil, &MapError{n, "cells", "a part of it is missing"}
		}
	}
	for n, m := range maps {
		if err := s.check(n); err != nil {
			return nil, err
		}
		t := map[string]*expr.Formula{"t": affine(quo(one, length(m.Domain)), quo(sub(zero, m.Domain[0]), length(m.Domain)))}
		s.maps[n].Lambda, s.maps[n].Scale = m.Lambda.With(t), m.Scale.With(t)
		p, err := expr.Compile([]string{"x"}, s.maps[n].Lambda, s.maps[n].Scale)
		if err != nil {
			return nil, &MapError{n, "lambda", err.Error()}
		}
		s.programs = append(s.programs, p)
	}
	return s, nil
}

func (s *System) check(n int) error {
	m, all := s.maps[n], s.interval()
	fault := func(part, format string, args ...any) error { return &MapError{n, part, fmt.Sprintf(format, args...)} }
	switch {
	case length(m.Cell).Sign() <= 0:
		return fault("cells", "its cell %s is empty; give each from left to right", show(m.Cell))
	case n > 0 && m.Cell[0].Cmp(s.maps[n-1].Cell[1]) != 0:
		return fault("cells", "the cells do not partition the interval: %s follows %s; begin each where the one before it ends", show(m.Cell), show(s.maps[n-1].Cell))
	case m.Domain[0].Cmp(all[0]) < 0 || m.Domain[1].Cmp(all[1]) > 0:
		return fault("domains", "its domain %s leaves the interval %s; shorten it, or add cells", show(m.Domain), show(all))
	case length(m.Domain).Cmp(length(m.Cell)) <= 0:
		return fault("domains", "its domain %s must run from left to right, and be longer than its cell %s", show(m.Domain), show(m.Cell))
	}
	return nil
}

func (s *System) interval() Span { return Span{s.maps[0].Cell[0], s.maps[len(s.maps)-1].Cell[1]} }

// Maps returns the maps, with their formulas in x alone. Their numbers must not be changed.
func (s *System) Maps() []Map { return slices.Clone(s.maps) }

// cellAt finds the cell whose half-open interval holds x.
func (s *System) cellAt(x *big.Rat) int {
	return sort.Search(len(s.maps)-1, func(n int) bool { return x.Cmp(s.maps[n].Cell[1]) < 0 })
}

// back is u⁻¹.
func (m *Map) back(x *big.Rat) *big.Rat {
	return add(m.Domain[0], mul(quo(sub(x, m.Cell[0]), length(m.Cell)), length(m.Domain)))
}

// Contraction bounds the norm in L^p of the Read-Bajraktarević operator's linear part:
// sup_x (Σ a_i·|S_i(x)|^p)^(1/p), over the maps whose domains hold x. This is the true norm,
// where the paper's Theorem 3.4 sums over all maps. p is at least 1, and may be +Inf.
func (s *System) Contraction(p float64) float64 {
	type change struct{ at, by float64 }
	var changes []change
	most := 0.0
	for n, m := range s.maps {
		strips := map[bool]int{true: 256, false: 1}[m.Scale.Uses("x")]
		edge := func(i int) float64 {
			return toFloat(add(m.Domain[0], mul(length(m.Domain), big.NewRat(int64(i), int64(strips)))))
		}
		for i := range strips {
			box := []expr.Interval{{Low: edge(i), High: edge(i + 1)}, {}}
			s.programs[n].Bound(box, box, 0)
			term := toFloat(quo(length(m.Cell), length(m.Domain))) * math.Pow(box[1].Size(), p)
			most, changes = max(most, box[1].Size()), append(changes, change{edge(i), term}, change{edge(i + 1), -term})
		}
	}
	if math.IsInf(p, 1) || math.IsInf(most, 1) {
		return most
	}
	slices.SortFunc(changes, func(a, b change) int { return slices.Compare([]float64{a.at, a.by}, []float64{b.at, b.by}) })
	sum, most := 0.0, 0.0
	for _, c := range changes {
		sum += c.by
		most = max(most, sum)
	}
	return math.Pow(most, 1/p)
}

// Function returns the operator's bounded fixed point. Each domain becomes a level, which has
// the cells, or parts of cells, that lie in it. Irrational constants are taken to so many bits.
func (s *System) Function(bits uint) (*interp.Function, error) {
	if sup := s.Contraction(math.Inf(1)); !(sup < 1) {
		return nil, &MapError{s.steepest(), "scale", fmt.Sprintf("the operator does not contract, so there is no bounded function: its norm is %.4g in L^∞ "+
			"(%.4g in L², %.4g in L¹); keep each |S| below 1", sup, s.Contraction(2), s.Contraction(1))}
	}
	spans, index, total := []Span{s.interval()}, map[string]int{fmt.Sprint(s.interval()): 0}, 0
	// Ends that grow ever longer will not come round to one that has been met.
	longest := 0
	for _, m := range s.maps {
		longest = max(longest, bitsOf(m.Cell), bitsOf(m.Domain))
	}
	var levels []interp.Level
	made := map[string]interp.Cell{}
	for i := 0; i < len(spans); i++ {
		var cells []interp.Cell
		for n := s.cellAt(spans[i][0]); n < len(s.maps) && s.maps[n].Cell[0].Cmp(spans[i][1]) < 0; n++ {
			m := &s.maps[n]
			part := Span{slices.MaxFunc([]*big.Rat{m.Cell[0], spans[i][0]}, (*big.Rat).Cmp), slices.MinFunc([]*big.Rat{m.Cell[1], spans[i][1]}, (*big.Rat).Cmp)}
			if _, ok := made[fmt.Sprint(part)]; !ok {
				source := Span{m.back(part[0]), m.back(part[1])}
				if _, ok := index[fmt.Sprint(source)]; !ok {
					index[fmt.Sprint(source)], spans = len(spans), append(spans, source)
				}
				equation := linear.With(map[string]*expr.Formula{"a": m.Scale, "b": m.Lambda, "x": expr.MustParse("y")})
				made[fmt.Sprint(part)] = interp.Cell{From: part[0], To: part[1], Source: index[fmt.Sprint(source)]}.With(equation, source[0], source[1], bits)
			}
			cells = append(cells, made[fmt.Sprint(part)])
		}
		if total += len(cells); total > 4*maxCells || len(spans) > len(s.maps)+1024 || bitsOf(spans[i]) > 1024+8*longest {
			return nil, &MapError{0, "domains", "the domains' ends keep cutting the cells into new parts; make each domain a union of cells"}
		}
		levels = append(levels, interp.Level{Cells: cells})
	}
	f, err := interp.New(levels...)
	if e, ok := errors.AsType[*interp.CellError](err); ok {
		return nil, &MapError{s.cellAt(levels[e.Level].Cells[e.Index].From), "scale", e.Reason}
	}
	return f, err
}

// steepest finds the first map whose S reaches 1.
func (s *System) steepest() int {
	for n := range s.maps {
		if alone := (System{s.maps[n : n+1], s.programs[n : n+1]}); !(alone.Contraction(math.Inf(1)) < 1) {
			return n
		}
	}
	return 0
}
