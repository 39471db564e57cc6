// Package network is the one form to which every system is lowered that is not just affine
// maps of the plane: nodes, each the union of images of nodes, under matrices on a short
// state vector or under formulas on two coordinates. It works in float64.
package form

import (
	"math"
	"math/rand/v2"
	"sort"
	"sync"

	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
)

// MaxDim is the longest state that a shader carries.
const MaxDim = 16

// Roundoff is the relative error of one operation in float64.
const Roundoff = 0x1p-53

// A Network stands for the set of its first node. It does not change once it is built.
type Network struct {
	Dim   int
	Nodes []Node
	// Frame takes the first node's state to the scene's coordinates.
	Frame Matrix
	// Maps and Programs are the formulas, if the edges have them and not matrices. System is
	// theirs if they are one system's, and has their inverses.
	Maps     []analytic.Map
	Programs []*expr.Program
	System   *analytic.System
	// Sure is set if each node's Box holds all of it. Otherwise it holds most of its mass.
	Sure bool
	// Graph is set if x depends on x alone, and each x has one point: a continuation that
	// spans the window is then all that its word's extensions show.
	Graph bool
	// Tinted is set if the last coordinate is a colour from 0 to 1, which need not contract.
	Tinted bool
	// Memory is about how many steps an orbit takes to forget where it began.
	Memory int

	// invert returns an edge's inverse matrix, or nil. It is nil if there are no continuations.
	invert func(edge int) Matrix
	ranged sync.Once
	ranges []expr.Interval
}

// A Node is a set with a measure of mass 1.
type Node struct {
	Edges []Edge
	Box   []expr.Interval
	// Probes are points of the set, among them those found furthest along each axis.
	Probes [][]float64
	// Ends, if not nil, are the two ends of the set, which is then an unbroken curve that
	// passes through the edges' images in order.
	Ends [][]float64
}

// An Edge is the image of a node under a matrix, or under the formulas of this index.
type Edge struct {
	Source  int
	Chance  float64
	Matrix  Matrix
	Formula int
	// Label is the number of the scene's map, from 0.
	Label int
}

// A Matrix is the rows of [A t].
type Matrix [][]float64

// NewMatrix returns rows of zeros, for points of a length.
func NewMatrix(rows, dim int) Matrix {
	all, m := make([]float64, rows*(dim+1)), make(Matrix, rows)
	for i := range m {
		m[i] = all[i*(dim+1):][: dim+1 : dim+1]
	}
	return m
}

// Identity changes nothing.
func Identity(dim int) Matrix {
	m := NewMatrix(dim, dim)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// Dot applies one row to a point.
func Dot(row, p []float64) float64 {
	sum := row[len(p)]
	for j, v := range p {
		sum += row[j] * v
	}
	return sum
}

// Apply returns m(p).
func (m Matrix) Apply(p []float64) []float64 {
	q := make([]float64, len(m))
	for i, row := range m {
		q[i] = Dot(row, p)
	}
	return q
}

// After returns m∘inner.
func (m Matrix) After(inner Matrix) Matrix {
	dim := len(inner[0]) - 1
	out := NewMatrix(len(m), dim)
	for i, row := range m {
		to := out[i]
		to[dim] = row[len(inner)]
		for k, from := range inner {
			if v := row[k]; v != 0 {
				for j, w := range from {
					to[j] += v * w
				}
			}
		}
	}
	return out
}

// Over is the interval of a row over a box.
func Over(row []float64, box []expr.Interval) expr.Interval {
	r := expr.Interval{Low: row[len(box)], High: row[len(box)]}
	for j, side := range box {
		if v := row[j]; v > 0 {
			r.Low, r.High = r.Low+v*side.Low, r.High+v*side.High
		} else if v < 0 {
			r.Low, r.High = r.Low+v*side.High, r.High+v*side.Low
		}
	}
	return r
}

// Curved reports whether the edges have formulas.
func (n *Network) Curved() bool { return n.Programs != nil }

// Step sets to to the image of a point under an edge.
func (n *Network) Step(e *Edge, from, to []float64) {
	if n.Curved() {
		n.Programs[e.Formula].At(from, to)
	}
	for i, row := range e.Matrix {
		to[i] = Dot(row, from)
	}
}

// Inverse returns an edge of the first node backwards, or false if it has no inverse.
func (n *Network) Inverse(edge int) (Edge, bool) {
	e := n.Nodes[0].Edges[edge]
	if n.Curved() {
		_, ok := n.System.Inverse(e.Formula)
		return e, ok
	}
	e.Matrix = n.invert(edge)
	return e, e.Matrix != nil
}

// Chances lists the measure's chance of each edge of each node.
func (n *Network) Chances() [][]float64 {
	out := make([][]float64, len(n.Nodes))
	for i, node := range n.Nodes {
		for _, e := range node.Edges {
			out[i] = append(out[i], e.Chance)
		}
	}
	return out
}

// A Sampler draws points of the nodes. One goroutine may use it.
type Sampler struct {
	// Stride is the steps of a chaos game between points. By default they are nearly independent.
	Stride int
	net    *Network
	random *rand.Rand
	sums   [][]float64
	// last holds the latest point of each node that is made only of itself.
	last  map[int][]float64
	loops []bool
	path  []*Edge
	spare []float64
}

// Sampler takes a chance for each edge of each node.
func (n *Network) Sampler(chances [][]float64, seed uint64) *Sampler {
	s := &Sampler{Stride: 1 + n.Memory/4, net: n, random: rand.New(rand.NewPCG(seed, 1)), last: map[int][]float64{}, spare: make([]float64, n.Dim)}
	for i, node := range n.Nodes {
		sums, sum, loops := make([]float64, len(node.Edges)), 0.0, true
		for k, e := range node.Edges {
			sum += chances[i][k]
			sums[k], loops = sum, loops && e.Source == i
		}
		s.sums, s.loops = append(s.sums, sums), append(s.loops, loops)
	}
	return s
}

func (s *Sampler) choose(node int) *Edge {
	sums := s.sums[node]
	return &s.net.Nodes[node].Edges[sort.SearchFloat64s(sums, (1-s.random.Float64())*sums[len(sums)-1])]
}

// follow moves a point along an edge, unless it is outside the formula's domain.
func (s *Sampler) follow(e *Edge, p []float64) {
	if s.net.Step(e, p, s.spare); !math.IsNaN(s.spare[0] + s.spare[1]) {
		copy(p, s.spare)
	}
}

// Point returns a random point of a node. It descends the edges until the rest is forgotten,
// or until a node is made only of itself, where it goes on with a chaos game.
func (s *Sampler) Point(node int) []float64 {
	for s.path = s.path[:0]; len(s.path) < s.net.Memory && !s.loops[node]; {
		s.path = append(s.path, s.choose(node))
		node = s.path[len(s.path)-1].Source
	}
	from := s.net.Nodes[node].Probes[0]
	if s.loops[node] {
		steps := s.Stride
		if s.last[node] == nil {
			s.last[node], steps = append([]float64(nil), from...), 2*s.net.Memory
		}
		for from = s.last[node]; steps > 0; steps-- {
			s.follow(s.choose(node), from)
		}
	}
	p := append([]float64(nil), from...)
	for i := len(s.path) - 1; i >= 0; i-- {
		s.follow(s.path[i], p)
	}
	return p
}
