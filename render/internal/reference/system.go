package reference

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A System is a graph-directed system. Each node is a set with a measure of mass 1, and is the
// union of the images of nodes under its edges. The first node is the set that is drawn.
type System struct {
	nodes []node
	// Coordinate i of the scene is origin[i] + unit[i]·p[i] at a point p of the first node. That
	// keeps float64's digits for a set that is far from 0.
	origin []*big.Rat
	unit   []float64
	// inverse undoes an edge of the first node, or returns nil if it cannot. It is itself nil for
	// a system that has no continuations.
	inverse func(edge int) mapping
	// graph is set if the set is the graph of a function of its first coordinate.
	graph bool
	// contracts is set if every long path is known to shrink. Otherwise that is tested, unless
	// leaks says that some map has no value at some point of the set.
	contracts, leaks bool
}

type node struct {
	edges []edge
	// start is a point from which orbits are drawn to the set.
	start []float64
}

// An edge is the image of a node under a map.
type edge struct {
	source int
	move   mapping
	// weight is the share of its node's mass that the edge has.
	weight float64
	// label is the number of the scene's map, from 0.
	label int
}

// A mapping moves points. It gives NaN for a point outside its domain.
type mapping interface {
	// apply sets to to the image of from. They must not overlap.
	apply(to, from []float64)
}

// A planeMap is any map of the plane.
type planeMap func(x, y float64) (float64, float64)

func (m planeMap) apply(to, from []float64) { to[0], to[1] = m(from[0], from[1]) }

// An affine is the rows of [A t], one after another, for the map p ↦ A·p + t.
type affine struct {
	// dim is the length of the points that it acts on.
	dim     int
	entries []float64
}

// triangular is the map (x, y) ↦ (ax + e, cx + dy + f).
func triangular(a, c, d, e, f float64) *affine { return &affine{2, []float64{a, 0, e, c, d, f}} }

func (m *affine) rows() int { return len(m.entries) / (m.dim + 1) }

func (m *affine) row(i int) []float64 { return m.entries[i*(m.dim+1):][:m.dim+1] }

// at returns coordinate i of the image of a point. It skips the coordinates that have no part in
// that, since they may be NaN.
func (m *affine) at(i int, p []float64) float64 {
	row := m.row(i)
	sum := row[m.dim]
	for j, v := range p {
		if row[j] != 0 {
			sum += row[j] * v
		}
	}
	return sum
}

func (m *affine) apply(to, from []float64) {
	for i := range to {
		to[i] = m.at(i, from)
	}
}

// after returns m∘inner.
func (m *affine) after(inner *affine) affine {
	out := affine{m.dim, make([]float64, len(m.entries))}
	for i := range m.rows() {
		from, to := m.row(i), out.row(i)
		to[m.dim] = from[m.dim]
		for k, factor := range from[:m.dim] {
			if factor == 0 {
				continue
			}
			for j, v := range inner.row(k) {
				to[j] += factor * v
			}
		}
	}
	return out
}

// newSystem makes nodes with no edges, in the scene's own coordinates.
func newSystem(dim, nodes int) *System {
	s := &System{
		nodes:  make([]node, nodes),
		origin: slices.Repeat([]*big.Rat{new(big.Rat)}, dim),
		unit:   slices.Repeat([]float64{1}, dim),
	}
	for i := range s.nodes {
		s.nodes[i].start = make([]float64, dim)
	}
	return s
}

func (s *System) dim() int { return len(s.unit) }

// add gives a node an edge, whose weight may be in any unit until normalise is called.
func (s *System) add(node int, e edge) { s.nodes[node].edges = append(s.nodes[node].edges, e) }

// normalise makes each node's weights sum to 1, or makes them equal if all are 0.
func (s *System) normalise() *System {
	for _, n := range s.nodes {
		sum := floats.Sum(n.weights())
		for k := range n.edges {
			if sum == 0 {
				n.edges[k].weight = 1 / float64(len(n.edges))
			} else {
				n.edges[k].weight /= sum
			}
		}
	}
	return s
}

func (n *node) weights() []float64 {
	weights := make([]float64, len(n.edges))
	for k, e := range n.edges {
		weights[k] = e.weight
	}
	return weights
}

// isAffine reports whether every edge's map is.
func (s *System) isAffine() bool {
	for _, n := range s.nodes {
		for _, e := range n.edges {
			if _, ok := e.move.(*affine); !ok {
				return false
			}
		}
	}
	return true
}

func toFloat(v *big.Rat) float64 {
	f, _ := v.Float64()
	return f
}

// difference returns a − b, rounded only at the end.
func difference(a, b *big.Rat) float64 { return toFloat(new(big.Rat).Sub(a, b)) }
