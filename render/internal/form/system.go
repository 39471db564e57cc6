package form

import (
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

// OfSystem lowers affine maps, in their normal coordinates.
func OfSystem(s *ifs.System) (*Form, error) {
	n := newForm(s.Dim(), 1)
	normal, numbers := s.RoundedNormal()
	rows := slices.AppendSeq(make(Matrix, 0, s.Len()*n.Dim), slices.Chunk(numbers, n.Dim+1))
	root := &n.Nodes[0]
	root.Edges = make([]Edge, s.Len())
	for k, weight := range s.Weights() {
		exact := func() ifs.Map { return s.NormalMap(k) }
		root.Edges[k] = Edge{Chance: weight, Matrix: rows[k*n.Dim:][:n.Dim], Exact: exact, Label: k}
	}
	n.Frame, n.ExactFrame = MatrixOf(normal.Frame), widened(normal.Frame, n.Dim)
	n.invert = func(k int) (ifs.Map, bool) {
		// A normal map is 0 along a dimension that the set lacks, so only the scene's own map can
		// tell whether it is singular there.
		rows := widened(s.NormalMap(k), n.Dim)
		for i, row := range n.ExactFrame {
			if row[i].Sign() != 0 {
				continue
			}
			if _, ok := s.Map(k).Inverse(); !ok {
				return ifs.Map{}, false
			}
			rows[i][i] = big.NewRat(1, 1)
		}
		return mapOf(rows).Inverse()
	}
	cube := slices.Repeat([]expr.Interval{{Low: -1, High: 1}}, n.Dim)
	if n.Dim == 2 {
		root.Box = cube
		n.finishPlane(normal, s.IsGraph())
		return n, nil
	}
	if interp.Joints(s) != nil {
		n.findEnds()
	}
	n.Graph = root.Ends != nil && !slices.ContainsFunc(root.Edges, func(e Edge) bool {
		x := e.Matrix[0]
		return x[0] <= 0 || slices.ContainsFunc(x[1:n.Dim], func(v float64) bool { return v != 0 })
	})
	if err := n.finish(false); err != nil || n.Sure || !normal.Sure {
		return n, err
	}
	// The normal form's own proof reaches further, though its box is looser.
	n.Sure, root.Box = true, cube
	return n, nil
}

// findEnds takes a curve's ends to be the fixed points of its first and last maps.
func (n *Form) findEnds() {
	root := &n.Nodes[0]
	for _, e := range []Edge{root.Edges[0], root.Edges[len(root.Edges)-1]} {
		fixed, ok := e.Exact().FixedPoint()
		if !ok {
			root.Ends = nil
			return
		}
		end := make([]float64, n.Dim)
		for i, v := range fixed {
			end[i] = toFloat(v)
		}
		root.Ends = append(root.Ends, end)
	}
}

// finishPlane does what finish does. In the plane the normal form has found and proved it all.
func (n *Form) finishPlane(normal ifs.Normal, graph bool) {
	root := &n.Nodes[0]
	n.Sure, n.Graph, n.hull, n.margin = normal.Sure, graph, normal.Hull, normal.Margin
	if graph {
		n.findEnds()
	}
	// Half of the chance is shared evenly, as it may be in ink.
	shrink := 0.0
	for _, e := range root.Edges {
		ratio, _ := eigenSizes(e.Matrix, []int{0, 1})
		chance := e.Chance
		if n.Sure {
			chance = (chance + 1/float64(len(root.Edges))) / 2
		}
		shrink -= chance * math.Log(max(ratio, 1e-3))
	}
	n.Memory = int(8 + 12/max(shrink, 0.003))
	root.Probes = [][]float64{{0, 0}}
	if n.hull == nil {
		return
	}
	root.Probes = nil
	for axis := range 2 {
		by := func(p, q [2]float64) int { return slices.Compare(p[axis:axis+1], q[axis:axis+1]) }
		low, high := slices.MinFunc(n.hull, by), slices.MaxFunc(n.hull, by)
		root.Probes = append(root.Probes, low[:], high[:])
	}
}
