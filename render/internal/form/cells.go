package form

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs/expr"
)

// A word of formulas bends the whole set as much as its innermost map does, however long the word
// is. So the innermost few maps are left to the cloud: a cell is the image of a node under a short
// path of edges, its lead. The rest of the word then acts on a small part of the plane, where a
// quadratic follows it closely.
//
// A child of a cell adds an edge at the inner end of the lead. Once the lead has its full length
// it also gives up its outermost edge, and the child's matrix is the best fit to that edge's map.

const (
	// cellWidth and maxLead are device.CurvedWidth and device.MaxLead.
	cellWidth, maxLead = 5, 4
	// leastCells is how many a node should be cut into, and mostCells bounds them in all.
	leastCells, mostCells = 16, 1 << 12
	// cellSamples is how many random points a cell is fitted on, besides its outline.
	cellSamples = 24
	// cellSpare is the room round a cell's outline.
	cellSpare = 1.02
	// fitSafety is how much worse a fit may be between its samples than at them.
	fitSafety = 2
	// TooWide is how many times wider than a box of samples an interval must be to suggest that it has
	// met something which they missed. Intervals are often a few times too wide.
	TooWide = 8
)

func (a *Atlas) chartCells() {
	a.Width = cellWidth
	a.listCells()
	if !a.Form.Sure {
		return // nothing bounds the cells, so they are drawn whole and need no fits
	}
	samples := a.nodeSamples()
	for i := range a.Shapes {
		a.sampleCell(&a.Shapes[i], samples[a.Shapes[i].Node])
	}
	a.growOutlines(2, func(parent *Shape, c *Child, from, to []float64) {
		state := a.stepCell(c, a.Shapes[c.Shape].state(from))
		u, v := parent.place(state)
		to[0], to[1] = u, v
	})
	for i := range a.Shapes {
		a.finishCell(&a.Shapes[i])
	}
	for i := range a.Shapes {
		for k := range a.Shapes[i].Children {
			a.fitChild(&a.Shapes[i], &a.Shapes[i].Children[k])
		}
	}
}

// leadLength is that of the cells that have clouds.
func (n *Form) leadLength() int {
	edges := 0
	for _, node := range n.Nodes {
		edges += len(node.Edges)
	}
	branching := float64(edges) / float64(len(n.Nodes))
	length := 1
	for cells := branching; n.Sure && length < maxLead && cells < leastCells; cells *= branching {
		if cells*branching*float64(len(n.Nodes)) > mostCells {
			break
		}
		length++
	}
	return length
}

// listCells finds all that can be reached from the whole set.
func (a *Atlas) listCells() {
	type key struct {
		lead   [maxLead]EdgeIndex
		length int
	}
	length, known := a.Form.leadLength(), map[key]int{}
	a.Shapes = []Shape{{}}
	for i := 0; i < len(a.Shapes); i++ {
		parent := a.Shapes[i]
		for k, e := range a.Form.Nodes[parent.Node].Edges {
			c := Child{Edge: k, Label: e.Label, Formula: NoEdge}
			lead := append(slices.Clip(parent.Lead), EdgeIndex{parent.Node, k})
			if len(lead) > length {
				c.Formula, lead = a.Form.edge(lead[0]).Formula, lead[1:]
			}
			name := key{length: len(lead)}
			copy(name.lead[:], lead)
			if _, ok := known[name]; !ok {
				known[name] = len(a.Shapes)
				a.Shapes = append(a.Shapes, Shape{Sowable: len(lead) == length, Node: e.Source, Lead: lead})
			}
			c.Shape = known[name]
			a.Shapes[i].Children = append(a.Shapes[i].Children, c)
		}
	}
}

func (n *Form) edge(e EdgeIndex) *Edge { return &n.Nodes[e.Node].Edges[e.Edge] }

// nodeSamples spreads points over each node, whatever its measure.
func (a *Atlas) nodeSamples() [][][]float64 {
	n := a.Form
	chances := n.Chances()
	for _, row := range chances {
		for k := range row {
			row[k] += 1 / float64(len(row))
		}
	}
	sampler := n.Sampler(chances, 3)
	samples := make([][][]float64, len(n.Nodes))
	for i, node := range n.Nodes {
		samples[i] = slices.Clone(node.Ends)
		for len(samples[i]) < cellSamples {
			samples[i] = append(samples[i], sampler.Point(i))
		}
	}
	return samples
}

