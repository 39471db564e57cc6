package device

import (
	"math"
	"math/bits"

	"github.com/frondlab/frond/ifs/expr"
)

const (
	// MaxDim is the longest state.
	MaxDim = 16
	// CurvedWidth is the number of coordinates of a point that formulas sow: u, v, 2u² − 1, uv
	// and 2v² − 1. A row is then a quadratic in the point's place.
	CurvedWidth = 5
	// MaxSteps is the longest address that a point is given.
	MaxSteps = 64
	// BitCost is what one bit of an address costs.
	BitCost = 256
)

// A Game is a graph-directed system. Each node is a set, and each of its edges maps a node
// into it.
type Game struct {
	Dim   int
	Nodes []Node
	Edges []Edge
	// Matrices has the rows of [A t] for each edge, summed as the rows of a Batch are. It is nil
	// if there are Formulas, which have a program for each map of the plane.
	Matrices []float32
	Formulas []*expr.Program
	// AllFormulas gives the two results of every map at once, for a shader.
	AllFormulas *expr.Program
	// Starts has 2^StartBits points of each node's measure.
	Starts    []float64
	StartBits int
	// Budget is what an address may cost. The edge that reaches it is the last.
	Budget uint32
	// OnHost is set if float32 is too coarse for the formulas, or a cloud has an After. The
	// processor then sows for every device, in float64.
	OnHost bool
}

// Width is the number of coordinates of a sown point.
func (g *Game) Width() int {
	if g.Formulas != nil {
		return CurvedWidth
	}
	return g.Dim
}

// A Node is a run of edges.
type Node struct{ First, Count uint32 }

// An Edge owns the 32-bit fractions from its Limit up to the next edge's.
type Edge struct {
	Limit uint32
	// Shift and Scale stretch the edge's fractions back over all 32 bits: see Rest.
	Shift, Scale uint32
	// Cost is the information in choosing the edge.
	Cost uint32
	// Source is the node that the edge maps, and Formula the index of its map, if it has one.
	Source, Formula uint32
}

// AddNode appends a node with an edge for each chance, and returns the edges for their Source
// and Formula to be filled in. The chances sum to 1, and Budget must be set.
func (g *Game) AddNode(chances []float64) []Edge {
	// Every address has at least this many edges, so that a long table's is more than one map.
	const leastSteps = 3
	first := len(g.Edges)
	// Edges at the end that have no chance are left out of the run, since no Limit is past all fractions.
	last := len(chances) - 1
	for last > 0 && chances[last] == 0 {
		last--
	}
	g.Nodes = append(g.Nodes, Node{uint32(first), uint32(last + 1)})
	sum, low := 0.0, uint64(0)
	for k, chance := range chances {
		sum += chance
		high := min(uint64(math.Round(sum*(1<<32))), math.MaxUint32)
		if k >= last {
			high = 1 << 32
		}
		width := max(high-low, 1)
		shift := 32 - bits.Len64(width-1)
		cost := min(-math.Log2(chance)*BitCost, float64(g.Budget/leastSteps+1))
		edge := Edge{Limit: uint32(low), Shift: uint32(min(shift, 31)), Cost: uint32(cost)}
		edge.Scale = uint32(min((1<<63)/(width<<edge.Shift), math.MaxUint32))
		g.Edges = append(g.Edges, edge)
		low = high
	}
	return g.Edges[first:]
}

// Choose returns the edge of a node that owns a fraction: the last whose Limit it reaches.
func (g *Game) Choose(node, fraction uint32) uint32 {
	first, count := g.Nodes[node].First, g.Nodes[node].Count
	for count > 1 {
		half := count / 2
		// This is all ones if the fraction reaches the limit. A branch would be mispredicted.
		reached := uint32((int64(g.Edges[first+half].Limit) - int64(fraction) - 1) >> 63)
		first += half & reached
		count -= half
	}
	return first
}

// Rest returns what is left of a fraction once it has chosen the edge, as in arithmetic decoding.
// Random bits fill the places that the choice used up.
func (e *Edge) Rest(fraction, random uint32) uint32 {
	offset := (fraction-e.Limit)<<(e.Shift&31) | random>>1>>((31-e.Shift)&31)
	high, _ := bits.Mul32(offset, e.Scale)
	return high << 1
}
