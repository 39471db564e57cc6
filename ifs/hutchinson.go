package ifs

import (
	"math"

	"gonum.org/v1/gonum/spatial/kdtree"
)

// Hutchinson returns W(K) = w_1(K) ∪ … ∪ w_N(K), in that order and with repeats.
func (s *System) Hutchinson(set []Point) []Point { return applyAll(roundAll(s.maps), set) }

func applyAll(maps []floatMap, set []Point) []Point {
	out := make([]Point, 0, len(set)*len(maps))
	for _, w := range maps {
		for _, p := range set {
			out = append(out, w.apply(p))
		}
	}
	return out
}

// Hausdorff returns the Euclidean Hausdorff distance between two finite sets.
// It is infinite if just one is empty.
func Hausdorff(a, b []Point) float64 { return max(furthest(a, b), furthest(b, a)) }

// furthest is the greatest distance from a point of from to the set to.
func furthest(from, to []Point) float64 {
	points := make(kdtree.Points, len(to))
	for i, p := range to {
		points[i] = kdtree.Point(p)
	}
	tree := kdtree.New(points, false)
	most := 0.0
	for _, p := range from {
		_, squared := tree.Nearest(kdtree.Point(p))
		most = max(most, squared)
	}
	return math.Sqrt(most)
}

// CollageBound bounds the Hausdorff distance from a set K to the attractor by
// the collage theorem: h(K, W(K))/(1-s), where the maps contract by s. If they
// contract only in another metric, the theorem is applied there and the result
// made Euclidean. The bound is infinite if there is no such metric, or K is empty.
func (s *System) CollageBound(set []Point) float64 {
	maps := roundAll(s.maps)
	c, ok := contractIn(metrics(maps)[0], maps, 0)
	if !ok {
		c, ok = findContraction(maps)
	}
	if !ok || len(set) == 0 {
		return math.Inf(1)
	}
	measure := []floatMap{c.t}
	distance := Hausdorff(applyAll(measure, set), applyAll(measure, applyAll(c.words, set)))
	return c.inverse.norm() * distance / (1 - c.ratio)
}
