package form

import (
	"cmp"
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
	// The edges' matrices share one array, since a long table has very many.
	rows := slices.AppendSeq(make(Matrix, 0, s.Len()*n.Dim), slices.Chunk(numbers, n.Dim+1))
	root := &n.Nodes[0]
	root.Edges = make([]Edge, s.Len())
	for k, weight := range s.Weights() {
		exact := func() ifs.Map { return s.NormalMap(k) }
		root.Edges[k] = Edge{Chance: weight, Matrix: rows[k*n.Dim:][:n.Dim], Exact: exact, Label: k}
	}
	n.Frame, n.ExactFrame = MatrixOf(normal.Frame), widened(normal.Frame, n.Dim)
	n.invert = func(k int) (ifs.Map, bool) { return n.invertNormalMap(s, k) }
	cube := slices.Repeat([]expr.Interval{{Low: -1, High: 1}}, n.Dim)
	if n.Dim == 2 {
		root.Box = cube
		n.finishPlane(normal, s.IsGraph())
		return n, nil
	}
	if interp.Joints(s) != nil {
		n.findEnds()
	}
	n.Graph = root.Ends != nil && n.keepsOrderOfX()
	if err := n.finish(false); err != nil {
		return n, err
	}
	// The normal form's own proof succeeds more often, though its box is looser.
	if !n.Sure && normal.Sure {
		n.Sure = true
		root.Box = cube
	}
	return n, nil
}

// invertNormalMap inverts one of the system's maps, in its normal coordinates.
func (n *Form) invertNormalMap(s *ifs.System, k int) (ifs.Map, bool) {
	rows := widened(s.NormalMap(k), n.Dim)
	for i, row := range n.ExactFrame {
		if row[i].Sign() != 0 {
			continue
		}
		// A normal map is 0 along a dimension that the set lacks, so only the scene's own map can
		// tell whether it is singular there.
		if _, ok := s.Map(k).Inverse(); !ok {
			return ifs.Map{}, false
		}
		rows[i][i] = big.NewRat(1, 1)
	}
	return mapOf(rows).Inverse()
}

// keepsOrderOfX reports whether each edge's new x rises with x, and depends on nothing else.
func (n *Form) keepsOrderOfX() bool {
	for _, e := range n.Nodes[0].Edges {
		x := e.Matrix[0]
		if x[0] <= 0 || slices.ContainsFunc(x[1:n.Dim], func(v float64) bool { return v != 0 }) {
			return false
		}
	}
	return true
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

// finishPlane takes the place of finish in the plane, where the normal form has already found the
// box and tried to prove it.
func (n *Form) finishPlane(normal ifs.Normal, graph bool) {
	n.Sure = normal.Sure
	n.hull, n.margin = normal.Hull, normal.Margin
	n.Graph = graph
	if graph {
		n.findEnds()
	}
	n.Memory = n.estimateMemory()
	n.Nodes[0].Probes = extremesOf(n.hull)
}

// estimateMemory goes by how much a step shrinks the plane, on average.
func (n *Form) estimateMemory() int {
	edges := n.Nodes[0].Edges
	logShrink := 0.0
	for _, e := range edges {
		ratio, _ := eigenSizes(e.Matrix, []int{0, 1})
		chance := e.Chance
		if n.Sure {
			// Ink may share half of the chance evenly.
			chance = (chance + 1/float64(len(edges))) / 2
		}
		logShrink -= chance * math.Log(max(ratio, 1e-3))
	}
	return int(8 + 12/max(logShrink, 0.003))
}

// extremesOf returns the points of a hull that are furthest along each axis, or the origin if
// there is no hull.
func extremesOf(hull [][2]float64) (points [][]float64) {
	if hull == nil {
		return [][]float64{{0, 0}}
	}
	for axis := range 2 {
		along := func(p, q [2]float64) int { return cmp.Compare(p[axis], q[axis]) }
		low, high := slices.MinFunc(hull, along), slices.MaxFunc(hull, along)
		points = append(points, low[:], high[:])
	}
	return points
}
