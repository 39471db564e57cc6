package ifs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Stretches returns the singular values of the map's matrix, the greatest first.
func (m Map) Stretches() []float64 {
	var svd mat.SVD
	a := m.rounded()
	if !a.finite() || !svd.Factorize(a.linear(), mat.SVDNone) {
		return slices.Repeat([]float64{math.Inf(1)}, m.Dim())
	}
	return svd.Values(nil)
}

// Dimension is Falconer's bound on the box dimension of the attractor, from the maps' singular
// values. For similitudes that do not overlap it is the dimension. It is NaN if the maps are
// not sure to contract.
func (s *System) Dimension() float64 {
	if !s.normal().Sure {
		return math.NaN()
	}
	stretches := make([][]float64, len(s.maps))
	for n, m := range s.maps {
		stretches[n] = m.Stretches()
	}
	// The search is by bisection, up to the dimension of the flat that holds the attractor.
	low, high := 0.0, 0.0
	for i := range s.Dim() {
		if s.normal().Frame.at(i, i).Sign() != 0 {
			high++
		}
	}
	for range 48 {
		middle := (low + high) / 2
		total := 0.0
		for _, sizes := range stretches {
			term := 1.0
			for i, size := range sizes {
				term *= math.Pow(size, max(0, min(1, middle-float64(i))))
			}
			total += term
		}
		if total > 1 {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
