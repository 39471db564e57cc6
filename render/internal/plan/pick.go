package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// Pick returns the copy nearest to a place, within a radius in pixels. Of copies
// about as near, it takes the one on top. A system without bounds has none.
func (p *Plan) Pick(x, y, radius float64) (Copy, bool) {
	// A copy of higher rank must be nearer by this much.
	const tie = 1.5
	rank, nearest, visits := -1, math.Inf(1), 0
	offer := func(r uint32, distance float64) {
		if distance <= radius && (distance < nearest-tie || int(r) <= rank && distance < nearest+tie) {
			if int(r) != rank || distance < nearest {
				rank, nearest = int(r), distance
			}
		}
	}
	around := rect{{x - radius, x + radius}, {y - radius, y + radius}}
	var descend func(m affine, r uint32)
	descend = func(m affine, r uint32) {
		if visits++; !m.meets(&around) {
			return
		}
		at := p.shape.Hull[0]
		offer(r, math.Hypot(m[0][0]*at[0]+m[0][1]*at[1]+m[0][2]-x, m[1][0]*at[0]+m[1][1]*at[1]+m[1][2]-y))
		for n := 0; m.size() > 1 && n < len(p.shape.maps) && visits < 1<<10; n++ {
			descend(m.then(&p.shape.maps[n]), r)
		}
	}
	for i := 0; p.shape.Sure && i < len(p.Pieces); i++ {
		job := &p.Pieces[i].Job
		if budget := 1 << 8; p.net != nil {
			p.net.near(*p.Pieces[i].part, x, y, radius, &budget, func(distance float64) { offer(job.Tag, distance) })
			continue
		}
		var m affine
		for axis := range m {
			m[axis] = [3]float64{
				float64(job.Linear[2*axis]) / p.unit, float64(job.Linear[2*axis+1]) / p.unit,
				(float64(job.Origin[axis]) + float64(job.Offset[axis])) / p.unit,
			}
		}
		if visits = 0; p.Pieces[i].Points > 0 && (nearest > tie || int(job.Tag) < rank) {
			descend(m, job.Tag)
		}
	}
	for _, s := range p.Strokes {
		const pixel = device.NodesPerPixel << 16
		dx, dy := x-(float64(s.Origin[0])*(1<<16)+float64(s.From[0]))/pixel, y-(float64(s.Origin[1])*(1<<16)+float64(s.From[1]))/pixel
		ux, uy := float64(s.Stride[0])/pixel, float64(s.Stride[1])/pixel
		t := max(0, min(float64(s.Count-1), (dx*ux+dy*uy)/(ux*ux+uy*uy)))
		offer(s.Rank, math.Hypot(dx-t*ux, dy-t*uy))
	}
	if rank < 0 {
		return Copy{}, false
	}
	return p.Copies[rank], true
}

// Thinned returns the plan with a share of its points, for a quick first picture.
// They are among those of the whole plan.
func (p *Plan) Thinned(share float64) *Plan {
	if share >= 1 {
		return p
	}
	thin := *p
	thin.Over = nil
	for _, plan := range p.Over {
		thin.Over = append(thin.Over, plan.Thinned(share))
	}
	thin.Pieces, thin.Points = make([]Piece, len(p.Pieces)), 0
	for i, piece := range p.Pieces {
		piece.Points = uint64(float64(piece.Points)*share + float64(piece.Job.Seed[1])/(1<<32))
		thin.Pieces[i], thin.Points = piece, thin.Points+piece.Points
	}
	return &thin
}
