package form

import (
	"cmp"
	"math"
	"slices"
)

// A node with many edges, such as the function through a long table, has its children gathered
// into a tree of groups. The planner can then drop a whole group that is out of view or hidden,
// or draw a narrow one as a stroke, so that its work follows the pixels and not the edges.

const (
	// manyChildren is the most that a node has without groups.
	manyChildren = 16
	// A group has at most fewChildren. Where that would make more than about mostGroups, which
	// are finer than a picture's columns, the lowest groups have up to manyChildren.
	fewChildren, mostGroups = 3, 1 << 13
)

func (a *Atlas) group(node int) {
	children := a.Shapes[node].Children
	if a.Form.Graph {
		slices.SortStableFunc(children, func(c, d Child) int { return cmp.Compare(c.Matrix[a.Width], d.Matrix[a.Width]) })
		slices.SortFunc(a.Shapes[node].Ends, slices.Compare)
	}
	if len(children) > manyChildren {
		most := max(fewChildren, min(len(children)/mostGroups, manyChildren))
		a.Shapes = slices.Grow(a.Shapes, countGroups(len(children), most))
		children = a.gather(node, children, most)
		a.Shapes[node].Children = children
	}
}

// gather returns at most so many children of a node that have the same union as these.
func (a *Atlas) gather(node int, children []Child, most int) []Child {
	if len(children) <= most {
		return children
	}
	half := len(children) / 2
	return []Child{a.newGroup(node, a.gather(node, children[:half], most)), a.newGroup(node, a.gather(node, children[half:], most))}
}

// countGroups is how many gather makes.
func countGroups(children, most int) int {
	if children <= most {
		return 0
	}
	return 2 + countGroups(children/2, most) + countGroups(children-children/2, most)
}

// newGroup makes a shape of some children of a node, and returns it as a child of that node.
func (a *Atlas) newGroup(node int, children []Child) Child {
	parent, width := &a.Shapes[node], a.Width
	g := Shape{Children: children, Node: node, Gap: 2, middle: make([]float64, width), half: make([]float64, width)}
	group := Child{Shape: len(a.Shapes), Matrix: make([]float64, width*(width+1)), Edge: NoEdge, Label: math.MaxInt}
	for axis := range width {
		low, high := math.Inf(1), math.Inf(-1)
		for i := range children {
			middle, half := children[i].reach(axis, width)
			low, high = min(low, middle-half), max(high, middle+half)
			group.Label = min(group.Label, children[i].Label)
		}
		middle, half := (low+high)/2, (high-low)/2*(1+1e-9)+1e-14
		g.middle[axis], g.half[axis] = parent.middle[axis]+middle*parent.half[axis], half*parent.half[axis]
		group.Matrix[axis*(width+1)+axis], group.Matrix[axis*(width+1)+width] = half, middle
		for i := range children {
			row := children[i].Matrix[axis*(width+1):][:width+1]
			row[width] -= middle
			for j := range row {
				row[j] /= half
			}
		}
	}
	if parent.Ends != nil {
		g.Gap, g.Margin = 0, parent.Margin
		g.Ends = [][]float64{a.endOf(&children[0], 0), a.endOf(&children[len(children)-1], 1)}
	}
	a.Shapes = append(a.Shapes, g)
	a.outlineGroup(group.Shape)
	return group
}

// endOf returns the first or last end of a child of a curve, in its parent's coordinates.
func (a *Atlas) endOf(c *Child, which int) []float64 {
	if a.Form.Graph && c.Matrix[0] < 0 {
		which = 1 - which
	}
	end := make([]float64, a.Width)
	c.apply(a.Shapes[c.Shape].Ends[which], end)
	return end
}
