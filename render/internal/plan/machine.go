package plan

import (
	"math"
	"math/bits"
	"slices"

	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// frameOf takes a machine's state to a node's. With matrices, each node's box is the cube
// [-1, 1]^d to the machine, which is what lets float32 serve.
func (n *netPlanner) frameOf(node int) form.Matrix {
	frame := form.Identity(n.net.Dim)
	for axis, side := range n.net.Nodes[node].Box {
		if !n.net.Curved() && side.High > side.Low {
			frame[axis][axis], frame[axis][n.net.Dim] = (side.High-side.Low)/2, (side.High+side.Low)/2
		}
	}
	return frame
}

// game fills in the machine's tables.
func (n *netPlanner) game() (*device.Game, error) {
	m, nodes := n.machine, n.net.Nodes
	used := make([]bool, m.Dim*(m.Dim+1))
	var frames, backs []form.Matrix
	for i := range nodes {
		frame, back := n.frameOf(i), form.Identity(m.Dim)
		for axis, row := range frame {
			back[axis][axis], back[axis][m.Dim] = 1/row[axis], -row[m.Dim]/row[axis]
		}
		frames, backs = append(frames, frame), append(backs, back)
	}
	for i, node := range nodes {
		edges := m.AddNode(n.chances[i])
		for k, e := range node.Edges {
			if edges[k].Source, edges[k].Formula = uint32(e.Source), uint32(e.Formula); e.Matrix == nil {
				continue
			}
			for at, v := range slices.Concat(backs[i].After(e.Matrix.After(frames[e.Source]))...) {
				m.Matrices, used[at] = append(m.Matrices, v), used[at] || math.Abs(v) > 1e-12
			}
		}
	}
	for at := range used {
		if used[at] {
			m.Used = append(m.Used, at)
		}
	}
	if m.StartBits = min(10, max(4, 17-bits.Len(uint(len(nodes))))); len(nodes) > 1 {
		// So many descents make a million different points of the starts.
		branching := max(2, float64(len(m.Edges)-len(nodes[0].Edges))/float64(len(nodes)-1))
		m.Descents = min(12, 2*int(math.Ceil(float64(20-m.StartBits)/math.Log2(branching)/2)))
	}
	sampler := n.net.Sampler(n.chances, 1)
	for i := range nodes {
		for range 1 << m.StartBits {
			m.Starts = append(m.Starts, backs[i].Apply(sampler.Point(i))...)
		}
	}
	return &device.Game{Machine: m}, n.compile()
}

// compile makes the programs that shaders need, and counts the turns of their loops.
func (n *netPlanner) compile() (err error) {
	m, f := n.machine, n.machine.Formulas
	// A loop takes one more turn to end.
	if m.Turns = 1 + 2*m.Descents + 2*min(m.Descents, 1); f == nil {
		return nil
	}
	var forward, first, step []*expr.Formula
	newton, backward, longest := false, 0, 0
	for _, v := range m.Views {
		backward, longest = max(backward, int(v.Backward.Length)), max(longest, int(v.Forward.Length))
	}
	f.Longest = max(longest, backward)
	for k, one := range n.net.Maps {
		if forward = append(forward, one[:]...); backward == 0 {
			continue
		}
		inverse, ok := n.net.System.Inverse(k)
		if !ok {
			inverse.Map = one
		}
		if newton = newton || inverse.Step[0] != nil; inverse.Step[0] == nil {
			inverse.Step = analytic.Map{expr.MustParse("u"), expr.MustParse("v")}
		}
		first, step, f.Undo = append(first, inverse.Map[:]...), append(step, inverse.Step[:]...), n.net.System.Undo
	}
	inputs := []string{"x", "y", "u", "v"}
	if f.Forward, err = expr.Compile(inputs, forward...); err == nil && backward > 0 {
		f.First, err = expr.Compile(inputs, first...)
		backward++
	}
	if err == nil && newton {
		f.Step, err = expr.Compile(inputs, step...)
		backward *= 2 + analytic.NewtonSteps
	}
	if m.Turns += longest + 1 + backward; err != nil {
		return &Refusal{"maps", err.Error()}
	}
	return nil
}
