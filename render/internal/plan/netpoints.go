package plan

import (
	"image"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// near offers the distance to points of a part, as far down as they may come within a radius.
func (n *netPlanner) near(p form.Part, x, y, radius float64, budget *int, offer func(distance float64)) {
	box, seen := n.boxOf(p)
	if *budget--; !seen || x < box[0].Low-radius || x > box[0].High+radius || y < box[1].Low-radius || y > box[1].High+radius {
		return
	}
	at, _ := n.pixelOf(p, n.net.Nodes[p.Node].Probes[0])
	offer(math.Hypot(at[0]-x, at[1]-y))
	edges := n.net.Nodes[p.Node].Edges
	for k := 0; box.size() > 1 && k < len(edges) && *budget > 0; k++ {
		n.near(n.net.Child(p, &edges[k]), x, y, radius, budget, offer)
	}
}

// spot is a pixel of a piece.
func (n *netPlanner) spot(piece *Piece) image.Point {
	at, _ := n.pixelOf(*piece.part, n.net.Nodes[piece.part.Node].Probes[0])
	box, spot := piece.Job.Box(), image.Pt(int(at[0]), int(at[1]))
	if !spot.In(box) {
		return box.Min.Add(box.Max).Div(2)
	}
	return spot
}

func (n *netPlanner) eachPoint(pieces []Piece, size image.Point, seed uint64, visit func(Point) bool) {
	sampler := n.net.Sampler(n.chances, seed)
	for _, piece := range pieces {
		for range piece.Points {
			at, rows := n.pixelOf(*piece.part, sampler.Point(piece.part.Node))
			p := Point{X: at[0] - edgeBias, Y: at[1] - edgeBias, Rank: piece.Job.Tag, Shade: rows[device.RowValue], More: rows[device.Rows:]}
			if p.within(size) && !visit(p) {
				return
			}
		}
	}
}

// netPaths is Paths for a network whose first node is an unbroken curve.
func (t *tracer) netPaths() error {
	n := t.newNetPlanner()
	copies, err := n.findCopies()
	for i := 0; err == nil && i < len(copies) && t.vertices <= maxVertices; i++ {
		t.plan.Copies = append(t.plan.Copies, copies[i].Copy)
		t.traceNet(n, copies[i].part, uint32(i), 0)
		err = t.ctx.Err()
	}
	return err
}

// traceNet follows a part from end to end. A small one is its chord, and a narrow one runs to its
// lowest and highest points on the way.
func (t *tracer) traceNet(n *netPlanner, p form.Part, rank uint32, level int) {
	box, seen := n.boxOf(p)
	if t.vertices++; !seen || t.vertices > maxVertices || level > 128 {
		return
	}
	node, narrow := &n.net.Nodes[p.Node], box[0].High-box[0].Low < hair
	if node.Ends == nil || box.size() > 2*hair && (!narrow || box.size() > math.MaxFloat64) {
		parts := make([]form.Part, len(node.Edges))
		for k := range parts {
			parts[k] = n.net.Child(p, &node.Edges[k])
		}
		if n.Graph && node.Ends != nil {
			left := func(p form.Part) float64 { at, _ := n.pixelOf(p, n.net.Nodes[p.Node].Ends[0]); return at[0] }
			rising, _ := n.pixelOf(p, node.Ends[1])
			slices.SortStableFunc(parts, func(a, b form.Part) int { return int(math.Copysign(1, (left(a)-left(b))*(rising[0]-left(p)))) })
		}
		for _, part := range parts {
			t.traceNet(n, part, rank, level+1)
		}
		return
	}
	first, _ := n.pixelOf(p, node.Ends[0])
	last, _ := n.pixelOf(p, node.Ends[1])
	switch middle := (first[0] + last[0]) / 2; {
	case math.IsNaN(middle + first[1] + last[1]):
	case box.size() <= 2*hair:
		t.add(rank, first, last)
	default:
		span, _ := n.net.Span(p, device.RowY, pathTolerance, 256, true)
		if first[1] > last[1] {
			span.Low, span.High = span.High, span.Low
		}
		t.add(rank, first, [2]float64{middle, span.Low}, [2]float64{middle, span.High}, last)
	}
}
