package ifs

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs/internal/knots"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// A System is an iterated function system: maps on a state vector of any
// length, and the weight of each. It is immutable.
type System struct {
	maps    []Map
	weights []float64
	// A graph has its knots, or else the long table that its maps come from.
	knots [][2]*big.Rat
	table *knots.Table
	// normal returns the normal form but for its maps, which inNormal has.
	normal   func() Normal
	inNormal normalMaps
}

// Options holds what a system has besides its maps. The zero value means defaults.
type Options struct {
	// Weights say how often each map is chosen, in any common unit. By default the
	// graph of a function weighs each map by its width, and any other set by
	// its volume, with a floor for singular maps.
	Weights []float64
}

// NewSystem makes a system. The maps need not contract in the Euclidean metric:
// it is enough that they do in some other, or only on average.
func NewSystem(maps []Map, options Options) (*System, error) {
	if len(maps) == 0 {
		return nil, errors.New("a system needs at least one map")
	}
	if table := knots.TableOf(maps); table != nil {
		return newTableSystem(table, maps, options.Weights)
	}
	maps = slices.Clone(maps)
	for n := range maps {
		maps[n] = maps[n].explicit()
	}
	for n, m := range maps {
		if m.dim == 0 {
			return nil, fmt.Errorf("map %d is empty", n+1)
		}
		if slices.ContainsFunc(m.rounded().v, func(v float64) bool { return math.Abs(v) > 1e150 }) {
			return nil, fmt.Errorf("map %d has a coefficient beyond the limit of 1e150", n+1)
		}
		if m.dim != maps[0].dim {
			return nil, fmt.Errorf("map %d has dimension %d, but map 1 has %d", n+1, m.dim, maps[0].dim)
		}
	}
	s := &System{maps: maps, knots: findKnots(maps)}
	weights := options.Weights
	if weights == nil {
		weights = s.defaultWeights()
	}
	var err error
	if s.weights, err = normaliseWeights(weights, len(maps)); err != nil {
		return nil, err
	}
	normal, err := s.normalise()
	if err != nil {
		return nil, err
	}
	s.normal = func() Normal { return normal }
	s.keepNormalMaps()
	return s, nil
}

// Len is the number of maps.
func (s *System) Len() int { return len(s.maps) }

// Dim is the length of the state vector.
func (s *System) Dim() int { return s.maps[0].Dim() }

// Map returns the map of index n, counted from 0.
func (s *System) Map(n int) Map { return s.maps[n] }

// Weights returns the probability of each map. They sum to 1.
func (s *System) Weights() []float64 { return slices.Clone(s.weights) }

// Continuation returns w⁻¹_θ1 ∘ … ∘ w⁻¹_θk, which takes the attractor to its
// continuation by the word θ (Barnsley and Vince, "Fractal continuation", (11)).
func (s *System) Continuation(word Word) (Map, error) {
	out := identity(s.Dim())
	for _, n := range word {
		if n < 0 || n >= len(s.maps) {
			return Map{}, fmt.Errorf("there is no map %d: the maps are 1 to %d", n+1, len(s.maps))
		}
		inverse, ok := s.maps[n].Inverse()
		if !ok {
			return Map{}, fmt.Errorf("map %d is singular, so nothing continues along it", n+1)
		}
		out = out.Compose(inverse)
	}
	return out, nil
}

func (s *System) defaultWeights() []float64 {
	weights := make([]float64, len(s.maps))
	if s.knots != nil {
		for n, m := range s.maps {
			weights[n] = rat.Float(m.at(0, 0))
		}
		return weights
	}
	for n, m := range s.maps {
		weights[n] = math.Abs(mat.Det(m.rounded().linear()))
	}
	// A singular map, such as the fern's stem, has no volume but must still be chosen.
	floor := floats.Sum(weights) / float64(25*len(weights))
	if floor == 0 {
		floor = 1
	}
	for n := range weights {
		weights[n] = min(max(weights[n], floor), 1e300)
	}
	return weights
}

func normaliseWeights(weights []float64, maps int) ([]float64, error) {
	if len(weights) != maps {
		return nil, fmt.Errorf("there are %d weights for %d maps", len(weights), maps)
	}
	for n, w := range weights {
		if !(w >= 0) || math.IsInf(w, 0) {
			return nil, fmt.Errorf("weight %d is %v, but a weight must be finite and not negative", n+1, w)
		}
	}
	sum := 0.0
	for _, w := range weights {
		sum += w
	}
	if sum == 0 || math.IsInf(sum, 0) {
		return nil, fmt.Errorf("the weights sum to %v", sum)
	}
	normalised := make([]float64, maps)
	for n, w := range weights {
		normalised[n] = w / sum
	}
	return normalised, nil
}
