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
)

var (
	errFlies = errors.New("the system flies apart: its maps do not contract, even on average")
	errSlow  = fmt.Errorf("the maps contract too slowly, if at all: an orbit remembers its start after %d steps; use a ratio further from 1", 4*maxMemory)
)

// finish normalises the chances, and finds points and a box for each node. Each node comes
// with one probe, which need not be in it. leaks says that no box is to be trusted.
func (n *Form) finish(leaks bool) error {
	if n.Dim > MaxDim {
		return fmt.Errorf("drawing this takes a state of %d numbers, and the limit is %d", n.Dim, MaxDim)
	}
	for _, node := range n.Nodes {
		sum := 0.0
		for _, e := range node.Edges {
			sum += e.Chance
		}
		for k := range node.Edges {
			if node.Edges[k].Chance /= sum; sum == 0 {
				node.Edges[k].Chance = 1 / float64(len(node.Edges))
			}
		}
	}
	// Even chances reach the parts that the measure neglects.
	chances := n.Chances()
	for _, row := range chances {
		for k := range row {
			row[k] += 0.5 / float64(len(row))
		}
	}
	if err := n.settle(); err != nil {
		return err
	}
	if n.sample(chances, 0); !leaks {
		for _, spare := range []float64{0.01, 0.1, 0.5, 2} {
			if n.Sure = n.prove(spare); n.Sure {
				return nil
			}
		}
	}
	n.sample(n.Chances(), 1.0/512)
	if slices.ContainsFunc(n.Nodes[0].Box, func(side expr.Interval) bool { return !(side.Size() < 1e150) }) {
		return errFlies
	}
	return nil
}

// geometry is the number of coordinates that are not a colour.
func (n *Form) geometry() int {
	if n.Tinted {
		return n.Dim - 1
	}
	return n.Dim
}

// settle moves each node's probe into it, along a random path so long that a different start
// would make no difference. It sets Memory by how long that is.
func (n *Form) settle() error {
	s := n.Sampler(n.Chances(), 1)
	settled := make([]bool, len(n.Nodes))
	for start := len(n.Nodes) - 1; start >= 0; start-- {
		for length := 16; !settled[start]; length *= 2 {
			node := start
			for s.path = s.path[:0]; len(s.path) < length && !settled[node]; {
				s.path = append(s.path, s.choose(node))
				node = s.path[len(s.path)-1].Source
			}
			p, q, size, gap := slices.Clone(n.Nodes[node].Probes[0]), slices.Clone(n.Nodes[node].Probes[0]), 0.0, 0.0
			for i := 0; !settled[node] && i < n.geometry(); i++ {
				q[i] += (math.Abs(q[i]) + 1e-3) / float64(100+7*i)
				size = max(size, math.Abs(q[i]))
			}
			for _, e := range slices.Backward(s.path) {
				s.follow(e, p)
				s.follow(e, q)
			}
			for i := range n.geometry() {
				size, gap = max(size, math.Abs(p[i])), max(gap, math.Abs(p[i]-q[i]))
			}
			// The gap has then shrunk by 1e13, and Memory is for a few thousand.
			if settled[start] = gap <= 1e-15*size && size < 1e150; settled[start] {
				if n.Nodes[start].Probes[0] = p; !settled[node] || node == start {
					n.Memory = max(n.Memory, length/4)
				}
			} else if length >= 4*maxMemory {
				return map[bool]error{true: errSlow, false: errFlies}[gap < size && size < 1e150]
			}
		}
	}
	return nil
}

// sample sets each node's box round random points, but for a share at each end, and keeps the
// outermost as probes.
func (n *Form) sample(chances [][]float64, rare float64) {
	s, count := n.Sampler(chances, 2), max(24, min(2048, (1<<20)/n.Memory/len(n.Nodes)))
	for i := range n.Nodes {
		node := &n.Nodes[i]
		points := slices.Concat(node.Probes[:1], node.Ends)
		probes := slices.Clone(points)
		for range map[bool]int{true: max(count, 512), false: count}[i == 0] {
			points = append(points, s.Point(i))
		}
		node.Box = make([]expr.Interval, n.Dim)
		for axis := range node.Box {
			slices.SortFunc(points, func(p, q []float64) int { return cmp.Compare(p[axis], q[axis]) })
			skip := int(rare * float64(len(points)))
			low, high := points[skip], points[len(points)-1-skip]
			if node.Box[axis] = (expr.Interval{Low: low[axis], High: high[axis]}); axis >= n.geometry() {
				node.Box[axis] = expr.Interval{High: 1}
			}
			for _, p := range [][]float64{low, high} {
				if !slices.ContainsFunc(probes, func(q []float64) bool { return slices.Equal(p, q) }) {
					probes = append(probes, p)
				}
			}
		}
		node.Probes = probes
	}
}

