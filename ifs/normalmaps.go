package ifs

import (
	"slices"
	"sync"
)

// normalMaps holds the maps of the normal form. Each part is worked out when first needed.
type normalMaps struct {
	// one returns a function that gives one map.
	one  func() func(n int) Map
	all  func() []Map
	rows func() []float64
}

func (s *System) keepNormalMaps() {
	s.inNormal.one = sync.OnceValue(func() func(int) Map { return s.inFrame(s.normal().Frame) })
	s.inNormal.rows = sync.OnceValue(func() []float64 { return s.rowsInFrame(s.normal().Frame) })
	s.inNormal.all = sync.OnceValue(func() []Map {
		maps := make([]Map, s.Len())
		for n := range maps {
			maps[n] = s.NormalMap(n)
		}
		return maps
	})
}

// Normal returns the system's normal form.
func (s *System) Normal() Normal {
	n := s.normal()
	n.Maps = slices.Clone(s.inNormal.all())
	n.Hull = slices.Clone(n.Hull)
	return n
}

// RoundedNormal is Normal without the exact Maps, which are costly in a long system.
// In their place, rows holds the rows of [A t] of each map in turn. Each entry is the float64
// nearest to the exact one, even for data with a large offset.
func (s *System) RoundedNormal() (normal Normal, rows []float64) {
	normal = s.normal()
	normal.Hull = slices.Clone(normal.Hull)
	return normal, slices.Clone(s.inNormal.rows())
}

// NormalMap returns Normal().Maps[n], exactly, at the cost of that one map.
func (s *System) NormalMap(n int) Map { return s.inNormal.one()(n) }

// inFrame returns a function that gives frame⁻¹∘w_n∘frame, in the coordinates that frame keeps.
func (s *System) inFrame(frame Map) func(n int) Map {
	if s.table != nil {
		entries := conjugateEntries(s.table, frame)
		return func(n int) Map { return mapOfQuantities(s.table, entries, n) }
	}
	back := leaveFrame(frame)
	// A planner asks for the few maps of a short system again and again.
	known := make([]func() Map, s.Len())
	for n, w := range s.maps {
		known[n] = sync.OnceValue(func() Map { return back.Compose(w.Compose(frame)) })
	}
	return func(n int) Map { return known[n]() }
}

// rowsInFrame rounds all that inFrame gives, and lists the rows of [A t] of each map in turn.
func (s *System) rowsInFrame(frame Map) (rows []float64) {
	if s.table != nil {
		return s.table.Round(conjugateEntries(s.table, frame)...)
	}
	exact := s.inFrame(frame)
	for n := range s.maps {
		rows = append(rows, exact(n).rounded().v...)
	}
	return rows
}

// leaveFrame inverts a frame, after giving it a unit column for each dimension that it lacks.
func leaveFrame(frame Map) Map {
	completed := frame.clone()
	for i := range frame.dim {
		if frame.at(i, i).Sign() == 0 {
			completed.at(i, i).SetInt64(1)
		}
	}
	back, _ := completed.Inverse()
	return back
}
