package plan

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
)

// A shape is a system in its normal coordinates, in which the attractor lies in
// the square [-1, 1]².
type shape struct {
	ifs.Normal
	maps []affine
	// logChance is what each map adds to the logarithm of a piece's mass. For ink
	// it follows size, not the system's weights, which may be 0.
	logChance []float64
	// knots, for a graph, holds the x of each knot, rising or falling.
	knots     []float64
	dimension float64
	// The tip of a piece L pixels long, which one map leads to by repeating, has a
	// chance of L^-spikiness.
	spikiness float64
	// overlaps is set if the maps have more area than the attractor can hold.
	overlaps bool
	// gap is the longest break in the attractor's shadow on any line.
	gap float64
}

func newShape(system *ifs.System, ink bool) *shape {
	s := &shape{Normal: system.Normal()}
	area := 0.0
	for n, m := range s.Maps {
		s.maps = append(s.maps, toAffine(m))
		area += math.Abs(s.maps[n].det())
	}
	s.overlaps = area > 1.05
	for _, knot := range system.Knots() {
		x := knot[0].Sub(knot[0], s.Frame.At(0, 2))
		u, _ := x.Quo(x, s.Frame.At(0, 0)).Float64()
		s.knots = append(s.knots, u)
	}
	s.logChance = system.Weights()
	if ink && s.Sure {
		s.dimension, s.logChance = coverWeights(s.maps, s.knots != nil)
		s.gap = s.longestGap()
		for n, m := range s.maps {
			if ratio := m.eigenSizes()[0]; ratio > 0 && ratio < 1 {
				s.spikiness = max(s.spikiness, math.Log(s.logChance[n])/math.Log(ratio))
			}
		}
	}
	for n, chance := range s.logChance {
		s.logChance[n] = math.Log(chance)
	}
	return s
}

// ends returns a graph's first and last points.
func (s *shape) ends() (ends [2][2]float64) {
	for i, m := range []affine{s.maps[0], s.maps[len(s.maps)-1]} {
		x := m[0][2] / (1 - m[0][0])
		ends[i] = [2]float64{x, (m[1][0]*x + m[1][2]) / (1 - m[1][1])}
	}
	return ends
}

// within returns the range of maps whose pieces under m can reach the x-range of
// r. For a graph with many knots it is a short one.
func (s *shape) within(m *affine, r *rect) (from, to int) {
	if len(s.knots) < 16 {
		return 0, len(s.maps)
	}
	// A search for the knots needs x to rise along them.
	sign := math.Copysign(1, m[0][0]*(s.knots[1]-s.knots[0]))
	low, high := min(sign*r[0][0], sign*r[0][1]), max(sign*r[0][0], sign*r[0][1])
	past := func(x float64) int {
		return sort.Search(len(s.knots), func(i int) bool { return sign*(m[0][0]*s.knots[i]+m[0][2]) > x })
	}
	return max(past(low)-2, 0), min(past(high)+1, len(s.maps))
}

// span is the interval of x·u + y·v over the hull. The attractor reaches both
// ends, and passes them by at most doubt.
func (s *shape) span(x, y float64) (low, high, doubt float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range s.Hull {
		t := x*p[0] + y*p[1]
		if t < low {
			low = t
		}
		if t > high {
			high = t
		}
	}
	return low, high, s.Margin * (math.Abs(x) + math.Abs(y))
}

// longestGap looks along many directions for a line that parts the first-level
// pieces. If there is none, there is none at any level.
func (s *shape) longestGap() float64 {
	const directions = 512
	if s.knots != nil {
		return 0
	}
	if len(s.maps)*len(s.Hull) > 1<<14 {
		return 2
	}
	gap := 0.0
	shadows := make([][2]float64, len(s.maps))
	for d := range directions {
		y, x := math.Sincos(math.Pi * float64(d) / directions)
		for n, m := range s.maps {
			low, high, _ := s.span(x*m[0][0]+y*m[1][0], x*m[0][1]+y*m[1][1])
			shift := x*m[0][2] + y*m[1][2]
			shadows[n] = [2]float64{low + shift, high + shift}
		}
		slices.SortFunc(shadows, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
		covered := shadows[0][1]
		for _, shadow := range shadows[1:] {
			gap, covered = max(gap, shadow[0]-covered), max(covered, shadow[1])
		}
	}
	// A gap may hide between two directions.
	return gap + math.Pi/directions
}

// coverWeights solves Σ α·β^(D-1) = 1 for D, where α ≥ β are the sizes of each
// map's eigenvalues, and returns D and the terms. They spread points evenly over
// a set whose pieces do not overlap. D is kept between 1 and 2.
func coverWeights(maps []affine, graph bool) (dimension float64, weights []float64) {
	sizes := make([][2]float64, len(maps))
	for n, m := range maps {
		sizes[n] = m.eigenSizes()
	}
	weights = make([]float64, len(maps))
	low, high := 1.0, 2.0
	for range 16 {
		dimension = (low + high) / 2
		for n, size := range sizes {
			weights[n] = size[0] * math.Pow(size[1], dimension-1)
		}
		if floats.Sum(weights) > 1 {
			low = dimension
		} else {
			high = dimension
		}
	}
	// A singular map has no area, but its image is seen.
	lengths := 1e-300
	for _, size := range sizes {
		lengths += size[0]
	}
	for n, size := range sizes {
		weights[n] += 0.05*size[0]/lengths + 1e-3/float64(len(maps))
		if !graph {
			weights[n] = max(weights[n], size[0]*size[0])
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return dimension, weights
}

// game rounds the maps for a device, and plays an orbit for the starting points.
func (s *shape) game(chances []float64) *device.Game {
	g := &device.Game{Maps: make([]device.Map, len(s.maps)), Starts: make([][2]float32, 1<<device.StartBits)}
	for n, m := range s.maps {
		g.Maps[n].Linear, g.Maps[n].Offset = m.rounded()
	}
	g.SetChances(chances)
	random := rand.NewPCG(1, 1)
	var x, y float64
	if s.Sure {
		x, y = s.Hull[0][0], s.Hull[0][1]
	}
	// The points are taken far enough apart for the orbit to forget the last one.
	const settle = 4096
	shrink := 0.0
	for n, m := range s.maps {
		shrink -= chances[n] * math.Log(max(m.eigenSizes()[0], 1e-3))
	}
	stride := int(2 + 3/max(shrink, 0.003))
	for step := -settle; step < stride*len(g.Starts); step++ {
		m := &s.maps[g.Choose(uint32(random.Uint64()))]
		x, y = m[0][0]*x+m[0][1]*y+m[0][2], m[1][0]*x+m[1][1]*y+m[1][2]
		g.Starts[max(step, 0)/stride] = [2]float32{float32(x), float32(y)}
	}
	return g
}

func (m *affine) rounded() (linear [4]float32, offset [2]float32) {
	return [4]float32{float32(m[0][0]), float32(m[0][1]), float32(m[1][0]), float32(m[1][1])},
		[2]float32{float32(m[0][2]), float32(m[1][2])}
}
