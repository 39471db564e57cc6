package plan

import (
	"math"
)

// Pick returns the copy nearest to a place, within a radius in pixels. Of copies about as near, it
// takes the one on top. A system without bounds has none.
func (p *Plan) Pick(x, y, radius float64) (Copy, bool) {
	// A later copy must be nearer by this much.
	const tie = 1.5
	w := walkers.Get().(*walker)
	defer walkers.Put(w)
	w.reset(p, limitsOf(rect{{x - radius, x + radius}, {y - radius, y + radius}}))
	picked, nearest := int32(-1), math.Inf(1)
	for i := 0; i < len(p.roots) && !p.whole && nearest > tie; i++ {
		r, visits := &p.roots[i], 1<<10
		if !r.box.overlaps(&w.focus.rect) {
			continue
		}
		distance := w.distance(r.part, x, y, &visits)
		if distance <= radius && (distance < nearest-tie || r.copy == picked && distance < nearest) {
			picked, nearest = r.copy, distance
		}
	}
	if picked < 0 {
		return Copy{}, false
	}
	return p.Copies[picked], true
}

// distance is how near a part comes to a place within the focus, as far as so many visits can tell.
func (w *walker) distance(pt part, x, y float64, visits *int) float64 {
	*visits--
	b, seen := w.see(&pt, &w.focus)
	if !seen {
		return math.Inf(1)
	}
	defer w.release(w.mark())
	nearest := math.Inf(1)
	if w.exact(&pt) {
		var l line
		if w.findLine(&pt, &b, w.onScreen(pt.rows), hair, &l) && l.from <= l.to {
			return toSegment([2]float64{x, y}, w.at(&l, l.from), w.at(&l, l.to))
		}
		ownX, ownY := w.pointOf(pt.rows, w.shapeOf(&pt).Outline[:w.width])
		nearest = lesser(math.Hypot(ownX-x, ownY-y), nearest)
	}
	rows := w.take(len(pt.rows))
	for k := 0; k < len(w.shapeOf(&pt).Children) && b.size() > 1 && *visits > 0 && nearest > 0.5; k++ {
		nearest = min(nearest, w.distance(w.child(&pt, k, rows), x, y, visits))
	}
	return nearest
}

// toSegment is the distance from p to the segment from a to b.
func toSegment(p, a, b [2]float64) float64 {
	ux, uy, px, py := b[0]-a[0], b[1]-a[1], p[0]-a[0], p[1]-a[1]
	along := max(0, min(1, (px*ux+py*uy)/max(ux*ux+uy*uy, 1e-18)))
	dx, dy := px-along*ux, py-along*uy
	return math.Sqrt(dx*dx + dy*dy)
}
