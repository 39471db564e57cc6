package ifs

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// A Normal is a system in coordinates that suit its attractor, which there fills
// the cube [-1, 1]^d however distant, tall or thin it was. Rounding the maps in
// these coordinates does the least harm.
type Normal struct {
	// Frame leads back to the system's coordinates: w_n∘Frame = Frame∘Maps[n].
	// It is lower triangular, with a zero column for each dimension that the
	// attractor lacks.
	Frame Map
	Maps  []Map
	// Sure is false if the system is only known to contract on average. The cube
	// then holds most of its measure, and nothing bounds the rest.
	Sure bool
	// Hull, for a sure system in the plane, is a convex polygon whose vertices
	// are points of the attractor. No point of the attractor is further than
	// Margin outside it.
	Hull   [][2]float64
	Margin float64
}

// normalise returns the normal form, without its maps.
func (s *System) normalise() (Normal, error) {
	var n Normal
	if frame, ok := spanningFrame(s.maps); ok {
		found, sure := s.sureNormal(frame)
		n = found
		n.Sure = sure
	}
	// The normal form cannot see a direction that the attractor lacks, so it
	// proves nothing about it.
	_, spansAll := n.Frame.Inverse()
	proved := n.Sure && (spansAll || contractingTriangles(s.maps))
	if !proved {
		if err := checkAverageContraction(roundAll(s.maps), s.weights); err != nil {
			return Normal{}, err
		}
	}
	if n.Sure {
		return n, nil
	}
	n = Normal{Frame: identity(s.Dim())}
	if !n.fit(typicalBox(roundAll(s.maps), s.weights)) {
		return Normal{}, errors.New("the system flies apart: its orbits pass 1e308")
	}
	return n, nil
}

// sureNormal fits a frame that spans the attractor to a box that is sure to hold it.
func (s *System) sureNormal(frame Map) (Normal, bool) {
	n := Normal{Frame: frame, Sure: true}
	for rescaled := false; ; rescaled = true {
		rounded := splitRows(s.rowsInFrame(n.Frame), frame.dim)
		c, ok := findContraction(rounded)
		switch {
		case !ok:
			return Normal{}, false
		case frame.dim != 2:
			return n, n.fit(ballBox(c))
		}
		n.Hull, n.Margin = hullOf(rounded, c)
		if !s.IsGraph() {
			n.unshear()
		}
		// The margin is the same in every direction, so it swamps the short side of a
		// slender hull. Then the hull is made square, and found again.
		inner := boxAround(n.Hull, 0)
		short := min(inner.Max[0]-inner.Min[0], inner.Max[1]-inner.Min[1])
		if rescaled || n.Margin < short/1000 || short == 0 || !n.fit(inner) {
			return n, n.fit(boxAround(n.Hull, n.Margin))
		}
	}
}

// unshear makes the frame's axes those of the system, unless the slant fits the hull
// much better.
func (n *Normal) unshear() {
	if n.Frame.at(1, 0).Sign() == 0 || n.Frame.at(1, 1).Sign() == 0 {
		return
	}
	step, back := identity(2), identity(2)
	back.at(1, 0).Quo(n.Frame.at(1, 0), n.Frame.at(1, 1))
	step.at(1, 0).Neg(back.at(1, 0))
	slanted := boxAround(n.Hull, 0)
	upright := boxAround(images([]floatMap{back.rounded()}, n.Hull), 0)
	if upright.Max[1]-upright.Min[1] > 1.5*(slanted.Max[1]-slanted.Min[1]) {
		return
	}
	n.Frame = n.Frame.Compose(step)
	n.Hull = images([]floatMap{back.rounded()}, n.Hull)
	n.Margin *= back.rounded().norm()
}

// fit changes coordinates so that box becomes the cube. It returns false if the box is not finite.
func (n *Normal) fit(box Box) bool {
	step := identity(n.Frame.dim)
	margin := 0.0
	for i := range step.dim {
		middle := (box.Min[i] + box.Max[i]) / 2
		half := (box.Max[i] - box.Min[i]) / 2
		if math.IsNaN(middle+half) || math.IsInf(middle+half, 0) {
			return false
		}
		if n.Frame.at(i, i).Sign() == 0 {
			continue
		}
		// Short mantissas keep the rationals small.
		grain := math.Ldexp(1, math.Ilogb(max(half, math.Abs(middle)*1e-9, 1e-300))-20)
		middle = math.Round(middle/grain) * grain
		half = (math.Ceil(half/grain) + 1) * grain
		step.at(i, i).SetFloat64(half)
		step.at(i, step.dim).SetFloat64(middle)
		for k := range n.Hull {
			n.Hull[k][i] = (n.Hull[k][i] - middle) / half
		}
		margin = max(margin, n.Margin/half)
	}
	n.Frame = n.Frame.Compose(step)
	n.Margin = margin
	return true
}

// spanningFrame returns a lower triangular map from the origin to a fixed point,
// whose columns span the smallest flat that holds the attractor. For a graph
// they are the chord and the greatest departure from it.
func spanningFrame(maps []Map) (Map, bool) {
	origin, ok := maps[0].FixedPoint()
	last, lastOK := maps[len(maps)-1].FixedPoint()
	if !ok || !lastOK {
		return Map{}, false
	}
	pivots := [][]*big.Rat{last}
	// Fixed points lie far apart even when each map moves a point very little.
	few := len(maps) <= 64
	if few {
		for n := 1; n < len(maps)-1; n++ {
			if p, ok := maps[n].FixedPoint(); ok {
				pivots = append(pivots, p)
			}
		}
	}
	var frame Map
	// Each round adds a dimension or shows that there are no more. With few maps
	// a further round is cheap, and finds longer columns.
	for round := range len(origin) {
		points := slices.Clone(pivots)
		for _, p := range append(pivots, origin) {
			for _, w := range maps {
				points = append(points, w.applyExactly(p))
			}
		}
		frame, pivots = eliminate(origin, points)
		if len(pivots) == len(origin) && (round > 0 || !few) {
			break
		}
	}
	return frame, true
}

// eliminate takes, for each coordinate in turn, the point that reaches furthest
// along it, and removes that direction from the others.
func eliminate(origin []*big.Rat, points [][]*big.Rat) (frame Map, pivots [][]*big.Rat) {
	frame = identity(len(origin))
	rest := make([][]*big.Rat, len(points))
	for k, p := range points {
		for i := range p {
			rest[k] = append(rest[k], new(big.Rat).Sub(p[i], origin[i]))
		}
	}
	for i := range origin {
		frame.at(i, frame.dim).Set(origin[i])
		best := 0
		longest := new(big.Rat)
		for k := range rest {
			if size := new(big.Rat).Abs(rest[k][i]); size.Cmp(longest) > 0 {
				best, longest = k, size
			}
		}
		if longest.Sign() == 0 {
			frame.at(i, i).SetInt64(0)
			continue
		}
		pivots = append(pivots, points[best])
		for j := i; j < frame.dim; j++ {
			frame.at(j, i).Set(rest[best][j])
		}
		for _, v := range rest {
			factor := new(big.Rat).Quo(v[i], frame.at(i, i))
			factor.Neg(factor)
			for j := i + 1; j < frame.dim; j++ {
				rat.AddProduct(v[j], factor, frame.at(j, i))
			}
		}
	}
	return frame, pivots
}
