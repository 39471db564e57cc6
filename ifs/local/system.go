package local

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// maxCells bounds the cells of a system, with those that its domains cut them into.
const maxCells = 1 << 17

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
		width := length(m.Domain)
		t := map[string]*expr.Formula{"t": affine(rat.Quo(one, width), rat.Quo(rat.Neg(m.Domain[0]), width))}
		s.maps[n].Lambda = m.Lambda.With(t)
		s.maps[n].Scale = m.Scale.With(t)
		p, err := expr.Compile([]string{"x"}, s.maps[n].Lambda, s.maps[n].Scale)
		if err != nil {
			return nil, &MapError{n, "lambda", err.Error()}
		}
		s.programs = append(s.programs, p)
	}
	return s, nil
}

func (s *System) check(n int) error {
	m := s.maps[n]
	all := s.interval()
	fault := func(part, format string, args ...any) error { return &MapError{n, part, fmt.Sprintf(format, args...)} }
	switch {
	case length(m.Cell).Sign() <= 0:
		return fault("cells", "its cell %s is empty; give each from left to right", spanText(m.Cell))
	case n > 0 && m.Cell[0].Cmp(s.maps[n-1].Cell[1]) != 0:
		return fault("cells", "the cells do not partition the interval: %s follows %s; begin each where the one before it ends",
			spanText(m.Cell), spanText(s.maps[n-1].Cell))
	case m.Domain[0].Cmp(all[0]) < 0 || m.Domain[1].Cmp(all[1]) > 0:
		return fault("domains", "its domain %s leaves the interval %s; shorten it, or add cells",
			spanText(m.Domain), spanText(all))
	case length(m.Domain).Cmp(length(m.Cell)) <= 0:
		return fault("domains", "its domain %s must run from left to right, and be longer than its cell %s",
			spanText(m.Domain), spanText(m.Cell))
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

// preimage is u⁻¹.
func (m *Map) preimage(x *big.Rat) *big.Rat {
	return rat.Add(m.Domain[0], rat.Mul(rat.Quo(rat.Sub(x, m.Cell[0]), length(m.Cell)), length(m.Domain)))
}

// Contraction bounds the norm in L^p of the Read-Bajraktarević operator's linear part:
// sup_x (Σ a_i·|S_i(x)|^p)^(1/p), over the maps whose domains hold x. This is the true norm,
// where the paper's Theorem 3.4 sums over all maps. p is at least 1, and may be +Inf.
func (s *System) Contraction(p float64) float64 {
	// The sum is a step function of x, which changes at the ends of each strip of a domain.
	type change struct{ at, by float64 }
	var changes []change
	greatestScale := 0.0
	for n, m := range s.maps {
		strips := 1
		if m.Scale.Uses("x") {
			strips = 256
		}
		edge := func(i int) float64 {
			share := big.NewRat(int64(i), int64(strips))
			return rat.Float(rat.Add(m.Domain[0], rat.Mul(length(m.Domain), share)))
		}
		ratio := rat.Float(rat.Quo(length(m.Cell), length(m.Domain)))
		for i := range strips {
			from, to := edge(i), edge(i+1)
			bounds := []expr.Interval{{Low: from, High: to}, {}} // x goes in, and λ and S come out
			s.programs[n].Bound(bounds, bounds, 0)
			scale := bounds[1].Size()
			greatestScale = max(greatestScale, scale)
			term := ratio * math.Pow(scale, p)
			changes = append(changes, change{from, term}, change{to, -term})
		}
	}
	if math.IsInf(p, 1) || math.IsInf(greatestScale, 1) {
		return greatestScale
	}
	// Where one strip ends and another begins, the fall comes before the rise.
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.by, b.by)) })
	sum, greatestSum := 0.0, 0.0
	for _, c := range changes {
		sum += c.by
		greatestSum = max(greatestSum, sum)
	}
	return math.Pow(greatestSum, 1/p)
}