// Led takes a point of a cell's node to the cell.
func (a *Atlas) Led(s *Shape, p [2]float64) [2]float64 {
	for _, e := range slices.Backward(s.Lead) {
		a.Form.Programs[a.Form.edge(e).Formula].At(p[:], p[:])
	}
	return p
}

func (a *Atlas) stepCell(c *Child, p [2]float64) [2]float64 {
	if c.Formula != NoEdge {
		a.Form.Programs[c.Formula].At(p[:], p[:])
	}
	return p
}

// place gives the first two coordinates of a state in a cell.
func (s *Shape) place(p [2]float64) (u, v float64) {
	x, y := p[0]-s.middle[0], p[1]-s.middle[1]
	return x / s.half[0], (y - s.shear*x) / s.half[1]
}

// state undoes place.
func (s *Shape) state(p []float64) [2]float64 {
	x := p[0] * s.half[0]
	return [2]float64{s.middle[0] + x, s.middle[1] + s.shear*x + p[1]*s.half[1]}
}

// sampleCell gives a cell its samples, a frame round them, and a first outline.
func (a *Atlas) sampleCell(s *Shape, points [][]float64) {
	node := &a.Form.Nodes[s.Node]
	s.Gap = 2
	for _, p := range points {
		s.Samples = append(s.Samples, a.Led(s, [2]float64(p)))
	}
	a.frameCell(s)
	for _, p := range slices.Concat(points, node.Probes) {
		u, v := s.place(a.Led(s, [2]float64(p)))
		s.Outline = append(s.Outline, u, v)
	}
}

// frameCell fits the frame to the samples. It slants with them, so that the second coordinate of
// a smooth curve measures only how far that bends.
func (a *Atlas) frameCell(s *Shape) {
	// flattest is the least share of its height that a cell's thickness is taken to be.
	const flattest = 1e-3
	s.middle, s.half, s.shear = []float64{0, 0}, []float64{1, 1}, 0
	extent := func() (middle, half [2]float64) {
		low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
		for _, p := range s.Samples {
			u, v := s.place(p)
			low = [2]float64{min(low[0], u), min(low[1], v)}
			high = [2]float64{max(high[0], u), max(high[1], v)}
		}
		return [2]float64{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2}, [2]float64{(high[0] - low[0]) / 2, (high[1] - low[1]) / 2}
	}
	middle, half := extent()
	// least is in proportion to the whole set, whose axes may have different units.
	var least [2]float64
	box := a.Form.Nodes[0].Box
	whole := [2]float64{box[0].High - box[0].Low + 1e-300, box[1].High - box[1].Low + 1e-300}
	share := max(half[0]/whole[0], half[1]/whole[1])
	for axis := range least {
		least[axis] = flattest*share*whole[axis] + 1e-13*box[axis].Size() + 1e-150
	}
	var xx, xy float64
	for _, p := range s.Samples {
		x := p[0] - middle[0]
		xx += x*x + least[0]*least[0]
		xy += x * (p[1] - middle[1])
	}
	s.middle, s.shear = middle[:], xy/xx
	offset, half := extent()
	s.middle[1] += offset[1]
	s.half = []float64{max(cellSpare*half[0], least[0]), max(cellSpare*half[1], least[1])}
}

// finishCell takes the outline into the samples and the frame, and prepares to fit.
func (a *Atlas) finishCell(s *Shape) {
	random := len(s.Samples)
	for p := range slices.Chunk(s.Outline, 2) {
		s.Samples = append(s.Samples, s.state(p))
	}
	a.frameCell(s)
	for _, p := range s.Samples {
		s.features = append(s.features, s.Coordinates(p[:])...)
	}
	s.Outline = s.features[random*cellWidth:]
	for _, end := range a.Form.Nodes[s.Node].Ends {
		p := a.Led(s, [2]float64(end))
		s.Gap, s.Ends = 0, append(s.Ends, s.Coordinates(p[:]))
	}
	s.prepareFitter()
	a.Delicate = a.Delicate || s.Sowable && a.delicate(s)
}

