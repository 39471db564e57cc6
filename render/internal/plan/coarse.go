package plan

import (
	"image"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// coarseSide is the longest side of a picture that is cut into pieces all at once. A
// larger one has a coarse plan, whose size does not grow with the picture, and each
// tile cuts its own part of that. How a piece is cut never depends on the tile.
const coarseSide = 2560

// maxSpikiness is where a set's tips are given up, since a tile can have no budget.
// A graph is exempt: its parts end as strokes.
const maxSpikiness = 4

// A coarsePiece is what it takes to go on cutting a piece.
type coarsePiece struct {
	m    affine
	seed uint64
	need float64 // ink: the points that it was thought to need
}

// Coarse reports whether each tile cuts the pieces further. Points is then only an
// estimate for ink.
func (p *Plan) Coarse() bool { return p.coarse != nil }

// Unbounded reports whether every piece may reach every tile.
func (p *Plan) Unbounded() bool { return !p.shape.Sure }

// Near returns the part of the plan that can reach a rectangle of pixels.
func (p *Plan) Near(pixels image.Rectangle) *Plan {
	box := image.Rectangle{pixels.Min.Mul(int(p.unit)), pixels.Max.Mul(int(p.unit))}
	near := *p
	near.Pieces, near.Strokes, near.Over = nil, nil, nil
	for _, plan := range p.Over {
		near.Over = append(near.Over, plan.Near(pixels))
	}
	for _, piece := range p.Pieces {
		if piece.Points > 0 && piece.Job.Box().Overlaps(box) {
			near.Pieces = append(near.Pieces, piece)
		}
	}
	for _, s := range p.Strokes {
		if s.Box().Overlaps(box) {
			near.Strokes = append(near.Strokes, s)
		}
	}
	return &near
}

// Load estimates the points that fall between two rows.
func (p *Plan) Load(top, bottom int) (points uint64) {
	for _, plan := range p.Over {
		points += plan.Load(top, bottom)
	}
	for i := range p.Pieces {
		box := p.Pieces[i].Job.Box()
		if rows := min(box.Max.Y, bottom*int(p.unit)) - max(box.Min.Y, top*int(p.unit)); rows > 0 {
			points += p.Pieces[i].Points / uint64(box.Dy()) * uint64(rows)
		}
	}
	return points
}

// Spots returns up to so many pixels of the set, spread over the pieces.
func (p *Plan) Spots(count int) (spots []image.Point) {
	pieces := slices.DeleteFunc(slices.Clone(p.Pieces), func(piece Piece) bool { return piece.Points == 0 })
	for i := 0; i < count && len(pieces) > 0; i++ {
		if p.net != nil {
			spots = append(spots, p.net.spot(&pieces[i*len(pieces)/count]))
			continue
		}
		job, at := &pieces[i*len(pieces)/count].Job, p.Game.Starts[mix(0, uint64(i))%(1<<device.StartBits)]
		var spot [2]int
		for axis := range spot {
			along := float64(job.Linear[2*axis])*float64(at[0]) + float64(job.Linear[2*axis+1])*float64(at[1]) + float64(job.Offset[axis])
			spot[axis] = int(job.Origin[axis]) + int(max(0, min(along, float64(job.Size[axis]-1))))
		}
		spots = append(spots, image.Pt(spot[0], spot[1]).Div(int(p.unit)))
	}
	return spots
}

// A refiner cuts one coarse piece, as far as it lies in a tile.
type refiner struct {
	cutter
	focus   rect
	chances []float64
	sums    []float64 // of the chances before each map
	level   int
}

// refined cuts the coarse pieces that reach a box, given in the jobs' unit.
func (p *Plan) refined(box image.Rectangle) *Plan {
	if p.coarse == nil {
		return p
	}
	// The extra pixel is for points that rounding moves across the edge.
	focus := rect{
		{float64(box.Min.X)/p.unit - 1, float64(box.Max.X)/p.unit + 1}, {float64(box.Min.Y)/p.unit - 1, float64(box.Max.Y)/p.unit + 1},
	}
	sums := make([]float64, len(p.Chances)+1)
	for n, chance := range p.Chances {
		sums[n+1] = min(1, sums[n]+chance)
	}
	sums[len(p.Chances)] = 1
	var near []*Piece
	for i := range p.Pieces {
		if p.Pieces[i].Points > 0 && p.Pieces[i].whole.m.meets(&focus) {
			near = append(near, &p.Pieces[i])
		}
	}
	parts := make([]Plan, len(near))
	parallel.Each(len(near), func(i int) {
		own, piece := *p.coarse, near[i]
		own.plan = &parts[i]
		r := refiner{cutter: cutter{planner: &own, size: inkSize, root: &root{rank: piece.Job.Tag}}, focus: focus, chances: p.Chances, sums: sums}
		if own.Ink {
			r.ink(&piece.whole.m, piece.whole.seed, float64(piece.Points)/piece.whole.need)
		} else {
			r.density(&piece.whole.m, piece.whole.seed, piece.Points)
		}
	})
	fine := &Plan{Game: p.Game, Strokes: slices.Clip(p.Strokes)}
	for i := range parts {
		fine.Pieces, fine.Strokes = append(fine.Pieces, parts[i].Pieces...), append(fine.Strokes, parts[i].Strokes...)
	}
	return fine
}

// each visits the parts of m that lie in the tile.
func (r *refiner) each(m *affine, visit func(n int, part *affine)) {
	from, to := r.shape.within(m, &r.focus)
	r.level++
	for n := from; n < to; n++ {
		if part := m.then(&r.shape.maps[n]); part.meets(&r.focus) {
			visit(n, &part)
		}
	}
	r.level--
}

// add makes a piece, and returns nil if it is out of view.
func (r *refiner) add(m *affine, seed uint64) *Piece {
	before := len(r.plan.Pieces)
	if r.keep(m, 0, seed); len(r.plan.Pieces) == before {
		return nil
	}
	return &r.plan.Pieces[before]
}

// ink gives each piece a share of the points that it needs.
func (r *refiner) ink(m *affine, seed uint64, share float64) {
	switch {
	case r.stroke(m, r.root.rank):
	case (m.size() > inkSize || r.spiky(m) && (r.shape.spikiness < maxSpikiness || r.shape.knots != nil)) && r.level < maxInner:
		r.each(m, func(n int, part *affine) { r.ink(part, mix(seed, uint64(n)), share) })
	default:
		if piece := r.add(m, seed); piece != nil {
			piece.Points = uint64(share*pointsPerCell*r.shape.rarestCell(piece.inCells(), r.chances) + fraction(seed))
		}
	}
}

// density divides a part's points among its own parts, losing none.
func (r *refiner) density(m *affine, seed uint64, points uint64) {
	switch {
	case points == 0:
	case m.size() > densitySize && (points >= lightPoints || !r.inside(m)) && r.level < maxInner:
		upTo := func(n int) uint64 { return min(uint64(math.Floor(r.sums[n]*float64(points)+fraction(seed))), points) }
		r.each(m, func(n int, part *affine) { r.density(part, mix(seed, uint64(n)), upTo(n+1)-upTo(n)) })
	default:
		if piece := r.add(m, seed); piece != nil {
			piece.Points = points
		}
	}
}