// prove grows the boxes by a share, and looks for a set of paths that covers each node and
// takes its boxes strictly into the node's own. The boxes then hold the sets. A point found
// outside a box widens it, and the proof begins again.
func (n *Form) prove(spare float64) bool {
	tight, budget := make([][]expr.Interval, len(n.Nodes)), proofParts
	for i, node := range n.Nodes {
		tight[i], budget = slices.Clone(node.Box), budget+64*min(len(node.Edges), 1<<12)+len(node.Edges)
	}
	inflate := func(i int) {
		for axis, side := range tight[i][:n.geometry()] {
			by := spare * (side.High - side.Low + 1e-9*side.Size() + 1e-12*n.scale(tight[0]))
			n.Nodes[i].Box[axis] = expr.Interval{Low: side.Low - by, High: side.High + by}
		}
	}
	for i := range n.Nodes {
		inflate(i)
	}
	for grown := true; grown && budget >= 0; {
		grown = false
		for i := len(n.Nodes) - 1; i >= 0 && budget >= 0; i-- {
			node := &n.Nodes[i]
			for parts := []Part{{Node: i, Rows: Identity(n.Dim)[:n.geometry()]}}; len(parts) > 0 && budget >= 0; parts = parts[1:] {
				edges := n.Nodes[parts[0].Node].Edges
				for k := range edges {
					c := n.Child(parts[0], &edges[k])
					if budget -= c.cost(); n.inside(c, node.Box) {
						continue
					}
					if p := n.Place(c, n.Nodes[c.Node].Probes[0]); widen(tight[i], c.Rows.Apply(p), spare) {
						inflate(i)
						grown = true
					}
					parts = append(parts, c)
				}
			}
		}
	}
	for i := 0; budget < 0 && i < len(n.Nodes); i++ {
		n.Nodes[i].Box = tight[i]
	}
	return budget >= 0
}

func (n *Form) scale(box []expr.Interval) (size float64) {
	for _, side := range box[:n.geometry()] {
		size = max(size, side.Size())
	}
	return max(size, 1e-100)
}

func (n *Form) inside(p Part, box []expr.Interval) bool {
	from := n.Enclose(p)
	for axis, row := range p.Rows {
		if r := Over(row, from); !(r.Low > box[axis].Low && r.High < box[axis].High) {
			return false
		}
	}
	return true
}

// widen takes in a point that uses up much of the room to spare round a box.
func widen(box []expr.Interval, p []float64, spare float64) (grew bool) {
	for axis, v := range p {
		if side := box[axis]; max(side.Low-v, v-side.High) > spare/4*(side.High-side.Low)+1e-13*side.Size() {
			box[axis], grew = expr.Interval{Low: min(side.Low, v), High: max(side.High, v)}, true
		}
	}
	return grew
}

// Range is Extent, to about a pixel of a picture, worked out once.
func (n *Form) Range() []expr.Interval {
	n.ranged.Do(func() { n.ranges, _ = n.Extent(1e-3, 4096) })
	return n.ranges
}

// Extent returns the values that each of the scene's coordinates is found to take, to within
// a share of their range where the budget of parts allows.
func (n *Form) Extent(share float64, budget int) (box []expr.Interval, doubts []float64) {
	whole := n.Whole(Identity(len(n.Frame)))
	for axis, row := range whole.Rows {
		side, doubt := Over(row, n.Nodes[0].Box), math.Inf(1)
		if n.Sure && axis < n.geometry() {
			side, doubt = n.Span(whole, axis, share*(side.High-side.Low), budget)
		}
		box, doubts = append(box, side), append(doubts, doubt)
	}
	return box, doubts
}