// prepareFitter solves the normal equations. On a curve the coordinates depend on each other, and
// the small ridge then picks the fit with the least factors.
func (s *Shape) prepareFitter() {
	const ridge = 1e-11
	design := mat.NewDense(len(s.Samples), cellWidth+1, nil)
	for i := range s.Samples {
		design.SetRow(i, append(slices.Clone(s.features[i*cellWidth:][:cellWidth]), 1))
	}
	var normal mat.SymDense
	normal.SymOuterK(1, design.T())
	for j := range cellWidth {
		normal.SetSym(j, j, normal.At(j, j)+ridge*float64(len(s.Samples)))
	}
	var factors mat.Cholesky
	fitter := mat.NewDense(cellWidth+1, len(s.Samples), nil)
	if factors.Factorize(&normal) {
		_ = factors.SolveTo(fitter, design.T()) // a poor solution shows as a large error in Fit
	}
	s.fitter = fitter.RawMatrix().Data
}

// Fit sets a row to the quadratic that best gives these values at a cell's samples, and returns how
// far it may be from the function that has them.
func (s *Shape) Fit(values, row []float64) (slack float64) {
	clear(row)
	row[cellWidth] = values[0]
	left := make([]float64, 0, 2*cellSamples)
	// The second round fits what the first one's rounding left.
	for round := 0; ; round++ {
		left, slack = left[:0], 0
		for i, v := range values {
			left = append(left, v-Dot(row, s.features[i*cellWidth:][:cellWidth]))
			slack = max(slack, math.Abs(left[i]))
		}
		if round == 2 {
			return fitSafety * slack
		}
		for j := range row {
			for i, weight := range s.fitter[j*len(values):][:len(values)] {
				row[j] += weight * left[i]
			}
		}
	}
}

func (a *Atlas) fitChild(parent *Shape, c *Child) {
	cell := &a.Shapes[c.Shape]
	values := make([]float64, cellWidth*len(cell.Samples))
	seen := emptyBox()
	for i, p := range cell.Samples {
		p = a.stepCell(c, p)
		seen = including(seen, p)
		for j, v := range parent.Coordinates(p[:]) {
			values[j*len(cell.Samples)+i] = v
		}
	}
	c.Matrix, c.Error = make([]float64, cellWidth*(cellWidth+1)), make([]float64, cellWidth)
	for j := range cellWidth {
		c.Error[j] = cell.Fit(values[j*len(cell.Samples):][:len(cell.Samples)], c.Matrix[j*(cellWidth+1):][:cellWidth+1])
	}
	if c.Formula == NoEdge {
		return
	}
	bound, whole := cell.Box(), a.Form.Nodes[0].Box
	a.Form.Programs[c.Formula].Bound(bound, bound, Roundoff)
	share := func(box []expr.Interval, axis int) float64 {
		return (box[axis].High - box[axis].Low) / (whole[axis].High - whole[axis].Low)
	}
	a.Spiky = a.Spiky || max(share(bound, 0), share(bound, 1)) > TooWide*max(share(seen, 0), share(seen, 1))+1e-3
}

func emptyBox() []expr.Interval {
	return slices.Repeat([]expr.Interval{{Low: math.Inf(1), High: math.Inf(-1)}}, 2)
}

func including(box []expr.Interval, p [2]float64) []expr.Interval {
	for axis, v := range p {
		box[axis] = expr.Interval{Low: min(box[axis].Low, v), High: max(box[axis].High, v)}
	}
	return box
}

// Box holds a cell, in the scene's coordinates.
func (s *Shape) Box() []expr.Interval {
	wide := s.half[0]
	high := s.half[1] + math.Abs(s.shear)*wide
	return []expr.Interval{{Low: s.middle[0] - wide, High: s.middle[0] + wide}, {Low: s.middle[1] - high, High: s.middle[1] + high}}
}

// delicate reports whether float32 could move a point of a cell by more than a small share of it.
func (a *Atlas) delicate(s *Shape) bool {
	const rounding, share = 0x1p-24, 1e-3
	node := &a.Form.Nodes[s.Node]
	point := make([]expr.Interval, 2)
	for axis, v := range node.Probes[0] {
		doubt := 2 * rounding * node.Box[axis].Size()
		point[axis] = expr.Interval{Low: v - doubt, High: v + doubt}
	}
	for _, e := range slices.Backward(s.Lead) {
		a.Form.Programs[a.Form.edge(e).Formula].Bound(point, point, rounding)
	}
	for axis, side := range s.Box() {
		if !(point[axis].High-point[axis].Low < share*(side.High-side.Low)) {
			return true
		}
	}
	return false
}
