package analytic

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/frondlab/frond/ifs/expr"
)

// maxMaps is small because a shader works out every map at every step.
const maxMaps = 64

var plane = []string{"x", "y"}

// A Map is two formulas in x and y.
type Map [2]*expr.Formula

// A MapError blames the map of this index, counted from 0, or the inverse given for it.
type MapError struct {
	Index   int
	Inverse bool
	Reason  string
}

func (e *MapError) Error() string {
	if e.Inverse {
		return fmt.Sprintf("inverse %d: %s", e.Index+1, e.Reason)
	}
	return fmt.Sprintf("map %d: %s", e.Index+1, e.Reason)
}

// Options holds what a system has besides its maps. The zero value means defaults.
type Options struct {
	// Inverses has one for each map. Without them each is derived, or else found by
	// Newton's method. All are checked on the attractor.
	Inverses []Map
	// Weights say how often each map is chosen, in any common unit. By default they are equal.
	Weights []float64
}

// A System is an iterated function system of formulas. It is immutable.
type System struct {
	maps     []Map
	programs []*expr.Program
	inverses []inverse
	weights  []float64
	orbit    [][2]float64
	leaks    bool
}

// New makes a system, and finds its attractor.
func New(maps []Map, options Options) (*System, error) {
	s := &System{maps: slices.Clone(maps), weights: slices.Clone(options.Weights)}
	if s.weights == nil {
		s.weights = slices.Repeat([]float64{1}, len(maps))
	}
	sum := floats.Sum(s.weights)
	switch {
	case len(maps) == 0 || len(maps) > maxMaps:
		return nil, fmt.Errorf("a system of formulas has from 1 to the limit of %d maps, not %d", maxMaps, len(maps))
	case options.Inverses != nil && len(options.Inverses) != len(maps):
		reason := fmt.Sprintf("there are %d inverses for %d maps", len(options.Inverses), len(maps))
		return nil, &MapError{Index: min(len(maps), len(options.Inverses)), Inverse: true, Reason: reason}
	case len(s.weights) != len(maps) || !(sum > 0) || math.IsInf(sum, 0) || floats.Min(s.weights) < 0:
		return nil, fmt.Errorf("expected %d weights, finite, not negative and not all 0", len(maps))
	}
	floats.Scale(1/sum, s.weights)
	for n, m := range maps {
		p, err := m.compile(plane)
		if err != nil {
			return nil, &MapError{Index: n, Reason: err.Error()}
		}
		s.programs = append(s.programs, p)
	}
	if err := s.findAttractor(); err != nil {
		return nil, err
	}
	return s, s.findInverses(options.Inverses)
}

func (m Map) compile(inputs []string) (*expr.Program, error) {
	if m[0] == nil || m[1] == nil {
		return nil, errors.New("a formula is missing")
	}
	return expr.Compile(inputs, m[:]...)
}

// findAttractor starts pairs of nearby points at several sizes and in each quadrant, until the
// orbits of a pair meet. The points avoid 0 and 1, which are often fixed points that repel.
func (s *System) findAttractor() error {
	anyMoved := false
	for _, size := range []float64{1, 4, -1, 0.1, 30, -30, 1000} {
		for _, flip := range []float64{1, -1} {
			p := [2]float64{0.618 * size, 0.755 * size * flip}
			q := [2]float64{0.627 * size, 0.741 * size * flip}
			met, moved := s.playPair(p, q)
			if met {
				return nil
			}
			anyMoved = anyMoved || moved
		}
	}
	if !anyMoved {
		return errors.New("the maps have no value at any point that was tried")
	}
	return errors.New("no attractor was found: the maps contract too slowly or not at all, even on average, or they leave their own domains")
}

// playPair plays the chaos game from two points with the same choices, and keeps the end of the
// first one's orbit. It reports whether the orbits met, and whether any map had a value at all.
func (s *System) playPair(p, q [2]float64) (met, moved bool) {
	const warmUp, kept, stride = 1 << 12, 256, 4
	choose := distuv.NewCategorical(s.weights, rand.NewPCG(1, 1))
	s.orbit = nil
	s.leaks = false
	for step := range warmUp + stride*kept {
		n := int(choose.Rand())
		nextP, nextQ := s.Apply(n, p), s.Apply(n, q)
		if math.IsNaN(nextP[0] + nextP[1] + nextQ[0] + nextQ[1]) {
			if step >= warmUp {
				s.leaks = true
			}
			continue
		}
		p, q = nextP, nextQ
		moved = true
		if step >= warmUp && step%stride == 0 {
			s.orbit = append(s.orbit, p)
		}
	}
	size := math.Hypot(p[0], p[1])
	gap := math.Hypot(p[0]-q[0], p[1]-q[1])
	return len(s.orbit) > 0 && size < 1e100 && gap <= 1e-9*(1+size), moved
}

// Len is the number of maps.
func (s *System) Len() int { return len(s.maps) }

// Map returns the map of index n, counted from 0.
func (s *System) Map(n int) Map { return s.maps[n] }

// Weights returns the probability of each map. They sum to 1.
func (s *System) Weights() []float64 { return slices.Clone(s.weights) }

// Orbit returns some points of the attractor, and whether any map lacked a value there.
func (s *System) Orbit() (points [][2]float64, leaks bool) { return slices.Clone(s.orbit), s.leaks }

// Apply returns w_n(p).
func (s *System) Apply(n int, p [2]float64) [2]float64 {
	s.programs[n].At(p[:], p[:])
	return p
}

// Bound encloses the image of a box under w_n, as expr.Program.Bound does.
func (s *System) Bound(n int, box [2]expr.Interval, rounding float64) [2]expr.Interval {
	s.programs[n].Bound(box[:], box[:], rounding)
	return box
}
