package form

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
)

// maxFormulas is small because a shader works out every formula at every step.
const maxFormulas = 64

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

func (n *Form) addFormula(m analytic.Map) error {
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
func OfFunction(f *interp.Function) (*Form, error) {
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
	n, ends, continuous := newForm(dim, len(levels)), endsOf(f), f.Continuous()
	formulas := map[[3]any]int{}
	for i, l := range levels {
		from, width := l.Cells[0].From, new(big.Rat).Sub(l.Cells[len(l.Cells)-1].To, l.Cells[0].From)
		share := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(new(big.Rat).Sub(b, a), width) }
		for k, c := range l.Cells {
			e := Edge{Source: c.Source, Chance: toFloat(share(c.From, c.To)), Label: k}
			key := [3]any{c.From, c.Scale, c.Formula}
			if _, known := formulas[key]; !curved {
				exact := func() ifs.Map { return lifted(c, share(from, c.From), share(c.From, c.To), dim) }
				e = edgeOf(exact, c.Source, e.Chance, k)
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
			n.Frame, n.ExactFrame = n.Frame[:2], n.ExactFrame[:2]
			n.ExactFrame[0][0], n.ExactFrame[0][dim] = width, from
			n.Frame[0][0], n.Frame[0][dim] = toFloat(width), toFloat(from)
		}
	}
	n.Graph = true
	if f.Letters() > 0 {
		n.orderBy(f)
	}
	return n, n.finish(false)
}

// orderBy puts the edges of a function's one level in the order of its maps, and lets them be
// undone.
func (n *Form) orderBy(f *interp.Function) {
	root := &n.Nodes[0]
	edges := slices.Clone(root.Edges)
	for k := range edges {
		root.Edges[k] = edges[f.CellOf(k)]
		root.Edges[k].Label = k
	}
	n.invert = func(k int) (ifs.Map, bool) { return root.Edges[k].Exact().Inverse() }
}

// column returns the place of t^power in the state (t, y, t², t³, …, 1).
func column(power, dim int) int {
	switch power {
	case 0:
		return dim
	case 1:
		return 0
	}
	return power
}

// lifted is a cell's map, which takes t to start + share·t.
func lifted(c interp.Cell, start, share *big.Rat, dim int) ifs.Map {
	rows := NewMatrix(dim, dim).Exactly()
	rows[1][1] = c.Scale
	for k, v := range c.Poly {
		rows[1][column(k, dim)] = v
	}
	// The row of t^k is that of t^(k-1), times start + share·t.
	rows[0][0], rows[0][dim] = share, start
	for k := 2; k < dim; k++ {
		row, below := rows[k], rows[column(k-1, dim)]
		for power := range k {
			v := below[column(power, dim)]
			row[column(power, dim)].Add(row[column(power, dim)], new(big.Rat).Mul(v, start))
			row[column(power+1, dim)].Mul(v, share)
		}
	}
	return mapOf(rows)
}

// OfAttractor lowers the parts of a local attractor.
func OfAttractor(a *local.Attractor, maps []ifs.Map, weights []float64) (*Form, error) {
	n := newForm(2, len(a.Parts))
	for i, links := range a.Parts {
		for _, l := range links {
			n.Nodes[i].Edges = append(n.Nodes[i].Edges, edgeOf(func() ifs.Map { return maps[l.Map] }, l.Part, weights[l.Map], l.Map))
		}
	}
	return n, n.finish(false)
}

// OfSegments lowers level lines, each as x0, x1 and y.
func OfSegments(segments [][3]float64) (*Form, error) {
	n := newForm(2, 2)
	ofLine := func(m Matrix, label int) Edge {
		return edgeOf(func() ifs.Map { return mapOf(m.Exactly()) }, 1, 1, label)
	}
	for k, s := range segments {
		n.Nodes[0].Edges = append(n.Nodes[0].Edges, ofLine(Matrix{{s[1] - s[0], 0, s[0]}, {0, 0, s[2]}}, k))
	}
	for k := range 2 {
		n.Nodes[1].Edges = append(n.Nodes[1].Edges, ofLine(Matrix{{0.5, 0, float64(k) / 2}, {0, 0, 0}}, 0))
	}
	n.Nodes[1].Ends = [][]float64{{0, 0}, {1, 0}}
	return n, n.finish(false)
}
