// Package form is the one form to which every kind of scene is lowered: nodes, each the union of
// images of nodes, under matrices on a short state vector or under formulas on two coordinates.
// Its Atlas is the same system as the planner walks it.
package form

import (
	"math"
	"math/big"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
)

// MaxDim is the longest state that a shader carries.
const MaxDim = 16

// Roundoff is the relative error of one operation in float64.
const Roundoff = 0x1p-53

// A Form stands for the set of its first node. It does not change once it is built.
type Form struct {
	Dim   int
	Nodes []Node
	// Frame takes the first node's state to the scene's coordinates, and ExactFrame is the same
	// before rounding.
	Frame      Matrix
	ExactFrame [][]*big.Rat
	// Maps and Programs are the formulas, if the edges have them and not matrices. System is
	// theirs if they are one system's, and has their inverses.
	Maps     []analytic.Map
	Programs []*expr.Program
	System   *analytic.System
	// Sure is set if each node's Box holds all of it. Otherwise it holds most of its mass.
	Sure bool
	// Graph is set if the set is the graph of a function of x. Once a continuation spans the
	// window, longer words then add nothing to the picture.
	Graph bool
	// Tinted is set if the last coordinate is a colour from 0 to 1, which need not contract.
	Tinted bool
	// Memory is about how many steps an orbit takes to forget where it began.
	Memory int

	// invert returns the inverse of one of the first node's matrices, or false if it has none. It
	// is nil if the form has no continuations.
	invert func(edge int) (ifs.Map, bool)
	// connected is set if every node is known to be a connected set.
	connected bool
	// hull, for one node in the plane, has points of the set. None lies further than margin
	// outside their polygon.
	hull   [][2]float64
	margin float64

	// These are worked out when they are first needed.
	ranged  sync.Once
	ranges  []expr.Interval
	charted sync.Once
	atlas   *Atlas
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

// An Edge is the image of the node Source under a Matrix, or else under the form's Maps[Formula].
type Edge struct {
	Source int
	Chance float64
	Matrix Matrix
	// Exact returns the matrix before rounding.
	Exact   func() ifs.Map
	Formula int
	// Label is the number of the scene's map, from 0.
	Label int
}

// edgeOf makes the edge of a map. It keeps only the rounded matrix and the means to make the
// exact one again, since few pictures need that.
func edgeOf(exact func() ifs.Map, source int, chance float64, label int) Edge {
	return Edge{Source: source, Chance: chance, Matrix: MatrixOf(exact()), Exact: exact, Label: label}
}

// Curved reports whether the edges have formulas.
func (f *Form) Curved() bool { return f.Programs != nil }

// Step writes the image of a point under an edge into to.
func (f *Form) Step(e *Edge, from, to []float64) {
	if f.Curved() {
		f.Programs[e.Formula].At(from, to)
		return
	}
	for i, row := range e.Matrix {
		to[i] = Dot(row, from)
	}
}

// Inverse returns an edge of the first node backwards, or false if it has no inverse.
func (f *Form) Inverse(edge int) (Edge, bool) {
	e := f.Nodes[0].Edges[edge]
	if f.Curved() {
		_, ok := f.System.Inverse(e.Formula)
		return e, ok
	}
	m := e.Matrix
	triangular := f.Graph && f.Dim == 2 && m[0][1] == 0
	if triangular && math.Abs(m[0][0]*m[1][1]) > 1e-100 {
		return f.inverseOnGraph(edge), true
	}
	inverse, ok := f.invert(edge)
	if !ok {
		return Edge{}, false
	}
	return edgeOf(func() ifs.Map { return inverse }, e.Source, e.Chance, e.Label), true
}

// inverseOnGraph is Inverse for a triangular matrix, which float64 inverts well. A long table then
// needs no exact inverse until a picture is magnified beyond float64.
func (f *Form) inverseOnGraph(edge int) Edge {
	e := f.Nodes[0].Edges[edge]
	width, left := e.Matrix[0][0], e.Matrix[0][2]
	slant, scale, level := e.Matrix[1][0], e.Matrix[1][1], e.Matrix[1][2]
	e.Matrix = Matrix{
		{1 / width, 0, -left / width},
		{-slant / (width * scale), 1 / scale, (slant*left/width - level) / scale},
	}
	e.Exact = func() ifs.Map {
		inverse, _ := f.invert(edge)
		return inverse
	}
	return e
}

// Chances lists the measure's chance of each edge of each node.
func (f *Form) Chances() [][]float64 {
	out := make([][]float64, len(f.Nodes))
	for i, node := range f.Nodes {
		for _, e := range node.Edges {
			out[i] = append(out[i], e.Chance)
		}
	}
	return out
}
