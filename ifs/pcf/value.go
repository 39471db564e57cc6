package pcf

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

// typedError is how far off a point can be when both coordinates are cut to four
// decimals.
const typedError = 1.5e-4

// A Value is a function's value at a point.
type Value struct {
	At    Point
	Value *big.Rat
}

// A ValueError blames the value of this index, counted from 0. The index is -1 if a
// vertex has no value, and the reason then gives its coordinates.
type ValueError struct {
	Index  int
	Reason string
}

func (e *ValueError) Error() string {
	if e.Index < 0 {
		return e.Reason
	}
	return fmt.Sprintf("value %d: %s", e.Index+1, e.Reason)
}

// match returns, for each vertex of V_1, the index of its value.
func (s *Set) match(values []Value) ([]int, error) {
	sources := slices.Repeat([]int{-1}, len(s.vertices))
	allowed := typedError + tolerance*s.spread()
	for n, value := range values {
		if !usable(value.At[0]) || !usable(value.At[1]) || !usable(value.Value) {
			return nil, &ValueError{n, "a number " + unusable}
		}
		z := toComplex(value.At)
		j, distance, second := s.nearest(z)
		vertex := pointText(s.rounded[j])
		switch {
		case distance > allowed:
			return nil, &ValueError{n, fmt.Sprintf("%s is not a vertex of level 1; the nearest is %s", pointText(z), vertex)}
		case distance > second/2:
			return nil, &ValueError{n, fmt.Sprintf("%s is close to %s, but to another vertex too; give more decimals",
				pointText(z), vertex)}
		case sources[j] >= 0:
			return nil, &ValueError{n, fmt.Sprintf("the vertex %s comes twice, but a function has one value there", vertex)}
		}
		sources[j] = n
	}
	if j := slices.Index(sources, -1); j >= 0 {
		return nil, &ValueError{-1, fmt.Sprintf("the vertex %s has no value; all %d vertices of level 1 need one, and %d have",
			pointText(s.rounded[j]), len(sources), len(values))}
	}
	return sources, nil
}

// nearest returns the vertex nearest to z, its distance, and that of the next nearest.
func (s *Set) nearest(z complex128) (index int, distance, second float64) {
	distance, second = math.Inf(1), math.Inf(1)
	for j, w := range s.rounded {
		if d := cmplx.Abs(z - w); d < distance {
			index, distance, second = j, d, distance
		} else {
			second = min(second, d)
		}
	}
	return index, distance, second
}
