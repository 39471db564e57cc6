package form

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
)

// maxFormulas is small because a shader works out every formula at every step.
const maxFormulas = 64

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// MatrixOf rounds a map.
func MatrixOf(m ifs.Map) Matrix {
	out := NewMatrix(m.Dim(), m.Dim())
	for i, row := range out {
		for j := range row {
			row[j] = toFloat(m.At(i, j))
		}
	}
	return out
}

func newNetwork(dim, nodes int) *Network {
	n := &Network{Dim: dim, Nodes: make([]Node, nodes), Frame: Identity(dim)}
	for i := range n.Nodes {
		n.Nodes[i].Probes = [][]float64{slices.Repeat([]float64{0.3}, dim)}
	}
	return n
}

// OfSystem lowers affine maps, in their normal coordinates.
func OfSystem(s *ifs.System) (*Network, error) {
	n, normal := newNetwork(s.Dim(), 1), s.Normal()
	root := &n.Nodes[0]
	n.Frame, n.Graph = MatrixOf(normal.Frame), true
	for k, weight := range s.Weights() {
		m := MatrixOf(normal.Maps[k])
		root.Edges = append(root.Edges, Edge{Chance: weight, Matrix: m, Label: k})
		n.Graph = n.Graph && m[0][0] > 0 && !slices.ContainsFunc(m[0][1:n.Dim], func(v float64) bool { return v != 0 })
	}
	if interp.Joints(s) != nil {
		for _, k := range []int{0, s.Len() - 1} {
			if p, ok := normal.Maps[k].FixedPoint(); ok {
				root.Ends = append(root.Ends, make([]float64, n.Dim))
				for i, v := range p {
					root.Ends[len(root.Ends)-1][i] = toFloat(v)
				}
			}
		}
	}
	n.Graph = n.Graph && root.Ends != nil
	n.invert = func(k int) Matrix {
		if _, ok := s.Map(k).Inverse(); !ok {
			return nil
		}
		return n.inverseOf(root.Edges[k].Matrix)
	}
	if err := n.finish(false); err != nil || n.Sure || !normal.Sure {
		return n, err
	}
	// The normal form's own proof reaches further, though its box is looser.
	n.Sure, root.Box = true, slices.Repeat([]expr.Interval{{Low: -1, High: 1}}, n.Dim)
	return n, nil
}

// OfMaps lowers affine maps as they are.
func OfMaps(maps []ifs.Map, weights []float64) (*Network, error) {
	n := newNetwork(maps[0].Dim(), 1)
	for k, m := range maps {
		n.Nodes[0].Edges = append(n.Nodes[0].Edges, Edge{Chance: weights[k], Matrix: MatrixOf(m), Label: k})
	}
	n.invert = inverter(maps, n.Dim)
	return n, n.finish(false)
}

// widened rounds a map, for a state with further coordinates that it leaves alone.
func widened(m ifs.Map, dim int) Matrix {
	out := Identity(dim)
	for i, row := range MatrixOf(m) {
		copy(out[i], row[:m.Dim()])
		out[i][dim] = row[m.Dim()]
	}
	return out
}

func inverter(maps []ifs.Map, dim int) func(int) Matrix {
	return func(k int) Matrix {
		if back, ok := maps[k].Inverse(); ok {
			return widened(back, dim)
		}
		return nil
	}
}

// inverseOf inverts a matrix within the flat that the set spans. It is nil if that is singular.
func (n *Network) inverseOf(m Matrix) Matrix {
	square := mat.NewDense(n.Dim+1, n.Dim+1, nil)
	square.Set(n.Dim, n.Dim, 1)
	for i, row := range m {
		if square.SetRow(i, row); i < len(n.Frame) && n.Frame[i][i] == 0 {
			square.Set(i, i, 1)
		}
	}
	var inverse mat.Dense
	if condition, ok := errors.AsType[mat.Condition](inverse.Inverse(square)); ok && condition > 1e100 {
		return nil
	}
	out := NewMatrix(n.Dim, n.Dim)
	for i := range out {
		copy(out[i], inverse.RawRowView(i))
	}
	return out
}

