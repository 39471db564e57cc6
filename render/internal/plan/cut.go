package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
)

const (
	// The sizes in pixels that pieces are cut to. A piece of density then fits in a
	// patch. Smaller pieces of ink would cover more evenly, but spend more of
	// their time warming up.
	inkSize, densitySize = 48, device.Patch - 2
	// lightPoints is how few points make a piece not worth cutting.
	lightPoints = 2048

	maxPieces = 1 << 20
	// overlapPieces is less, since cutting parts that overlap gains little.
	overlapPieces = 1 << 15
	maxStrokes    = 1 << 22
	maxVisits     = 1 << 25
	// maxInner stops the cutting of a map whose ratio is all but 1.
	maxInner = 1 << 14
	samples  = 24
)

// A cutter makes one attempt to cut the roots into pieces of one size.
type cutter struct {
	*planner
	size   float64
	light  float64 // the logarithm of the mass of lightPoints
	most   int     // pieces
	visits int
	root   *root
	inner  ifs.Word // below root
}

// cut fills in the pieces and strokes. If there would be too many, as when the
// maps overlap heavily, it tries again with larger ones.
func (p *planner) cut(roots []root) error {
	c := cutter{planner: p, size: inkSize, light: math.Inf(-1), most: maxPieces}
	if p.shape.overlaps {
		c.most = min(maxPieces, overlapPieces+4*len(roots))
	}
	if !p.Ink && len(roots) > 0 {
		c.size = densitySize
		top := slices.MaxFunc(roots, func(a, b root) int { return cmp.Compare(a.logMass, b.logMass) }).logMass
		total := 0.0
		for i := range roots {
			total += math.Exp(roots[i].logMass - top)
		}
		c.light = top + math.Log(total*lightPoints/float64(p.densityPoints()))
	}
	if side := max(p.Size.X, p.Size.Y); side > coarseSide && p.shape.Sure && !p.shape.overlaps {
		p.plan.coarse, c.size = p, min(float64(side)/16, p.rootSize())
	}
	for strokes := len(p.plan.Strokes); ; c.size *= 2 {
		p.plan.Pieces, p.plan.Strokes, p.plan.Samples, c.visits = p.plan.Pieces[:0], p.plan.Strokes[:strokes], nil, 0
		done := true
		for i := 0; done && i < len(roots); i++ {
			if err := p.ctx.Err(); err != nil {
				return err
			}
			c.root = &roots[i]
			done = c.visit(&c.root.m, c.root.logMass, c.root.seed)
		}
		if done {
			if p.Ink && p.shape.overlaps && c.size > inkSize {
				p.warn("the maps overlap heavily, so few points reach the edges of the set, and the ink may fall short there")
			}
			return nil
		}
		if c.size > p.rootSize()*(1<<bulkyBits) {
			return p.spend(maxWork)
		}
	}
}

// visit cuts one part, and reports whether the budget has held.
func (c *cutter) visit(m *affine, logMass float64, seed uint64) bool {
	if c.visits++; c.visits > maxVisits || len(c.plan.Pieces) > c.most || len(c.plan.Strokes) > maxStrokes {
		return false
	}
	if c.Ink && c.shape.Sure && c.stroke(m, c.root.rank) {
		return true
	}
	if !c.shape.Sure || m.size() <= c.size && !c.spiky(m) || logMass < c.light && c.inside(m) || len(c.inner) == maxInner {
		c.keep(m, logMass, seed)
		return true
	}
	from, to := c.shape.within(m, &c.view)
	c.visits += (to - from) / 4
	c.inner = append(c.inner, 0)
	ok := true
	for n := from; ok && n < to; n++ {
		if part := m.then(&c.shape.maps[n]); part.meets(&c.view) && !math.IsInf(c.shape.logChance[n], -1) {
			c.inner[len(c.inner)-1] = n
			ok = c.visit(&part, logMass+c.shape.logChance[n], mix(seed, uint64(n)))
		}
	}
	c.inner = c.inner[:len(c.inner)-1]
	return ok
}

// spiky reports whether a part of ink has a tip that its points would be unlikely
// to reach, as the cusps of a very rough graph are. Smaller parts have shorter tips.
func (c *cutter) spiky(m *affine) bool {
	const shortest, pointsToSpare = 4, 8
	if !c.Ink || c.size > inkSize || m.size() < shortest {
		return false
	}
	const scale = 2 * device.CellsPerPixel
	inCells := m.then(&affine{{scale, 0, 0}, {0, scale, 0}})
	half, _ := m.stretches()
	return math.Pow(2*half, c.shape.spikiness) > pointsToSpare*c.shape.cells(&inCells)
}

func (c *cutter) inside(m *affine) bool {
	for i, side := range c.view {
		if m[i][2]-m.reach(i) < side[0] || m[i][2]+m.reach(i) > side[1] {
			return false
		}
	}
	return true
}

// keep makes a piece. Its matrix is relative to the corner of its box, which is
// what lets float32 serve at any zoom.
func (c *cutter) keep(m *affine, logMass float64, seed uint64) {
	unit, rounding := 1.0, 0.0
	if c.Ink {
		unit, rounding = device.NodesPerPixel, 0.5
	}
	job := device.Job{Seed: [2]uint32{uint32(seed), uint32(seed >> 32)}, Tag: c.root.rank}
	var local affine
	for i, side := range c.view {
		low, high := side[0]*unit, side[1]*unit
		middle, reach := m[i][2]*unit+rounding, m.reach(i)*unit*(1+1e-5)+1e-5
		if c.shape.Sure {
			low, high = max(low, math.Floor(middle-reach)), min(high, math.Floor(middle+reach)+1)
		}
		if low >= high {
			return
		}
		job.Origin[i], job.Size[i] = int32(low), int32(high-low)
		local[i] = [3]float64{m[i][0] * unit, m[i][1] * unit, middle - low}
	}
	job.Linear, job.Offset = local.rounded()
	piece := Piece{Job: job, weight: logMass}
	if c.plan.coarse != nil {
		piece.whole = &coarsePiece{m: *m, seed: seed}
	}
	c.plan.Pieces = append(c.plan.Pieces, piece)
	if c.root.inner != nil {
		c.sample(job)
	}
}

// sample keeps the addresses of the pieces with the least seeds.
func (c *cutter) sample(job device.Job) {
	kept := c.plan.Samples
	if len(kept) == samples && job.Seed[0] >= kept[samples-1].Job.Seed[0] {
		return
	}
	at, _ := slices.BinarySearchFunc(kept, job.Seed[0], func(s Sample, seed uint32) int { return cmp.Compare(s.Job.Seed[0], seed) })
	kept = slices.Insert(kept, at, Sample{job, append(c.root.inner.Word(), c.inner...)})
	c.plan.Samples = kept[:min(len(kept), samples)]
}
