package form

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
)

const (
	// maxMemory is the longest that an orbit may take to forget its start.
	maxMemory = 1 << 13
	// proofParts is how many parts, besides some for each edge, may go to proving a box.
	proofParts = 1 << 15
	// huge is a coordinate so large that its orbit is taken to have flown off.
	huge = 1e150
)

var (
	errFlies = errors.New("the system flies apart: its maps do not contract, even on average")
	errSlow  = fmt.Errorf("the maps contract too slowly, if at all: an orbit remembers its start after %d steps; use a ratio further from 1", 4*maxMemory)
)

// finish normalises the chances, and finds points and a box for each node. Each node comes
// with one probe, which need not be in it. If leaks is set, some formula lacks a value on a part
// of the set, so no box can be proved.
func (f *Form) finish(leaks bool) error {
	if f.Dim > MaxDim {
		return fmt.Errorf("drawing this takes a state of %d numbers, and the limit is %d", f.Dim, MaxDim)
	}
	for _, node := range f.Nodes {
		normalise(node.Edges)
	}
	if err := f.settle(); err != nil {
		return err
	}
	f.estimateBoxes(f.evenedChances(), 0)
	if !leaks {
		for _, spare := range []float64{0.01, 0.1, 0.5, 2} {
			if f.prove(spare) {
				f.Sure = true
				return nil
			}
		}
	}
	// The set may have no bounds, so its boxes are to hold only most of its mass.
	f.estimateBoxes(f.Chances(), 1.0/512)
	for _, side := range f.Nodes[0].Box {
		if size := side.Size(); size >= huge || math.IsNaN(size) {
			return errFlies
		}
	}
	return nil
}

// normalise makes the chances of some edges sum to 1. If all are 0, it makes them equal.
func normalise(edges []Edge) {
	sum := 0.0
	for _, e := range edges {
		sum += e.Chance
	}
	for k := range edges {
		if sum == 0 {
			edges[k].Chance = 1 / float64(len(edges))
		} else {
			edges[k].Chance /= sum
		}
	}
}

// evenedChances adds an equal share to each chance, to reach the parts that the measure neglects.
func (f *Form) evenedChances() [][]float64 {
	chances := f.Chances()
	for _, row := range chances {
		for k := range row {
			row[k] += 0.5 / float64(len(row))
		}
	}
	return chances
}

// geometry is the number of coordinates that are not a colour.
func (f *Form) geometry() int {
	if f.Tinted {
		return f.Dim - 1
	}
	return f.Dim
}

// settle moves each node's probe into it, along a random path so long that a different start
// would make no difference. It sets Memory by how long that is.
func (f *Form) settle() error {
	s := f.Sampler(f.Chances(), 1)
	settled := make([]bool, len(f.Nodes))
	for node := len(f.Nodes) - 1; node >= 0; node-- {
		if err := f.settleNode(node, s, settled); err != nil {
			return err
		}
		settled[node] = true
	}
	return nil
}

// settleNode tries longer and longer paths. A path ends early at a node that is settled, since
// that node's probe is already a point of it.
func (f *Form) settleNode(node int, s *Sampler, settled []bool) error {
	for length := 16; ; length *= 2 {
		var path []*Edge
		source := node
		for len(path) < length && !settled[source] {
			e := s.choose(source)
			path = append(path, e)
			source = e.Source
		}
		p := slices.Clone(f.Nodes[source].Probes[0])
		q := slices.Clone(p)
		size := 0.0
		if !settled[source] {
			size = nudge(q[:f.geometry()])
		}
		for _, e := range slices.Backward(path) {
			s.follow(e, p)
			s.follow(e, q)
		}
		gap := 0.0
		for i := range f.geometry() {
			size = max(size, math.Abs(p[i]))
			gap = max(gap, math.Abs(p[i]-q[i]))
		}
		switch {
		case gap <= 1e-15*size && size < huge:
			f.Nodes[node].Probes[0] = p
			if !settled[source] {
				// The gap has shrunk by 1e13, so a quarter of the path shrinks it by a few thousand.
				f.Memory = max(f.Memory, length/4)
			}
			return nil
		case length < 4*maxMemory:
			continue
		case gap < size && size < huge:
			return errSlow
		}
		return errFlies
	}
}

// nudge moves each coordinate by about a hundredth, no two alike. It returns the largest's size.
func nudge(p []float64) (size float64) {
	for i := range p {
		p[i] += (math.Abs(p[i]) + 1e-3) / float64(100+7*i)
		size = max(size, math.Abs(p[i]))
	}
	return size
}

// estimateBoxes sets each node's box round random points, leaving out the share rare at each end
// of each axis. The points on the box's sides become the node's probes.
func (f *Form) estimateBoxes(chances [][]float64, rare float64) {
	s := f.Sampler(chances, 2)
	for i := range f.Nodes {
		node := &f.Nodes[i]
		points := slices.Concat(node.Probes[:1], node.Ends)
		probes := slices.Clone(points)
		for range f.samplesOf(i) {
			points = append(points, s.Point(i))
		}
		skip := int(rare * float64(len(points)))
		node.Box = make([]expr.Interval, f.Dim)
		for axis := range node.Box {
			slices.SortFunc(points, func(p, q []float64) int { return cmp.Compare(p[axis], q[axis]) })
			low, high := points[skip], points[len(points)-1-skip]
			node.Box[axis] = expr.Interval{Low: low[axis], High: high[axis]}
			probes = appendIfNew(appendIfNew(probes, low), high)
		}
		if f.Tinted {
			node.Box[f.Dim-1] = expr.Interval{Low: 0, High: 1}
		}
		node.Probes = probes
	}
}

