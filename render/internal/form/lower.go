package form

import (
	"fmt"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
)

// maxFormulas is small because a shader works out every formula at every step.
const maxFormulas = 64

// newForm makes nodes with no edges. Their probes are arbitrary, until finish settles them.
func newForm(dim, nodes int) *Form {
	n := &Form{Dim: dim, Nodes: make([]Node, nodes), Frame: Identity(dim), ExactFrame: Identity(dim).Exactly()}
	for i := range n.Nodes {
		n.Nodes[i].Probes = [][]float64{slices.Repeat([]float64{0.3}, dim)}
	}
	return n
}

// OfMaps lowers affine maps of a connected set, as they are.
func OfMaps(maps []ifs.Map, weights []float64) (*Form, error) {
	n := newForm(maps[0].Dim(), 1)
	for k, m := range maps {
		n.Nodes[0].Edges = append(n.Nodes[0].Edges, edgeOf(func() ifs.Map { return m }, 0, weights[k], k))
	}
	n.connected = true
	n.invert = func(k int) (ifs.Map, bool) { return maps[k].Inverse() }
	return n, n.finish(false)
}

// OfFormulas lowers a system of formulas. f is the function that it has, if any.
func OfFormulas(s *analytic.System, f *interp.Function) (*Form, error) {
	n := newForm(2, 1)
	orbit, leaks := s.Orbit()
	n.System = s
	n.Graph = f != nil
	root := &n.Nodes[0]
	root.Probes = [][]float64{orbit[0][:]}
	for k, weight := range s.Weights() {
		if err := n.addFormula(s.Map(k)); err != nil {
			return nil, err
		}
		root.Edges = append(root.Edges, Edge{Chance: weight, Formula: k, Label: k})
	}
	if f != nil && f.Continuous() {
		root.Ends = endsOf(f)[0]
	}
	return n, n.finish(leaks)
}

func (n *Form) addFormula(m analytic.Map) error {
	if len(n.Maps) == maxFormulas {
		return fmt.Errorf("the limit for drawing is %d maps, unless all are polynomial with constant scaling factors", maxFormulas)
	}
	program, err := expr.Compile([]string{"x", "y"}, m[:]...)
	if err != nil {
		return err
	}
	n.Maps = append(n.Maps, m)
	n.Programs = append(n.Programs, program)
	return nil
}

// OfAttractor lowers the parts of a local attractor.
func OfAttractor(a *local.Attractor, maps []ifs.Map, weights []float64) (*Form, error) {
	n := newForm(2, len(a.Parts))
	for i, links := range a.Parts {
		for _, l := range links {
			exact := func() ifs.Map { return maps[l.Map] }
			n.Nodes[i].Edges = append(n.Nodes[i].Edges, edgeOf(exact, l.Part, weights[l.Map], l.Map))
		}
	}
	return n, n.finish(false)
}

// OfSegments lowers horizontal lines, each as x0, x1 and y. They are images of a second node, the
// unit interval, which is made of its two halves.
func OfSegments(segments [][3]float64) (*Form, error) {
	n := newForm(2, 2)
	lines, unit := &n.Nodes[0], &n.Nodes[1]
	ofUnit := func(m Matrix, label int) Edge {
		return edgeOf(func() ifs.Map { return mapOf(m.Exactly()) }, 1, 1, label)
	}
	for k, s := range segments {
		x0, x1, y := s[0], s[1], s[2]
		lines.Edges = append(lines.Edges, ofUnit(Matrix{{x1 - x0, 0, x0}, {0, 0, y}}, k))
	}
	for _, start := range []float64{0, 0.5} {
		unit.Edges = append(unit.Edges, ofUnit(Matrix{{0.5, 0, start}, {0, 0, 0}}, 0))
	}
	unit.Ends = [][]float64{{0, 0}, {1, 0}}
	return n, n.finish(false)
}
