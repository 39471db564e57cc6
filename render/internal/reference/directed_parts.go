package reference

import "math"

const (
	// deepest stops the subdividing at a pole, or at a ratio that is all but 1.
	deepest = 400
	// The edge of a map's domain may cross a part whose probes are dropped. The part is subdivided
	// so many levels if all of them are, and so many if only some are.
	levelsOutside, levelsAcross = 5, 23
	// horizonFactor is how many times further out than a copy's probes its horizon lies.
	horizonFactor = 64
)

// A chain is a map, and those that are applied after it. A nil chain leaves points in place.
type chain struct {
	move  mapping
	outer *chain
}

// apply returns the image of a point. scratch must have room for two points, and may hold the answer.
func (c *chain) apply(p, scratch []float64) []float64 {
	to, other := scratch[:len(p)], scratch[len(p):]
	for ; c != nil; c = c.outer {
		c.move.apply(to, p)
		p = to
		to, other = other, to
	}
	return p
}

// A directedPart is the image of a node under a chain of maps, and then the rows of a projection.
type directedPart struct {
	node  int
	maps  *chain
	rows  affine
	mass  float64
	owner Owner
	// horizon is a distance in pixels that only the parts near a pole go beyond.
	horizon float64
}

// of returns the part with one more map applied before the others. An affine map is multiplied
// into the rows, unless a chain lies between.
func (p directedPart) of(move mapping) directedPart {
	if m, ok := move.(*affine); ok && p.maps == nil {
		p.rows = p.rows.after(m)
	} else {
		p.maps = &chain{move, p.maps}
	}
	return p
}

// child returns what one edge of a part's node adds to it.
func (p *directedPart) child(e *edge) directedPart {
	c := p.of(e.move)
	c.node = e.source
	c.mass *= e.weight
	return c
}

// see returns the place in pixels of a point of a part's node, or NaN if it is not seen.
func (r *Directed) see(p *directedPart, point []float64) (x, y float64) {
	q := p.maps.apply(point, r.scratch)
	toward := p.rows.at(rowToward, q)
	if !(toward > -sightRange && toward < r.nearest) {
		return math.NaN(), math.NaN()
	}
	w := 1 - r.lean*toward
	return p.rows.at(rowX, q) / w, p.rows.at(rowY, q) / w
}

// horizonOf returns the horizon of a copy, for all its parts. It is infinite if a probe is not seen.
func (r *Directed) horizonOf(p *directedPart) float64 {
	furthest := math.Hypot(float64(r.picture.Size.X), float64(r.picture.Size.Y))
	for _, probe := range r.system.probes[p.node] {
		furthest = max(furthest, math.Hypot(r.see(p, probe)))
	}
	if math.IsNaN(furthest) {
		return math.Inf(1)
	}
	return horizonFactor * furthest
}

// extent returns a box round a part that is so many levels below its copy, and whether all of the
// part is seen.
func (r *Directed) extent(p *directedPart, level int) (b box, whole bool) {
	if r.affine {
		return r.extentOfBox(p)
	}
	return r.extentOfProbes(p, level)
}

// extentOfBox bounds the image of the node's box, for a part that has only rows.
func (r *Directed) extentOfBox(p *directedPart) (b box, whole bool) {
	middle, half := r.system.middles[p.node], r.system.halves[p.node]
	towardRow := p.rows.row(rowToward)
	toward, depth := p.rows.at(rowToward, middle), 0.0
	for j, h := range half {
		depth += math.Abs(towardRow[j]) * h
	}
	w := 1 - r.lean*toward
	leastW := w - r.lean*depth
	switch {
	case toward+depth <= -sightRange || toward-depth >= r.nearest:
		return nowhere, false
	case leastW < 0.5/maxMagnification:
		return everywhere, false
	}
	// X/w differs from its value x at the middle by (X − x·w)/w, whose numerator is affine.
	span := func(row int) (low, high float64) {
		at, reach := p.rows.at(row, middle)/w, 0.0
		for j, v := range p.rows.row(row)[:len(half)] {
			reach += math.Abs(v+at*r.lean*towardRow[j]) * half[j]
		}
		return at - reach/leastW, at + reach/leastW
	}
	b.left, b.right = span(rowX)
	b.top, b.bottom = span(rowY)
	return b, toward-depth > -sightRange && toward+depth < r.nearest
}

// extentOfProbes judges a part by where its node's probes go, with much room to spare.
func (r *Directed) extentOfProbes(p *directedPart, level int) (b box, whole bool) {
	probes := r.system.probes[p.node]
	b = nowhere
	seen, nearest := 0, math.Inf(1)
	for _, probe := range probes {
		if x, y := r.see(p, probe); math.Abs(x+y) <= math.MaxFloat64 {
			b = b.with(x, y)
			seen++
			nearest = min(nearest, math.Hypot(x, y))
		}
	}
	switch {
	case seen == len(probes) && nearest > p.horizon:
		// If the probes lie on both sides of the picture, the part joins them by way of infinity.
		return nowhere, false
	case seen == len(probes) && r.graph:
		// A few points of a curve may be level by chance, but they do span its x.
		return b.grown(0.15*b.width(), 0.6*(b.height()+b.width())), true
	case seen == len(probes):
		return b.grown(0.6*b.width(), 0.6*b.height()), true
	case level < levelsOutside || seen > 0 && level < levelsAcross:
		return everywhere, false
	}
	return nowhere, false
}
