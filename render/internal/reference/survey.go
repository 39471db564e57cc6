package reference

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

const (
	// maxMemory is the most steps that an orbit may take to forget where it began.
	maxMemory = 1 << 15
	// poolSize is how many random points of a node are kept, to be used again.
	poolSize = 1 << 14
	// leastProbes is the fewest probes of a node. A monotone graph has only two outermost points,
	// which would not show how it bends.
	leastProbes = 5
	// spare is the share of its size by which a node may reach beyond its probes on each side.
	spare = 0.125
)

// A survey is what following a system's edges shows of its nodes. It takes no bounds on trust.
type survey struct {
	*System
	random *rand.Rand
	// sums has the running totals of each node's weights.
	sums [][]float64
	// memory is the number of steps in which nearby orbits come 10,000 times closer.
	memory int
	// anchors has a point of each node.
	anchors [][]float64
	// probes has several, among them the furthest that were found each way along each axis.
	probes [][][]float64
	// middles and halves give a box round each node's probes, with room to spare.
	middles, halves [][]float64
	// sure is set if the parts of every node shrink as they are subdivided.
	sure  bool
	pools [][][]float64
	path  []*edge
}

func newSurvey(s *System) (*survey, error) {
	v := &survey{System: s, random: rand.New(rand.NewPCG(7, 7)), pools: make([][][]float64, len(s.nodes))}
	for _, n := range s.nodes {
		v.sums = append(v.sums, floats.CumSum(make([]float64, len(n.edges)), n.weights()))
		v.anchors = append(v.anchors, slices.Clone(n.start))
	}
	// Six times leaves 1e-24 of any distance that the starts were from their sets.
	for range 6 {
		steps, err := v.settle()
		if err != nil {
			return nil, err
		}
		v.memory = max(v.memory, steps)
	}
	v.findProbes()
	v.sure = s.contracts || !s.leaks && v.shrinks()
	return v, nil
}

// choose returns an edge of a node at random, by weight.
func (v *survey) choose(node int) *edge {
	sums := v.sums[node]
	k := sort.SearchFloat64s(sums, (1-v.random.Float64())*sums[len(sums)-1])
	return &v.nodes[node].edges[k]
}

// image returns where an edge takes a point.
func (e *edge) image(p []float64) []float64 {
	q := make([]float64, len(p))
	e.move.apply(q, p)
	return q
}

// settle moves every anchor along random edges, beside a twin that begins close to it, until the
// twins are 10,000 times closer. It returns the number of steps.
func (v *survey) settle() (int, error) {
	size := 0.0
	for _, p := range v.anchors {
		size = max(size, floats.Norm(p, math.Inf(1)))
	}
	apart := 1e-7 * max(size, 1e-200)
	twins := make([][]float64, len(v.nodes))
	for i, p := range v.anchors {
		for _, coordinate := range p {
			twins[i] = append(twins[i], coordinate+apart*(1+v.random.Float64()))
		}
	}
	for steps := 1; steps <= maxMemory; steps++ {
		oldAnchors, oldTwins := slices.Clone(v.anchors), slices.Clone(twins)
		gap := 0.0
		for i := range v.nodes {
			e := v.choose(i)
			p, q := e.image(oldAnchors[e.source]), e.image(oldTwins[e.source])
			if isFinite(p) && isFinite(q) {
				v.anchors[i], twins[i] = p, q
			}
			// Rounding keeps twins apart by a few of their last digits.
			rounding := 1e-14 * floats.Norm(v.anchors[i], math.Inf(1))
			gap = max(gap, floats.Distance(v.anchors[i], twins[i], math.Inf(1))-rounding)
		}
		if gap <= 1e-4*apart {
			return steps, nil
		}
	}
	return 0, errors.New("the reference finds no attractor: the maps contract too slowly, or not at all")
}

func isFinite(p []float64) bool { return math.Abs(floats.Sum(p)) <= math.MaxFloat64 }

// wander returns the end of a random path of some length into a node. A point that a map drops
// stays where it was, except at the last step, which makes it NaN.
func (v *survey) wander(node, length int, choose func(node int) *edge) []float64 {
	v.path = v.path[:0]
	for range length {
		e := choose(node)
		v.path = append(v.path, e)
		node = e.source
	}
	p, next := slices.Clone(v.anchors[node]), make([]float64, v.dim())
	for step, e := range slices.Backward(v.path) {
		e.move.apply(next, p)
		if step == 0 || !floats.HasNaN(next) {
			p, next = next, p
		}
	}
	return p
}

