package plan

import (
	"math"
	"math/bits"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// coverChances spreads points evenly, by how far each edge shrinks its node's box.
func (n *netPlanner) coverChances() [][]float64 {
	chances := make([][]float64, len(n.net.Nodes))
	whole := form.Identity(n.net.Dim)
	if n.net.Tinted {
		whole = whole[:n.net.Dim-1]
	}
	for i, node := range n.net.Nodes {
		ratios := make([]affine, len(node.Edges))
		for k := range node.Edges {
			child := n.net.Child(form.Part{Node: i, Rows: whole}, &node.Edges[k])
			from := n.net.Judge(child, 0)
			for axis, row := range child.Rows {
				part, all := form.Over(row, from), node.Box[axis]
				if ratio := min((part.High-part.Low)/(all.High-all.Low), 0.99); all.High-all.Low > 1e-8*all.Size() && ratio > 0 {
					if ratios[k][0][0] = max(ratios[k][0][0], ratio); axis == 0 {
						ratios[k][1][1] = ratio
					}
				}
			}
		}
		_, chances[i] = coverWeights(ratios, n.net.Graph)
	}
	return chances
}

// cells is how many the box covers.
func (b *netBox) cells() float64 {
	return ((b[0].High-b[0].Low)*device.CellsPerPixel + 1) * ((b[1].High-b[1].Low)*device.CellsPerPixel + 1)
}

// extent also counts depth, since what is in front must be found to hide what is behind.
func (b *netBox) extent() float64 { return max(b.size(), (b[2].High-b[2].Low)/2) }

// need estimates the points that reach every cell of a part, by following its largest and least
// likely parts down to the size of one. Parts of one node and about one shape share the answer.
func (n *netPlanner) need(p form.Part, box *netBox) float64 {
	key := [4]int{p.Node}
	for axis, side := range box {
		key[axis+1] = int(4 * math.Log2(min(side.High-side.Low, 1e9)+1e-3))
	}
	if known, ok := n.needs[key]; ok {
		return known
	}
	const cell, tried = 1.0 / device.CellsPerPixel, 16
	odds, size := 1.0, box.extent()
	for level := 0; size > cell && odds < 1e7 && level < 256; level++ {
		edges := n.net.Nodes[p.Node].Edges
		worst, most, chance, smaller := p, -1.0, 1.0, 0.0
		for k := 0; k < len(edges); k += 1 + len(edges)/tried {
			child := n.net.Child(p, &edges[k])
			box, _ := n.project(child.Rows, n.net.Judge(child, 0.1))
			if score := max(box.extent(), cell) / n.chances[p.Node][k]; score > most && box.extent() < math.MaxFloat64 {
				worst, most, chance, smaller = child, score, n.chances[p.Node][k], box.extent()
			}
		}
		if smaller < cell {
			// Only part of the last step is needed to come down to a cell.
			chance = math.Pow(chance, math.Log(size/cell)/math.Log(size/max(smaller, size/float64(len(edges)*len(edges)+1))))
		}
		p, odds, size = worst, odds/chance, smaller
	}
	n.needs[key] = pointsPerCell * odds
	return n.needs[key]
}

// hasTip reports whether a slender part needs more points than its cells are worth. Its own
// parts have shorter tips.
func (c *netCutter) hasTip(p form.Part, box *netBox) bool {
	const shortest, slender = 3, 4
	return c.tips && box.size() > shortest && box.cells()*slender < box.size()*box.size()*4 && c.need(p, box) > crowdedPoints*box.cells()
}

func (n *netPlanner) weighInk() {
	pieces := n.plan.Pieces
	if !n.net.Sure {
		n.weighUnsure()
		return
	}
	for from, to := 0, 0; from < len(pieces); from = to {
		for to < len(pieces) && pieces[to].Job.Tag == pieces[from].Job.Tag {
			to++
		}
		spareCrowded(pieces[from:to], max(7, bits.Len(uint(max(n.Size.X, n.Size.Y)))-5))
	}
}
