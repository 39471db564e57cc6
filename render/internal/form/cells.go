package form

import (
	"math"
	"slices"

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
	cellSpare = 1.06
	// fitSafety is how much worse a fit may be between its samples than at them.
	fitSafety = 2.5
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
	step := func(parent *Shape, c *Child, from, to []float64) {
		to[0], to[1] = parent.place(a.stepCell(c, a.Shapes[c.Shape].state(from)))
	}
	// An outline has the furthest points along the axes of its frame, so it is grown again once
	// the frame has its final slant.
	a.growOutlines(2, step)
	for i := range a.Shapes {
		a.slantCell(&a.Shapes[i])
	}
	a.growOutlines(2, step)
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
func (f *Form) leadLength() int {
	edges := 0
	for _, node := range f.Nodes {
		edges += len(node.Edges)
	}
	branching := float64(edges) / float64(len(f.Nodes))
	length := 1
	for cells := branching; f.Sure && length < maxLead && cells < leastCells; cells *= branching {
		if cells*branching*float64(len(f.Nodes)) > mostCells {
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

func (f *Form) edge(e EdgeIndex) *Edge { return &f.Nodes[e.Node].Edges[e.Edge] }

// nodeSamples spreads points over each node, whatever its measure.
func (a *Atlas) nodeSamples() [][][]float64 {
	f := a.Form
	chances := f.Chances()
	for _, row := range chances {
		for k := range row {
			row[k] += 1 / float64(len(row))
		}
	}
	sampler := f.Sampler(chances, 3)
	samples := make([][][]float64, len(f.Nodes))
	for i, node := range f.Nodes {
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
	s.Gap = 2
	for _, p := range points {
		s.Samples = append(s.Samples, a.Led(s, [2]float64(p)))
	}
	a.frameCell(s, s.Samples, a.slantOf(s.Samples))
	outline := slices.Clone(s.Samples)
	for _, p := range a.Form.Nodes[s.Node].Probes {
		outline = append(outline, a.Led(s, [2]float64(p)))
	}
	s.setOutline(outline)
}

// outlineStates returns the outline of a cell that is not yet finished, in the scene's coordinates.
func (s *Shape) outlineStates() (states [][2]float64) {
	for p := range slices.Chunk(s.Outline, 2) {
		states = append(states, s.state(p))
	}
	return states
}

// setOutline undoes outlineStates.
func (s *Shape) setOutline(states [][2]float64) {
	s.Outline = nil
	for _, p := range states {
		u, v := s.place(p)
		s.Outline = append(s.Outline, u, v)
	}
}

// slantCell fits the frame to the samples and the outline.
func (a *Atlas) slantCell(s *Shape) {
	points := slices.Concat(s.Samples, s.outlineStates())
	a.frameCell(s, points, a.slantOf(points))
	s.setOutline(points)
}

// leastHalves keeps a frame from being flat. They are in proportion to the whole set, whose axes may
// have different units.
func (a *Atlas) leastHalves(points [][2]float64) (least [2]float64) {
	// flattest is the least share of its height that a cell's thickness is taken to be.
	const flattest = 1e-3
	box, own := a.Form.Nodes[0].Box, boxOf(points, 0)
	whole := [2]float64{length(box[0]), length(box[1])}
	share := max(length(own[0])/whole[0], length(own[1])/whole[1]) / 2
	for axis := range least {
		least[axis] = flattest*share*whole[axis] + 1e-13*box[axis].Size() + 1e-150
	}
	return least
}

// slantOf is the slope of a line through some points. A frame slants with it, so that the second
// coordinate of a smooth curve measures only how far that bends.
func (a *Atlas) slantOf(points [][2]float64) float64 {
	box, least := boxOf(points, 0), a.leastHalves(points)
	var xx, xy float64
	for _, p := range points {
		x := p[0] - (box[0].Low+box[0].High)/2
		xx += x*x + least[0]*least[0]
		xy += x * (p[1] - (box[1].Low+box[1].High)/2)
	}
	return xy / xx
}

// frameCell puts a frame of a given slant round some points.
func (a *Atlas) frameCell(s *Shape, points [][2]float64, slant float64) {
	box, least := boxOf(points, slant), a.leastHalves(points)
	s.middle, s.half, s.shear = make([]float64, 2), make([]float64, 2), slant
	for axis, side := range box {
		s.middle[axis] = (side.Low + side.High) / 2
		s.half[axis] = max(cellSpare*(side.High-side.Low)/2, least[axis])
	}
	s.middle[1] += slant * (s.middle[0] - points[0][0])
}

// boxOf bounds some points, once a line of some slant through the first is made level.
func boxOf(points [][2]float64, slant float64) []expr.Interval {
	box := emptyBox()
	for _, p := range points {
		box = including(box, [2]float64{p[0], p[1] - slant*(p[0]-points[0][0])})
	}
	return box
}

// finishCell takes the outline into the samples and the frame, and prepares to fit.
func (a *Atlas) finishCell(s *Shape) {
	random := len(s.Samples)
	s.Samples = append(s.Samples, s.outlineStates()...)
	a.frameCell(s, s.Samples, s.shear)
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
