package form

import (
	"math"
	"math/big"
	"slices"
	"sync"
)

// An Atlas is a form made ready to be cut into pieces. Each of its shapes has coordinates of its
// own, in which it fills the cube [-1, 1]^Width; that is what lets float32 serve. Each is the union
// of its children, which are images of shapes under matrices. The first shape is the whole set.
//
// With matrices, the first shapes are the nodes, and the rest are groups (see groups.go). With
// formulas, they are cells (see cells.go).
type Atlas struct {
	Form   *Form
	Width  int
	Shapes []Shape
	// Spiky is set if a formula may have a feature too narrow for the cells' samples to meet.
	Spiky bool
	// Delicate is set if float32 cannot evaluate the formulas finely enough for the cells.
	Delicate bool

	groupDirections [][]float64

	lock     sync.Mutex
	measures map[[3]int]*Measure
}

// A Shape is a node, or a part of one.
type Shape struct {
	Children []Child
	// Sowable is set if the shape has a cloud: that of its Node, taken through its Lead.
	Sowable bool
	Node    int
	Lead    []EdgeIndex
	// Outline holds points of the shape, one after another, among them those that lie furthest in
	// many directions. If Hull is set they are those of every direction. Margin is how far the
	// shape may still reach beyond them.
	Outline []float64
	Hull    bool
	Margin  float64
	// Gap is the longest break in the shape's shadow on any line: 0 if it is connected, and 2 if
	// nothing is known.
	Gap float64
	// Ends are those of a curve, or nil.
	Ends [][]float64
	// Samples are points of a cell, in the scene's coordinates.
	Samples [][2]float64

	// A coordinate of the shape is the state's, less middle, over half. The second coordinate
	// first loses shear times the first one's distance from its middle.
	middle, half []float64
	shear        float64
	// fitter has a row for each of a cell's coordinates and the constant, which gives its factor
	// in the least-squares fit to values at the samples. features holds their coordinates.
	fitter, features []float64
}

// An EdgeIndex names one of a node's edges.
type EdgeIndex struct{ Node, Edge int }

// NoEdge stands for the edge of a group, and for the formula of a child that has none.
const NoEdge = -1

// A Child is a part of a shape.
type Child struct {
	Shape int
	// Matrix has the rows of [A t], from the child's coordinates to its parent's.
	Matrix []float64
	// Edge is the edge of the parent's node that the child stands for, and Label that edge's. A
	// group has NoEdge, and the least label within it.
	Edge, Label int
	// Formula, for a cell, is the map that the matrix approximates. Error bounds what that loses
	// in each of the parent's coordinates.
	Formula int
	Error   []float64
}

// Atlas returns the form's, which is made when it is first needed.
func (f *Form) Atlas() *Atlas {
	f.charted.Do(func() {
		f.atlas = &Atlas{Form: f, Width: f.Dim, measures: map[[3]int]*Measure{}}
		if f.Curved() {
			f.atlas.chartCells()
		} else {
			f.atlas.chartNodes()
		}
	})
	return f.atlas
}

func (a *Atlas) chartNodes() {
	f := a.Form
	a.Shapes = make([]Shape, len(f.Nodes))
	for i, node := range f.Nodes {
		s := &a.Shapes[i]
		*s = Shape{Sowable: true, Node: i, Gap: 2, middle: make([]float64, f.Dim), half: make([]float64, f.Dim)}
		for axis, side := range node.Box {
			s.middle[axis], s.half[axis] = (side.High+side.Low)/2, (side.High-side.Low)/2
			if !(s.half[axis] > 0) {
				s.half[axis] = 1
			}
		}
		for _, p := range slices.Concat(node.Probes, node.Ends) {
			s.Outline = append(s.Outline, s.Coordinates(p)...)
		}
		for _, p := range node.Ends {
			s.Ends = append(s.Ends, s.Coordinates(p))
		}
		if f.connected || node.Ends != nil {
			s.Gap = 0
		}
	}
	for i, node := range f.Nodes {
		s := &a.Shapes[i]
		s.Children = make([]Child, len(node.Edges))
		for k, e := range node.Edges {
			s.Children[k] = Child{Shape: e.Source, Matrix: a.Between(i, e.Source, e.Matrix), Edge: k, Label: e.Label}
		}
	}
	a.outlineNodes()
	for i := range f.Nodes {
		a.group(i)
	}
}

