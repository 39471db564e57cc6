package pcf

import (
	"iter"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// Level yields x, y and the function's value at each vertex of V_m, once. V_0 comes
// first, then what V_1 adds, and so on, so each level begins with the one before. Time
// is in proportion to [Set.Count], and memory to m. A negative level is empty.
func (f *Function) Level(m int) iter.Seq[[3]float64] {
	return func(yield func([3]float64) bool) {
		walk(f, m, rat.Float, floatDot, func(state []float64) bool { return yield([3]float64(state)) })
	}
}

// ExactLevel is [Function.Level] in rationals, which the caller may keep.
func (f *Function) ExactLevel(m int) iter.Seq[[3]*big.Rat] {
	return func(yield func([3]*big.Rat) bool) {
		walk(f, m, rat.Clone, dot, func(state []*big.Rat) bool { return yield([3]*big.Rat(cloneRow(state[:3]))) })
	}
}

func floatDot(a, b []float64) (total float64) {
	for i, x := range a {
		total += x * b[i]
	}
	return total
}

// walk visits the state of each vertex of V_m, followed by a 1. Cells meet only at
// images of V_0, so every other vertex is F_w(p) for just one word w and one p in V_1
// but not V_0. Nothing needs gluing, and no vertex is reached across a jump.
func walk[T any](f *Function, m int, convert func(*big.Rat) T, dot func(a, b []T) T, visit func([]T) bool) {
	if m < 0 {
		return
	}
	s := f.Set()
	convertRow := func(row []*big.Rat) []T { return mapSlice(row, convert) }
	maps := mapSlice(f.stateMaps(), func(rows matrix) [][]T { return mapSlice(rows, convertRow) })
	states := make([][]T, len(s.vertices))
	for j, p := range s.vertices {
		state := slices.Concat(p[:], f.values[j:j+1], f.basis.extension[j][1:], []*big.Rat{rat.Int(1)})
		states[j] = convertRow(state)
	}
	var stack [][]T // stack[n] is a state with n maps still to apply
	var descend func(state []T, depth int) bool
	descend = func(state []T, depth int) bool {
		if depth == 0 {
			return visit(state)
		}
		next := stack[depth-1]
		for _, rows := range maps {
			if depth == 1 {
				rows = rows[:3] // the basis is needed no further
			}
			for k, row := range rows {
				next[k] = dot(row, state)
			}
			if !descend(next, depth-1) {
				return false
			}
		}
		return true
	}
	for _, state := range states[:s.boundarySize] {
		if !visit(state) {
			return
		}
	}
	for depth := range m {
		for _, state := range states[s.boundarySize:] {
			if !descend(state, depth) {
				return
			}
		}
		stack = append(stack, slices.Clone(states[0]))
	}
}