// sample returns a point of a node's measure. Where parts are subdivided, a pool of them is enough.
func (v *survey) sample(node int) []float64 {
	if len(v.pools[node]) == poolSize {
		return v.pools[node][v.random.IntN(poolSize)]
	}
	p := v.wander(node, v.memory+4, v.choose)
	if v.sure {
		v.pools[node] = append(v.pools[node], p)
	}
	return p
}

// findProbes finds the outermost of some random points of each node. Chance seldom leads to the
// tip of a spike, so it then follows the probes along every edge for as long as they move outwards.
func (v *survey) findProbes() {
	evenly := func(node int) *edge { return &v.nodes[node].edges[v.random.IntN(len(v.nodes[node].edges))] }
	count := max(16, 1024/len(v.nodes))
	hulls := make([]outermost, len(v.nodes))
	inner := make([][][]float64, len(v.nodes))
	for i := range v.nodes {
		hulls[i] = slices.Repeat(outermost{v.anchors[i]}, 2*v.dim())
		for range count {
			if p := v.wander(i, min(v.memory+4, 256), evenly); isFinite(p) {
				hulls[i].take(p)
				inner[i] = append(inner[i], p)
			}
		}
	}
	for round, grew := 0, true; grew && round < 64; round++ {
		grew = false
		for i, n := range slices.Backward(v.nodes) {
			for _, e := range n.edges {
				for _, p := range hulls[e.source] {
					grew = hulls[i].take(e.image(p)) || grew
				}
			}
		}
	}
	for i, hull := range hulls {
		v.probes = append(v.probes, hull.distinct(inner[i]))
		middle, half := hull.box()
		v.middles = append(v.middles, middle)
		v.halves = append(v.halves, half)
	}
}

// An outermost has, for each axis in turn, the lowest point so far and the highest.
type outermost [][]float64

// take considers a point, and reports whether it lay noticeably further out.
func (o outermost) take(p []float64) (grew bool) {
	if !isFinite(p) {
		return false
	}
	for axis, v := range p {
		low, high := o[2*axis][axis], o[2*axis+1][axis]
		if v < low {
			o[2*axis] = p
		}
		if v > high {
			o[2*axis+1] = p
		}
		grew = grew || max(low-v, v-high) > 1e-4*(high-low)
	}
	return grew
}

// distinct lists each point once, and then as many of some others as make leastProbes.
func (o outermost) distinct(others [][]float64) (points [][]float64) {
	for _, p := range o {
		if !slices.ContainsFunc(points, func(q []float64) bool { return slices.Equal(p, q) }) {
			points = append(points, p)
		}
	}
	lacking := max(0, leastProbes-len(points))
	return append(points, others[:min(lacking, len(others))]...)
}

func (o outermost) box() (middle, half []float64) {
	for axis := range len(o) / 2 {
		low, high := o[2*axis][axis], o[2*axis+1][axis]
		middle = append(middle, (low+high)/2)
		half = append(half, (high-low)*(0.5+spare))
	}
	return middle, half
}

// shrinks reports whether subdividing each node soon leaves only parts under half the size of the
// smallest node. The parts of a system that contracts only on average never all get so small.
func (v *survey) shrinks() bool {
	size := math.Inf(1)
	for _, probes := range v.probes {
		if d := diameter(probes); d > 0 {
			size = min(size, d)
		}
	}
	budget := 1 << 17
	var small func(node int, maps *chain, level int) bool
	small = func(node int, maps *chain, level int) bool {
		var images [][]float64
		for _, p := range v.probes[node] {
			images = append(images, maps.apply(p, make([]float64, 2*v.dim())))
		}
		if diameter(images) <= size/2 {
			return true
		}
		budget--
		if budget < 0 || level == deepest {
			return false
		}
		for _, e := range v.nodes[node].edges {
			if !small(e.source, &chain{e.move, maps}, level+1) {
				return false
			}
		}
		return true
	}
	for i := range v.nodes {
		if !small(i, nil, 0) {
			return false
		}
	}
	return true
}

// diameter is the greatest distance between two of some points.
func diameter(points [][]float64) (most float64) {
	for i, p := range points {
		for _, q := range points[:i] {
			most = max(most, floats.Distance(p, q, 2))
		}
	}
	return most
}