// Coordinates returns those that a state has in the shape. A cell's are as in device.CurvedWidth.
func (s *Shape) Coordinates(state []float64) []float64 {
	p := make([]float64, len(state), len(state)+3)
	for axis, v := range state {
		p[axis] = (v - s.middle[axis]) / s.half[axis]
	}
	if s.Samples == nil {
		return p
	}
	u, v := p[0], p[1]-s.shear*(state[0]-s.middle[0])/s.half[1]
	return append(p[:0], u, v, 2*u*u-1, u*v, 2*v*v-1)
}

// Frame takes the shape's coordinates to the state. Of a cell's it takes only the first two.
func (s *Shape) Frame() Matrix {
	dim := len(s.middle)
	m := NewMatrix(dim, dim)
	for axis, row := range m {
		row[axis], row[dim] = s.half[axis], s.middle[axis]
	}
	m[1][0] = s.shear * s.half[0]
	return m
}

// Unframe is the inverse of a cell's Frame.
func (s *Shape) Unframe() [6]float64 {
	return [6]float64{
		1 / s.half[0], 0, -s.middle[0] / s.half[0],
		-s.shear / s.half[1], 1 / s.half[1], (s.shear*s.middle[0] - s.middle[1]) / s.half[1],
	}
}

// Between returns a matrix on the state as one from the coordinates of one shape to another's.
func (a *Atlas) Between(to, from int, m Matrix) []float64 {
	outer, inner, dim := &a.Shapes[to], &a.Shapes[from], a.Width
	out := make([]float64, 0, dim*(dim+1))
	for i, row := range m {
		for j, half := range inner.half {
			out = append(out, row[j]*half/outer.half[i])
		}
		out = append(out, (Dot(row, inner.middle)-outer.middle[i])/outer.half[i])
	}
	return out
}

// WideBetween is Between for an exact map, to so many bits. For nil it takes the identity.
func (a *Atlas) WideBetween(to, from int, e *Edge, bits uint) []big.Float {
	outer, inner, dim := &a.Shapes[to], &a.Shapes[from], a.Width
	rows := Identity(dim).Exactly()
	if e != nil {
		rows = widened(e.Exact(), dim)
	}
	out := inner.WideRows(rows, bits)
	for i := range dim {
		row := out[i*(dim+1):][:dim+1]
		row[dim].Sub(&row[dim], big.NewFloat(outer.middle[i]))
		for j := range row {
			row[j].Quo(&row[j], big.NewFloat(outer.half[i]))
		}
	}
	return out
}

// WideRows takes exact rows that act on the state to ones that act on the shape's coordinates.
func (s *Shape) WideRows(rows [][]*big.Rat, bits uint) []big.Float {
	dim := len(s.middle)
	out := make([]big.Float, len(rows)*(dim+1))
	var term big.Float
	for i, from := range rows {
		row := out[i*(dim+1):][:dim+1]
		row[dim].SetPrec(bits).SetRat(from[dim])
		for j := range dim {
			row[j].SetPrec(bits).SetRat(from[j])
			row[dim].Add(&row[dim], term.SetPrec(bits).Mul(&row[j], big.NewFloat(s.middle[j])))
			row[j].Mul(&row[j], big.NewFloat(s.half[j]))
		}
	}
	return out
}

// apply sets to to the image of a point under a child's matrix.
func (c *Child) apply(from, to []float64) {
	for i := range to {
		to[i] = Dot(c.Matrix[i*(len(from)+1):], from)
	}
}

// reach is half the extent of the child's cube along one of its parent's axes.
func (c *Child) reach(axis, width int) (middle, half float64) {
	row := c.Matrix[axis*(width+1):][:width+1]
	for _, v := range row[:width] {
		half += math.Abs(v)
	}
	return row[width], half
}