// OfFormulas lowers a system of formulas. f is the function that it has, if any.
func OfFormulas(s *analytic.System, f *interp.Function) (*Network, error) {
	n := newNetwork(2, 1)
	orbit, leaks := s.Orbit()
	root := &n.Nodes[0]
	n.System, n.Graph, root.Probes = s, f != nil, [][]float64{orbit[0][:]}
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

func (n *Network) addFormula(m analytic.Map) error {
	p, err := expr.Compile([]string{"x", "y"}, m[:]...)
	if n.Maps, n.Programs = append(n.Maps, m), append(n.Programs, p); len(n.Maps) > maxFormulas {
		return fmt.Errorf("the limit for drawing is %d maps, unless all are polynomial with constant scaling factors", maxFormulas)
	}
	return err
}

func endsOf(f *interp.Function) (ends [][][]float64) {
	for _, e := range f.Ends() {
		ends = append(ends, [][]float64{e[0][:], e[1][:]})
	}
	return ends
}

// OfFunction lowers a function's equations, with a node for each level. Polynomial ones are
// matrices on the state (t, y, t², t³, …), where t runs from 0 to 1 across the level.
func OfFunction(f *interp.Function) (*Network, error) {
	levels, dim, curved := f.Levels(), 2, false
	if levels == nil {
		return nil, errors.New("the derivative of nonlinear maps has no system of its own to draw; frond eval gives its values")
	}
	for _, l := range levels {
		for _, c := range l.Cells {
			dim, curved = max(dim, len(c.Poly)), curved || c.Formula != nil
		}
	}
	if curved && f.Letters() > 0 {
		s, err := f.System()
		if err != nil {
			return nil, err
		}
		return OfFormulas(s, f)
	}
	if curved {
		dim = 2
	}
	n, ends, continuous := newNetwork(dim, len(levels)), endsOf(f), f.Continuous()
	formulas := map[[3]any]int{}
	for i, l := range levels {
		from, width := l.Cells[0].From, new(big.Rat).Sub(l.Cells[len(l.Cells)-1].To, l.Cells[0].From)
		share := func(a, b *big.Rat) float64 { return toFloat(new(big.Rat).Quo(new(big.Rat).Sub(b, a), width)) }
		for k, c := range l.Cells {
			e := Edge{Source: c.Source, Chance: share(c.From, c.To), Label: k}
			key := [3]any{c.From, c.Scale, c.Formula}
			if _, known := formulas[key]; !curved {
				e.Matrix = lifted(c, share(from, c.From), e.Chance, dim)
			} else if e.Formula = formulas[key]; !known {
				e.Formula, formulas[key] = len(n.Maps), len(n.Maps)
				if err := n.addFormula(f.Map(i, k)); err != nil {
					return nil, err
				}
			}
			n.Nodes[i].Edges = append(n.Nodes[i].Edges, e)
		}
		for side := 0; !curved && side < 2; side++ {
			ends[i][side] = slices.Replace(slices.Repeat([]float64{float64(side)}, dim), 1, 2, ends[i][side][1])
		}
		if n.Nodes[i].Probes[0] = slices.Clone(ends[i][0]); continuous {
			n.Nodes[i].Ends = ends[i]
		}
		if i == 0 && !curved {
			n.Frame = n.Frame[:2]
			n.Frame[0][0], n.Frame[0][dim] = toFloat(width), toFloat(from)
		}
	}
	if n.Graph = true; f.Letters() > 0 {
		n.orderBy(f)
	}
	return n, n.finish(false)
}

// orderBy puts the edges of a function's one level in the order of its maps, and lets them be
// undone.
func (n *Network) orderBy(f *interp.Function) {
	root := &n.Nodes[0]
	edges := slices.Clone(root.Edges)
	for k := range edges {
		root.Edges[k] = edges[f.CellOf(k)]
		root.Edges[k].Label = k
	}
	n.invert = func(k int) Matrix { return n.inverseOf(root.Edges[k].Matrix) }
}

// lifted is a cell's map, which takes t to start + share·t.
func lifted(c interp.Cell, start, share float64, dim int) Matrix {
	column := func(power int) int { return map[bool]int{true: []int{dim, 0}[min(power, 1)], false: power}[power < 2] }
	m, power := NewMatrix(dim, dim), []float64{1}
	m[1][1] = toFloat(c.Scale)
	for k, v := range c.Poly {
		m[1][column(k)] = toFloat(v)
	}
	for k := 1; k < dim; k++ {
		next := make([]float64, k+1)
		for j, v := range power {
			next[j], next[j+1] = next[j]+start*v, share*v
		}
		for j, v := range next {
			m[column(k)][column(j)] = v
		}
		power = next
	}
	return m
}

// OfAttractor lowers the parts of a local attractor.
func OfAttractor(a *local.Attractor, maps []ifs.Map, weights []float64) (*Network, error) {
	n := newNetwork(2, len(a.Parts))
	for i, links := range a.Parts {
		for _, l := range links {
			n.Nodes[i].Edges = append(n.Nodes[i].Edges, Edge{Source: l.Part, Chance: weights[l.Map], Matrix: MatrixOf(maps[l.Map]), Label: l.Map})
		}
	}
	return n, n.finish(false)
}

// OfSegments lowers level lines, each as x0, x1 and y.
func OfSegments(segments [][3]float64) (*Network, error) {
	n := newNetwork(2, 2)
	for k, s := range segments {
		n.Nodes[0].Edges = append(n.Nodes[0].Edges, Edge{Source: 1, Chance: 1, Matrix: Matrix{{s[1] - s[0], 0, s[0]}, {0, 0, s[2]}}, Label: k})
	}
	for k := range 2 {
		n.Nodes[1].Edges = append(n.Nodes[1].Edges, Edge{Source: 1, Chance: 1, Matrix: Matrix{{0.5, 0, float64(k) / 2}, {0, 0, 0}}})
	}
	n.Nodes[1].Ends = [][]float64{{0, 0}, {1, 0}}
	return n, n.finish(false)
}
