package reference

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
)

// OfAffine is the attractor of affine maps, in any dimension.
func OfAffine(system *ifs.System) *System {
	maps := make([]ifs.Map, system.Len())
	for n := range maps {
		maps[n] = system.Map(n)
	}
	_, sure := system.Bounds()
	s := ofMaps(maps, system.Weights(), sure)
	s.graph = movesXAlone(maps) && interp.Joints(system) != nil
	return s
}

// OfField is the graph of a function on a fractal, with the fractal's self-similar measure.
func OfField(f *pcf.Function) *System {
	var weights []float64
	for _, similitude := range f.Set().Maps() {
		weights = append(weights, math.Pow(similitude.Stretches()[0], f.Set().Dimension()))
	}
	return ofMaps(f.Maps(), weights, true)
}

// ofMaps makes one node. If the maps contract, the first one's fixed point is in the set, and
// serves as the origin.
func ofMaps(maps []ifs.Map, weights []float64, contracts bool) *System {
	s := newSystem(maps[0].Dim(), 1)
	s.contracts = contracts
	if fixed, ok := maps[0].FixedPoint(); ok && contracts {
		s.origin = fixed
	}
	for n, m := range maps {
		s.add(0, edge{move: s.rounded(m), weight: weights[n], label: n})
	}
	s.inverse = func(n int) mapping {
		inverse, ok := maps[n].Inverse()
		if !ok {
			return nil
		}
		return s.rounded(inverse)
	}
	return s.normalise()
}

// rounded returns p ↦ m(origin + p) − origin.
func (s *System) rounded(m ifs.Map) *affine {
	out := &affine{dim: m.Dim()}
	for i := range m.Dim() {
		image := m.At(i, m.Dim())
		for j := range m.Dim() {
			out.entries = append(out.entries, toFloat(m.At(i, j)))
			image.Add(image, new(big.Rat).Mul(m.At(i, j), s.origin[j]))
		}
		out.entries = append(out.entries, difference(image, s.origin[i]))
	}
	return out
}

// movesXAlone reports whether each map's first coordinate rises with x, and depends on no other.
func movesXAlone(maps []ifs.Map) bool {
	for _, m := range maps {
		if m.At(0, 0).Sign() <= 0 {
			return false
		}
		for j := 1; j < m.Dim(); j++ {
			if m.At(0, j).Sign() != 0 {
				return false
			}
		}
	}
	return true
}

// OfFormulas is the attractor of maps that are formulas. graph says that it is a function's.
func OfFormulas(system *analytic.System, graph bool) *System {
	s := newSystem(2, 1)
	orbit, leaks := system.Orbit()
	s.nodes[0].start = orbit[0][:]
	s.graph = graph
	s.contracts = graph && !leaks
	s.leaks = leaks
	for n, weight := range system.Weights() {
		forth := func(x, y float64) (float64, float64) {
			p := system.Apply(n, [2]float64{x, y})
			return p[0], p[1]
		}
		s.add(0, edge{move: planeMap(forth), weight: weight, label: n})
	}
	s.inverse = func(n int) mapping {
		if _, ok := system.Inverse(n); !ok {
			return nil
		}
		return planeMap(func(x, y float64) (float64, float64) {
			p := system.Undo(n, [2]float64{x, y})
			return p[0], p[1]
		})
	}
	return s.normalise()
}

// OfAttractor is a local attractor of some maps, with a node for each of its parts.
func OfAttractor(a *local.Attractor, maps []ifs.Map, weights []float64) *System {
	s := newSystem(2, len(a.Parts))
	s.contracts = true
	moves := make([]mapping, len(maps))
	for n, m := range maps {
		moves[n] = s.rounded(m)
	}
	for i, links := range a.Parts {
		for _, link := range links {
			s.add(i, edge{source: link.Part, move: moves[link.Map], weight: weights[link.Map], label: link.Map})
		}
	}
	return s.normalise()
}
