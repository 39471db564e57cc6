package kernel

import (
	"math/bits"

	"github.com/frondlab/frond/ifs/expr"
)

// The rows of a View. A point goes to (X/W, Y/W), as q in a Job. W and Depth count only in
// space, and Value only if the machine is Valued.
const (
	RowX = iota
	RowY
	RowValue
	RowW
	RowDepth
	Rows
)

const (
	// ShadeBits index the colours. A rank of ink in space is a depth, and then these.
	ShadeBits = 10
	// DepthBits is the width of that depth.
	DepthBits = 16
	// Shades is how many colours a value can have.
	Shades = 1 << ShadeBits
	// Nearest is the least W that is seen.
	Nearest = 0.125
	// WordBits is the length of a Word.
	WordBits = 128
	// PrivateSteps is how many turns of loops a lane may take in the stage that plays 16 lanes
	// an invocation, within llvmpipe's 65,535.
	PrivateSteps = 3200
	// LaneSteps is the same for the other stages.
	LaneSteps = 60000
)

// A Machine is the game for every system but affine maps of the plane. Its twins are
// shaders/machine.glsl and cpu's machine.go, which make the same choices but round differently.
//
// With no Descents there is one node, and each step applies one of its edges. Otherwise each
// point descends so many edges from its job's node, takes one of the Starts of the node that
// it reaches, and applies the edges on the way back.
type Machine struct {
	Dim, Descents int
	Nodes         []Node
	Edges         []Edge
	// Matrices has the rows of [A t] for each edge, unless there are Formulas. Used lists the
	// entries that are not always 0.
	Matrices []float64
	Used     []int
	Formulas *Formulas
	// Starts has 2^StartBits points for each node.
	Starts    []float64
	StartBits int
	Views     []View

	Space, Valued bool
	// Double asks for float64 in shaders.
	Double bool
	// Turns bounds the turns of loops that one point takes.
	Turns int
	// Palette has the colour of each shade, for the density of a Valued machine.
	Palette []uint32
}

// A Node is a run of edges.
type Node struct{ First, Count uint32 }

// An Edge has its entry in its node's alias table, as a Map does.
type Edge struct{ Limit, Alias, Source, Formula uint32 }

// A View is what a job sees: a node, through two words of formulas and then through rows.
type View struct {
	Node              uint32
	Forward, Backward Word
	Rows              []float64
}

// A Word holds indices of formulas. The first to be applied is in the lowest bits.
type Word struct {
	Bits   [WordBits / 32]uint32
	Length uint32
}

// Formulas are maps of the plane.
type Formulas struct {
	// Each has a program for each map, and Undo inverts one.
	Each []*expr.Program
	Undo func(n int, p [2]float64) [2]float64
	// For shaders, these give the two results for every map at once. First is nil if no view goes
	// backward, and Step if none needs Newton's method.
	Forward, First, Step *expr.Program
	// Longest is the length of the longest word in any view.
	Longest int
}

// SymbolBits is the width of an index in a Word. It divides 32.
func (f *Formulas) SymbolBits() int {
	return 1 << bits.Len(uint(max(1, bits.Len(uint(len(f.Each)-1)))-1))
}

// Append adds the formula that is applied next.
func (w *Word) Append(formula, symbolBits int) {
	at := int(w.Length) * symbolBits
	w.Bits[at/32] |= uint32(formula) << (at % 32)
	w.Length++
}

// At returns a symbol.
func (w *Word) At(i, symbolBits int) int {
	return int(w.Bits[i*symbolBits/32] >> (i * symbolBits % 32) & (1<<symbolBits - 1))
}

// Choose returns the edge of a node that a random word picks.
func (m *Machine) Choose(node, state uint32) uint32 {
	n := m.Nodes[node]
	column, height := bits.Mul32(state, n.Count)
	e := &m.Edges[n.First+column]
	choice := e.Alias
	if height < e.Limit {
		choice = column
	}
	return n.First + choice
}

// AddNode appends a node, with an edge for each chance, and returns the edges to be filled in.
func (m *Machine) AddNode(chances []float64) []Edge {
	table := Game{Maps: make([]Map, len(chances))}
	table.setAliases(chances)
	m.Nodes = append(m.Nodes, Node{uint32(len(m.Edges)), uint32(len(chances))})
	for _, entry := range table.Maps {
		m.Edges = append(m.Edges, Edge{Limit: entry.Limit, Alias: entry.Alias})
	}
	return m.Edges[len(m.Edges)-len(chances):]
}

// JobPoints is the most points in one job.
func (g *Game) JobPoints() uint32 {
	if g.Machine == nil {
		return MaxJobPoints
	}
	// Short jobs would spend their time on the private stage's counters, so those go without it.
	steps := PrivateSteps/g.Machine.Turns - WarmUp
	if steps < 192 {
		steps = LaneSteps/g.Machine.Turns - WarmUp
	}
	return uint32(Lanes * max(1, min(steps, MaxJobPoints/Lanes)))
}

// Tinted reports whether each point of density has a colour of its own.
func (w *Work) Tinted() bool { return w.Colour && w.Game.Machine != nil && w.Game.Machine.Valued }

// FitsPatch reports whether one of its density jobs can be counted in a patch.
func (w *Work) FitsPatch(j *Job) bool {
	return j.FitsPatch() && (!w.Tinted() || j.Size[0]*j.Size[1] <= TintedPatch*TintedPatch)
}
