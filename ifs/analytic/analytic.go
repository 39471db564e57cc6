// Package analytic holds systems in the plane whose maps are formulas (Barnsley and Vince,
// "Fractal continuation", sections 3 to 5). A map may be defined on only part of the plane.
// Elsewhere it gives NaN, and the point is dropped (Remark 5.5).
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
	return fmt.Sprintf("%s %d: %s", map[bool]string{false: "map", true: "inverse"}[e.Inverse], e.Index+1, e.Reason)
}

// Options holds what a system has besides its maps. The zero value means defaults.
type Options struct {
	// Inverses has one for each map. Without them each is derived, or else found by
	// Newton's method. All are checked on the attractor.
	Inverses []Map
	// Weights are the chances of the maps, in any common unit. By default they are equal.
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
	switch sum := floats.Sum(s.weights); {
	case len(maps) == 0 || len(maps) > maxMaps:
		return nil, fmt.Errorf("a system of formulas has from 1 to the limit of %d maps, not %d", maxMaps, len(maps))
	case options.Inverses != nil && len(options.Inverses) != len(maps):
		return nil, &MapError{min(len(maps), len(options.Inverses)), true, fmt.Sprintf("there are %d inverses for %d maps", len(options.Inverses), len(maps))}
	case len(s.weights) != len(maps) || !(sum > 0) || math.IsInf(sum, 0) || floats.Min(s.weights) < 0:
		return nil, fmt.Errorf("expected %d weights, finite, not negative and not all 0", len(maps))
	default:
		floats.Scale(1/sum, s.weights)
	}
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

// findAttractor plays one sequence of choices from pairs of points, until two orbits meet.
// The points avoid 0 and 1, which are often fixed points that repel.
func (s *System) findAttractor() error {
	const settle, kept = 1 << 12, 256
	defined := false
	for _, size := range []float64{1, 4, -1, 0.1, 30, -30, 1000} {
		for _, flip := range []float64{1, -1} {
			choose := distuv.NewCategorical(s.weights, rand.NewPCG(1, 1))
			p, q := [2]float64{0.618 * size, 0.755 * size * flip}, [2]float64{0.627 * size, 0.741 * size * flip}
			s.orbit, s.leaks = nil, false
			for step := 0; step < settle+4*kept; step++ {
				n := int(choose.Rand())
				if a, b := s.Apply(n, p), s.Apply(n, q); !math.IsNaN(a[0] + a[1] + b[0] + b[1]) {
					if p, q, defined = a, b, true; step >= settle && step%4 == 0 {
						s.orbit = append(s.orbit, p)
					}
				} else if step >= settle {
					s.leaks = true
				}
			}
			if reach := math.Hypot(p[0], p[1]); len(s.orbit) > 0 && reach < 1e100 && math.Hypot(p[0]-q[0], p[1]-q[1]) <= 1e-9*(1+reach) {
				return nil
			}
		}
	}
	if !defined {
		return errors.New("the maps have no value at any point that was tried")
	}
	return errors.New("no attractor was found: the maps contract too slowly or not at all, even on average, or they leave their own domains")
}

// Len is the number of maps.
func (s *System) Len() int { return len(s.maps) }

// Map returns the map of index n, counted from 0.
func (s *System) Map(n int) Map { return s.maps[n] }

// Weights returns the chance of each map. They sum to 1.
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