// samplesOf is how many points estimate a node's box. Each may cost Memory steps.
func (f *Form) samplesOf(node int) int {
	const steps = 1 << 20
	count := max(24, min(2048, steps/f.Memory/len(f.Nodes)))
	if node == 0 {
		return max(count, 512)
	}
	return count
}

func appendIfNew(points [][]float64, p []float64) [][]float64 {
	if slices.ContainsFunc(points, func(q []float64) bool { return slices.Equal(p, q) }) {
		return points
	}
	return append(points, p)
}

// A proof is an attempt to show that each node lies in its Box.
type proof struct {
	*Form
	// tight has each node's box round the points found so far. Its Box is that, grown on each
	// side by the share spare.
	tight [][]expr.Interval
	spare float64
	// budget is the work that is left. The proof has failed once it is negative.
	budget int
}

// prove grows the boxes by a share, and looks for a set of paths that covers each node and
// takes its boxes strictly into the node's own. The boxes then hold the sets. A point found
// outside a box widens it, and the proof begins again. If it fails, the boxes keep only that widening.
func (f *Form) prove(spare float64) bool {
	p := proof{Form: f, spare: spare, budget: proofParts}
	for _, node := range f.Nodes {
		p.tight = append(p.tight, slices.Clone(node.Box))
		p.budget += 64*min(len(node.Edges), 1<<12) + len(node.Edges)
	}
	for node := range f.Nodes {
		p.inflate(node)
	}
	for p.budget >= 0 {
		widened := false
		for node := len(f.Nodes) - 1; node >= 0; node-- {
			if p.cover(node) {
				widened = true
			}
		}
		if !widened && p.budget >= 0 {
			return true
		}
	}
	for node := range f.Nodes {
		f.Nodes[node].Box = p.tight[node]
	}
	return false
}

// inflate sets a node's Box from its tight one. Even a flat side gets some room.
func (p *proof) inflate(node int) {
	scale := 1e-100
	for _, side := range p.tight[0][:p.geometry()] {
		scale = max(scale, side.Size())
	}
	for axis, side := range p.tight[node][:p.geometry()] {
		by := p.spare * (side.High - side.Low + 1e-9*side.Size() + 1e-12*scale)
		p.Nodes[node].Box[axis] = expr.Interval{Low: side.Low - by, High: side.High + by}
	}
}

// cover splits a node, breadth first, until every part is inside its Box or the budget is spent.
// It reports whether it had to widen that box.
func (p *proof) cover(node int) (widened bool) {
	queue := []Part{{Node: node, Rows: Identity(p.Dim)[:p.geometry()]}}
	for ; len(queue) > 0 && p.budget >= 0; queue = queue[1:] {
		edges := p.Nodes[queue[0].Node].Edges
		for k := range edges {
			child := p.Child(queue[0], &edges[k])
			p.budget -= child.cost()
			if p.inside(child, p.Nodes[node].Box) {
				continue
			}
			point := child.Rows.Apply(p.Place(child, p.Nodes[child.Node].Probes[0]))
			if p.widen(node, point) {
				p.inflate(node)
				widened = true
			}
			queue = append(queue, child)
		}
	}
	return widened
}

// inside reports whether a part is known to be strictly inside a box.
func (p *proof) inside(part Part, box []expr.Interval) bool {
	from := p.Enclose(part)
	for axis, row := range part.Rows {
		r := Over(row, from)
		within := r.Low > box[axis].Low && r.High < box[axis].High // false for NaN
		if !within {
			return false
		}
	}
	return true
}

// widen takes a point into a node's tight box, if it uses over a quarter of the room to spare.
func (p *proof) widen(node int, point []float64) (widened bool) {
	box := p.tight[node]
	for axis, v := range point {
		side := box[axis]
		outside := max(side.Low-v, v-side.High)
		if outside > p.spare/4*(side.High-side.Low)+1e-13*side.Size() {
			box[axis] = expr.Interval{Low: min(side.Low, v), High: max(side.High, v)}
			widened = true
		}
	}
	return widened
}

// Range is Extent, to about a pixel of a picture, worked out once.
func (f *Form) Range() []expr.Interval {
	f.ranged.Do(func() { f.ranges, _ = f.Extent(1e-3, 4096) })
	return f.ranges
}

// Extent returns the values that each of the scene's coordinates is found to take, to within
// a share of their range where the budget of parts allows. The true range of each is within its
// doubt, which is +Inf if nothing bounds it.
func (f *Form) Extent(share float64, budget int) (box []expr.Interval, doubts []float64) {
	whole := f.Whole(Identity(len(f.Frame)))
	for axis, row := range whole.Rows {
		side := Over(row, f.Nodes[0].Box)
		doubt := math.Inf(1)
		if f.Sure && axis < f.geometry() {
			side, doubt = f.Span(whole, axis, share*(side.High-side.Low), budget)
		}
		box = append(box, side)
		doubts = append(doubts, doubt)
	}
	return box, doubts
}
