package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// hair is the thickness in pixels below which a part is drawn as a straight line.
const hair = 0.25

// stroke draws a part as a line, if it is thin, unbroken, and sure of where it
// ends. This is what keeps the thin, tall pieces of a rough graph few, and it
// draws smooth curves without noise.
func (p *planner) stroke(m *affine, rank uint32) bool {
	along := 0
	if m.reach(1) > m.reach(0) {
		along = 1
	}
	long, short := m[along], m[1-along]
	slope := 0.0
	if square := long[0]*long[0] + long[1]*long[1]; square > 0 {
		slope = (long[0]*short[0] + long[1]*short[1]) / square
	}
	if math.Abs(short[0]-slope*long[0])+math.Abs(short[1]-slope*long[1]) > hair/2 || m.reach(along)*p.shape.gap > hair {
		return false
	}
	from, to, doubt := p.shape.span(long[0], long[1])
	from, to = from+long[2], to+long[2]
	view := p.view[along]
	if to+doubt < view[0] || from-doubt > view[1] {
		return true
	}
	// The hull is far closer than its margin, so the doubt matters only when magnified.
	if doubt > hair && m.size() > p.rootSize() && (from > view[0] || to < view[1]) {
		return false
	}
	p.addLine(along, max(from, view[0]), min(to, view[1]), slope, short[2]-slope*long[2], rank)
	return true
}

// strokeRoot is stroke for a part larger than the picture. In extended precision
// it knows one case: a narrow part of a graph that runs from top to bottom.
func (p *planner) strokeRoot(r *root) bool {
	if r.exact == nil {
		return p.stroke(&r.m, r.rank)
	}
	if p.shape.knots == nil || r.powers[0] > wideBits || math.Ldexp(r.m.reach(0), r.powers[0]) > hair/2 {
		return false
	}
	from, to, _ := p.shape.span(r.m[1][0], r.m[1][1])
	view := p.view.shrunk(r.powers)[1]
	if from+r.m[1][2]+1e-12 > view[0] || to+r.m[1][2]-1e-12 < view[1] {
		return false
	}
	p.addLine(1, p.view[1][0], p.view[1][1], 0, math.Ldexp(r.m[0][2], r.powers[0]), r.rank)
	return true
}

// addLine marks, once in each cell from one end to the other along an axis, the
// line whose other coordinate is slope·t + intercept.
func (p *planner) addLine(along int, from, to, slope, intercept float64, rank uint32) {
	const nodes, cell, one = device.NodesPerPixel, device.NodesPerCell, 1 << 16
	if from > to {
		return
	}
	if p.lines != nil {
		p.lines(along, from, to, slope, intercept, rank)
		return
	}
	first, last := math.Floor(from*nodes/cell)*cell+cell/2, math.Floor(to*nodes/cell)*cell+cell/2
	if to-from < 1.0/device.CellsPerPixel {
		first = math.Round((from + to) / 2 * nodes)
		last = first
	}
	for t := first; t <= last; t += cell * device.MaxStrokeMarks {
		across := slope*t + intercept*nodes + 0.5
		s := device.Stroke{Count: uint32(min((last-t)/cell+1, device.MaxStrokeMarks)), Rank: rank}
		s.Origin[along], s.Stride[along] = int32(t), cell*one
		s.Origin[1-along] = int32(math.Floor(across))
		s.From[1-along], s.Stride[1-along] = int32((across-math.Floor(across))*one), int32(math.Round(slope*cell*one))
		p.plan.Strokes = append(p.plan.Strokes, s)
	}
}
