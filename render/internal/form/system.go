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
	f := newForm(s.Dim(), 1)
	normal, numbers := s.RoundedNormal()
	// The edges' matrices share one array, since a long table has very many.
	rows := slices.AppendSeq(make(Matrix, 0, s.Len()*f.Dim), slices.Chunk(numbers, f.Dim+1))
	root := &f.Nodes[0]
	root.Edges = make([]Edge, s.Len())
	for k, weight := range s.Weights() {
		exact := func() ifs.Map { return s.NormalMap(k) }
		root.Edges[k] = Edge{Chance: weight, Matrix: rows[k*f.Dim:][:f.Dim], Exact: exact, Label: k}
	}
	f.Frame, f.ExactFrame = MatrixOf(normal.Frame), widened(normal.Frame, f.Dim)
	f.invert = func(k int) (ifs.Map, bool) { return f.invertNormalMap(s, k) }
	cube := slices.Repeat([]expr.Interval{{Low: -1, High: 1}}, f.Dim)
	if f.Dim == 2 {
		root.Box = cube
		f.finishPlane(normal, s.IsGraph())
		return f, nil
	}
	if interp.Joints(s) != nil {
		f.findEnds()
	}
	f.Graph = root.Ends != nil && f.keepsOrderOfX()
	if err := f.finish(false); err != nil {
		return f, err
	}
	// The normal form's own proof succeeds more often, though its box is looser.
	if !f.Sure && normal.Sure {
		f.Sure = true
		root.Box = cube
	}
	return f, nil
}

// invertNormalMap inverts one of the system's maps, in its normal coordinates.
func (f *Form) invertNormalMap(s *ifs.System, k int) (ifs.Map, bool) {
	rows := widened(s.NormalMap(k), f.Dim)
	for i, row := range f.ExactFrame {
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
func (f *Form) keepsOrderOfX() bool {
	for _, e := range f.Nodes[0].Edges {
		x := e.Matrix[0]
		if x[0] <= 0 || slices.ContainsFunc(x[1:f.Dim], func(v float64) bool { return v != 0 }) {
			return false
		}
	}
	return true
}

// findEnds takes a curve's ends to be the fixed points of its first and last maps.
func (f *Form) findEnds() {
	root := &f.Nodes[0]
	for _, e := range []Edge{root.Edges[0], root.Edges[len(root.Edges)-1]} {
		fixed, ok := e.Exact().FixedPoint()
		if !ok {
			root.Ends = nil
			return
		}
		end := make([]float64, f.Dim)
		for i, v := range fixed {
			end[i] = toFloat(v)
		}
		root.Ends = append(root.Ends, end)
	}
}

// finishPlane takes the place of finish in the plane, where the normal form has already found the
// box and tried to prove it.
func (f *Form) finishPlane(normal ifs.Normal, graph bool) {
	f.Sure = normal.Sure
	f.hull, f.margin = normal.Hull, normal.Margin
	f.Graph = graph
	if graph {
		f.findEnds()
	}
	f.Memory = f.estimateMemory()
	f.Nodes[0].Probes = extremesOf(f.hull)
}

// estimateMemory goes by how much a step shrinks the plane, on average.
func (f *Form) estimateMemory() int {
	edges := f.Nodes[0].Edges
	logShrink := 0.0
	for _, e := range edges {
		ratio, _ := eigenSizes(e.Matrix, []int{0, 1})
		chance := e.Chance
		if f.Sure {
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
