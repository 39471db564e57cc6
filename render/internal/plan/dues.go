package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// Points for each pixel: density's default, and that of ink which is a plain chaos game.
	densityPerPixel, wholePerPixel = 64, 32
	// Small pictures get the points of one with this many pixels.
	leastPixels = 1 << 18
	// mostDimension is the entropy over the contraction past which maps overlap too heavily for
	// stratifying: their pieces hardly shrink, so a cloud's own noise would show in them all alike.
	mostDimension = 4
)

func (p *planner) pixelCount() float64 { return max(float64(p.Size.X)*float64(p.Size.Y), leastPixels) }

func (p *Plan) chooseSampling() {
	switch {
	case p.whole:
		p.random = true
		if p.Sampling == Stratified && !p.Textbook {
			p.warn("nothing bounds this system's parts, so its points cannot be stratified, and are random")
		}
	case p.Sampling == Auto:
		p.random = !p.Ink && p.measure.Dimension > mostDimension
	default:
		p.random = p.Sampling == Random
	}
}

// sharePoints divides the points among the roots by mass. Each share is rounded up or down at
// random, so that it is right on average and the total is exact.
func (p *Plan) sharePoints() {
	if len(p.roots) == 0 {
		return
	}
	top, total := totalMass(p.roots)
	p.Points = p.Request.Points
	switch {
	case p.Points > 0:
	case p.Ink && p.Textbook:
		p.Points = uint64(wholePerPixel * p.pixelCount())
	case p.Ink:
		p.Points = uint64(min(wholePerPixel*total, 2048) * p.pixelCount())
	default:
		p.Points = uint64(densityPerPixel * p.pixelCount())
	}
	// The points of what turns out to lie beyond the view are never played, so those are extra.
	points := p.Points
	if seen := p.massInView(top, total); seen < total {
		points = uint64(float64(points) * min(total/seen, 1<<16))
	}
	p.PointMass = math.Exp(top + math.Log(total/float64(points)))
	sum, start, given := 0.0, fraction(mix(p.Seed, 1)), uint64(0)
	for i := range p.roots {
		r := &p.roots[i]
		sum += math.Exp(r.logMass - top)
		upTo := min(uint64(sum/total*float64(points)+start), points)
		r.due, given = upTo-given, upTo
		r.load = float64(r.due) * float64(p.Points) / float64(points)
	}
}

// massInView estimates how much of the roots' total mass is in pieces that reach the view.
func (p *Plan) massInView(top, total float64) float64 {
	seen := total
	for bound := math.Inf(1); seen < bound/4 && seen > total/(1<<16) && !p.whole; {
		bound, seen = seen, 0
		masses := make([]float64, len(p.roots))
		inRuns(len(p.roots), func(i int) {
			r := &p.roots[i]
			masses[i] = math.Exp(r.logMass - top)
			if !r.box.inside(&p.view.rect) {
				w := p.borrowWalker()
				defer walkers.Put(w)
				masses[i] *= w.shareInView(r.part, bound/1024/masses[i])
			}
		})
		for _, mass := range masses {
			seen += mass
		}
	}
	return seen
}

// shareInView follows all the children of a part whose share is over the grain, and otherwise one.
func (w *walker) shareInView(pt part, grain float64) float64 {
	b, seen := w.see(&pt, &w.focus)
	switch {
	case !seen:
		return 0
	case b.inside(&w.focus.rect) || w.fitsPatch(&b.rect) || pt.level > 64:
		return 1
	}
	defer w.release(w.mark())
	share, choice := 0.0, fraction(pt.seed)
	for k, chance := range w.measure.Children[pt.shape] {
		switch {
		case chance == 0:
		case grain < 1:
			share += chance * w.shareInView(w.child(&pt, k, w.take(len(pt.rows))), grain/chance)
		case choice < chance:
			return w.shareInView(w.child(&pt, k, w.take(len(pt.rows))), grain)
		}
		choice -= chance
	}
	return share
}

// fitsPatch reports whether the pixels that a box touches are few enough to be counted together.
// A pixel takes four counters if each point has its own colour.
func (p *planner) fitsPatch(r *rect) bool {
	pixels := (r.side(0) + 2) * (r.side(1) + 2)
	if p.Valued {
		pixels *= 4
	}
	return pixels <= device.PatchPixels
}

// eachShare divides a part's due among its children, losing none, and visits those that get any.
func (p *planner) eachShare(pt *part, visit func(k int, due uint64)) {
	sum, given, start := 0.0, uint64(0), fraction(pt.seed)
	for k, chance := range p.measure.Children[pt.shape] {
		sum += chance
		upTo := pt.due
		if sum < 1-1e-13 {
			upTo = min(uint64(sum*float64(pt.due)+start), pt.due)
		}
		if upTo > given {
			visit(k, upTo-given)
			given = upTo
		}
	}
}
