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
	f := &Form{Dim: dim, Nodes: make([]Node, nodes), Frame: Identity(dim), ExactFrame: Identity(dim).Exactly()}
	for i := range f.Nodes {
		f.Nodes[i].Probes = [][]float64{slices.Repeat([]float64{0.3}, dim)}
	}
	return f
}

// OfMaps lowers affine maps of a connected set, as they are.
func OfMaps(maps []ifs.Map, weights []float64) (*Form, error) {
	f := newForm(maps[0].Dim(), 1)
	for k, m := range maps {
		f.Nodes[0].Edges = append(f.Nodes[0].Edges, edgeOf(func() ifs.Map { return m }, 0, weights[k], k))
	}
	f.connected = true
	f.invert = func(k int) (ifs.Map, bool) { return maps[k].Inverse() }
	return f, f.finish(false)
}

// OfFormulas lowers a system of formulas. function is nil unless the system has one.
func OfFormulas(s *analytic.System, function *interp.Function) (*Form, error) {
	f := newForm(2, 1)
	orbit, leaks := s.Orbit()
	f.System = s
	f.Graph = function != nil
	root := &f.Nodes[0]
	root.Probes = [][]float64{orbit[0][:]}
	for k, weight := range s.Weights() {
		if err := f.addFormula(s.Map(k)); err != nil {
			return nil, err
		}
		root.Edges = append(root.Edges, Edge{Chance: weight, Formula: k, Label: k})
	}
	if function != nil && function.Continuous() {
		root.Ends = endsOf(function)[0]
	}
	return f, f.finish(leaks)
}

func (f *Form) addFormula(m analytic.Map) error {
	if len(f.Maps) == maxFormulas {
		return fmt.Errorf("the limit for drawing is %d maps, unless all are polynomial with constant scaling factors", maxFormulas)
	}
	program, err := expr.Compile([]string{"x", "y"}, m[:]...)
	if err != nil {
		return err
	}
	f.Maps = append(f.Maps, m)
	f.Programs = append(f.Programs, program)
	return nil
}

// OfAttractor lowers the parts of a local attractor.
func OfAttractor(a *local.Attractor, maps []ifs.Map, weights []float64) (*Form, error) {
	f := newForm(2, len(a.Parts))
	for i, links := range a.Parts {
		for _, l := range links {
			exact := func() ifs.Map { return maps[l.Map] }
			f.Nodes[i].Edges = append(f.Nodes[i].Edges, edgeOf(exact, l.Part, weights[l.Map], l.Map))
		}
	}
	return f, f.finish(false)
}

// OfSegments lowers horizontal lines, each as x0, x1 and y. They are images of a second node, the
// unit interval, which is made of its two halves.
func OfSegments(segments [][3]float64) (*Form, error) {
	f := newForm(2, 2)
	lines, unit := &f.Nodes[0], &f.Nodes[1]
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
	return f, f.finish(false)
}
