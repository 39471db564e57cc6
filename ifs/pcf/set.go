package pcf

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// These limit what New accepts.
const (
	maxMaps     = 64
	maxBoundary = 16
	minRatio    = 0.002
	maxRatio    = 0.99
	// minExtent is the least size of a set, as a share of its distance from the origin.
	minExtent = 1e-8
)

// A Set is a connected, post-critically finite self-similar set in the plane.
type Set struct {
	maps         []ifs.Map
	ratios       []float64
	boundarySize int          // the size of V_0
	vertices     []Point      // V_1, with V_0 first
	rounded      []complex128 // the vertices, rounded
	cells        [][]int      // cells[i][k] is the index of the vertex F_i(p_k)
	hata         bool         // it has a harmonic structure of its own
}

// New finds the structure of the attractor of 2 to 64 plane similitudes, with ratios
// from 0.002 to 0.99. It refuses one that is disconnected, whose cells overlap, or that
// is not post-critically finite with a boundary of at most 16 points.
//
// The search is numerical, so that maps may be typed to six decimals. Cells touch if
// they come within 2e-5 of the set's size, and two contacts of the same two cells must
// be 0.004 of it apart. V_0 begins with the fixed points of the maps that it holds, in
// the order of the maps; the rest follow by the length of their addresses.
func New(maps []ifs.Map) (*Set, error) {
	if len(maps) < 2 || len(maps) > maxMaps {
		return nil, fmt.Errorf("a set needs 2 to %d maps, not %d", maxMaps, len(maps))
	}
	area := 0.0
	for i, m := range maps {
		if err := checkSimilitude(m); err != nil {
			return nil, fmt.Errorf("map %d %w", i+1, err)
		}
		area += math.Pow(toSimilitude(m).ratio, 2)
	}
	if area > 1+10*tolerance {
		return nil, fmt.Errorf("the cells overlap: the squares of their ratios sum to %.6g, and the plane has room for 1", area)
	}
	find := search{maps: mapSlice(maps, toSimilitude)}
	centre, radius := enclose(find.maps)
	if radius <= max(minExtent*cmplx.Abs(centre), 1/maxSize) {
		return nil, errors.New("the set is one point, or too small for its distance from the origin; move the maps' fixed points apart")
	}
	find.centre = centre
	find.diameter = 2 * radius
	addresses, err := find.findBoundary()
	if err != nil {
		return nil, err
	}
	boundary := mapSlice(addresses, func(a ifs.Address) Point { return locateExactly(maps, a) })
	s := glue(maps, boundary, tolerance*find.diameter)
	for i, cell := range s.cells {
		distinct := slices.Compact(slices.Sorted(slices.Values(cell)))
		if len(distinct) < len(cell) {
			return nil, fmt.Errorf("cell %d is too small for its vertices to be told apart; they must be %g of the set's size apart",
				i+1, tolerance)
		}
		// Rounding must not break the symmetry of cells that were meant to be equal.
		alike := slices.IndexFunc(s.ratios, func(r float64) bool { return math.Abs(r-s.ratios[i]) <= tolerance/10 })
		s.ratios[i] = s.ratios[alike]
	}
	return s, nil
}

// glue builds V_1, in which points are the same if they are within gap; or, if gap is
// zero, only if they are equal.
func glue(maps []ifs.Map, boundary []Point, gap float64) *Set {
	s := &Set{
		maps:         slices.Clone(maps),
		boundarySize: len(boundary),
		vertices:     slices.Clone(boundary),
		rounded:      mapSlice(boundary, toComplex),
	}
	for _, m := range maps {
		s.ratios = append(s.ratios, toSimilitude(m).ratio)
		s.cells = append(s.cells, mapSlice(boundary, func(p Point) int { return s.addVertex(image(m, p), gap) }))
	}
	return s
}

// addVertex returns the index of a point in V_1, after adding it if it is new.
func (s *Set) addVertex(p Point, gap float64) int {
	z := toComplex(p)
	for j, known := range s.vertices {
		if cmplx.Abs(z-s.rounded[j]) > gap {
			continue
		}
		if gap > 0 || p[0].Cmp(known[0]) == 0 && p[1].Cmp(known[1]) == 0 {
			return j
		}
	}
	s.vertices = append(s.vertices, p)
	s.rounded = append(s.rounded, z)
	return len(s.vertices) - 1
}

// Maps returns the similitudes F_i.
func (s *Set) Maps() []ifs.Map { return slices.Clone(s.maps) }

// Boundary returns V_0, in the order that Laplacians, terms and extensions follow.
func (s *Set) Boundary() []Point { return mapSlice(s.vertices[:s.boundarySize], clonePoint) }

// Vertices returns V_1: first V_0, then the new points of each cell in turn.
func (s *Set) Vertices() []Point { return mapSlice(s.vertices, clonePoint) }

// Dimension returns the similarity dimension, the d for which Σ ratio^d = 1.
func (s *Set) Dimension() float64 {
	// The sum is convex and falling, so Newton's steps rise to the root and then stall.
	for d := 0.0; ; {
		excess, slope := -1.0, 0.0
		for _, r := range s.ratios {
			excess += math.Pow(r, d)
			slope += math.Pow(r, d) * math.Log(r)
		}
		next := d - excess/slope
		if !(next > d) {
			return d
		}
		d = next
	}
}

// Count returns the size of V_level, which is 0 for a negative level and may be +Inf.
func (s *Set) Count(level int) float64 {
	if level < 0 {
		return 0
	}
	n := float64(len(s.maps))
	words := (math.Pow(n, float64(level)) - 1) / (n - 1)
	return float64(s.boundarySize) + float64(len(s.vertices)-s.boundarySize)*words
}

// weights returns ratio^dimension for each cell. They sum to exactly 1.
func (s *Set) weights() []*big.Rat {
	d := s.Dimension()
	weights := snapPositive(mapSlice(s.ratios, func(r float64) float64 { return math.Pow(r, d) }))
	sumToOne(weights)
	return weights
}

// spread returns the greatest distance of a vertex from the first.
func (s *Set) spread() float64 {
	return slices.Max(mapSlice(s.rounded, func(z complex128) float64 { return cmplx.Abs(z - s.rounded[0]) }))
}
