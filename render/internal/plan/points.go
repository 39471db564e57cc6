package plan

import (
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// Points for each pixel: density's default, and the most that ink takes unasked.
	densityPerPixel, inkPerPixel = 64, 2048
	// Small pictures get the points of one with this many pixels.
	leastPixels = 1 << 18
)

func (p *planner) pixels() uint64 { return max(uint64(p.Size.X)*uint64(p.Size.Y), leastPixels) }

func (p *planner) densityPoints() uint64 {
	if p.Points > 0 {
		return p.Points
	}
	return densityPerPixel * p.pixels()
}

// sharePoints divides the points by weight. Each piece's share is rounded up or
// down at random, so that it is right on average and the total is exact.
func (p *planner) sharePoints() {
	pieces := p.plan.Pieces
	for _, s := range p.plan.Strokes {
		p.plan.Marks += uint64(s.Count)
	}
	if len(pieces) == 0 {
		return
	}
	top, total := math.Inf(-1), 0.0
	for i := range pieces {
		top = max(top, pieces[i].weight)
	}
	for i := range pieces {
		if !p.Ink {
			pieces[i].weight = math.Exp(pieces[i].weight - top)
		}
		total += pieces[i].weight
	}
	points := p.densityPoints()
	if p.Ink {
		points = p.inkPoints(total)
	} else {
		p.plan.PointMass = math.Exp(top + math.Log(total/float64(points)))
	}
	sum, start := 0.0, fraction(mix(p.Seed, 1))
	for i := range pieces {
		sum += pieces[i].weight
		upTo := min(uint64(sum/total*float64(points)+start), points)
		pieces[i].Points, p.plan.Points = upTo-p.plan.Points, upTo
	}
}

// inkPoints counts the strokes' marks among the points that were asked for.
func (p *planner) inkPoints(needed float64) uint64 {
	if p.Points > 0 {
		return p.Points - min(p.plan.Marks, p.Points/2)
	}
	most := inkPerPixel * p.pixels()
	if needed > 2*float64(most) {
		p.warn("the ink may be speckled: it got %.3g points, and --points %.3g would finish it", float64(most), needed)
	}
	return min(uint64(math.Ceil(needed)), most)
}

// InkWork is what can mark a rectangle of cells.
func (p *Plan) InkWork(tile image.Rectangle) *device.Work {
	nodes := image.Rectangle{tile.Min.Mul(device.NodesPerCell), tile.Max.Mul(device.NodesPerCell)}
	ranks, over := p.Ranks, p.Over
	p = p.refined(nodes)
	w := p.work(nodes, ranks)
	w.Tile, w.Colour = tile, false
	for _, plan := range over {
		w.Over = append(w.Over, plan.InkWork(tile))
	}
	w.Strokes = func(yield func(device.Stroke) bool) {
		for _, s := range p.Strokes {
			if ranks != nil {
				s.Rank = ranks[s.Rank]
			}
			if s.Box().Overlaps(nodes) && !yield(s) {
				return
			}
		}
	}
	for s := range w.Strokes {
		w.Marks += uint64(s.Count)
	}
	return w
}

// DensityWork is what can land in a rectangle of pixels. Colours gives one for
// each copy as 0xRRGGBB, and then for those of the plans over it; or is nil for counts alone.
func (p *Plan) DensityWork(tile image.Rectangle, colours []uint32) *device.Work {
	w := p.refined(tile).work(tile, colours)
	for i, plan := range p.Over {
		if colours != nil {
			colours = colours[len(p.Layers()[i].Copies):]
		}
		w.Over = append(w.Over, plan.DensityWork(tile, colours))
	}
	return w
}

// Layers lists the plan and those over it.
func (p *Plan) Layers() []*Plan { return append([]*Plan{p}, p.Over...) }

// Total sums the points and the marks of all the layers, and counts their pieces and strokes.
func (p *Plan) Total() (points uint64, pieces int) {
	for _, plan := range p.Layers() {
		points, pieces = points+plan.Points+plan.Marks, pieces+len(plan.Pieces)+len(plan.Strokes)
	}
	return points, pieces
}

func (p *Plan) work(box image.Rectangle, colours []uint32) *device.Work {
	w := &device.Work{Game: p.Game, Tile: box, Colour: colours != nil}
	for i := range p.Pieces {
		if p.Pieces[i].Job.Box().Overlaps(box) {
			w.Points += p.Pieces[i].Points
		}
	}
	most := uint64(p.Game.JobPoints())
	w.Jobs = func(yield func(device.Job) bool) {
		for i := range p.Pieces {
			piece := &p.Pieces[i]
			if !piece.Job.Box().Overlaps(box) {
				continue
			}
			job := piece.Job
			if colours != nil {
				job.Tag = colours[job.Tag]
			}
			for left := piece.Points; left > 0; left -= uint64(job.Points) {
				job.Points = uint32(min(left, most))
				if !yield(job) {
					return
				}
				seed := mix(uint64(job.Seed[0])|uint64(job.Seed[1])<<32, math.MaxUint32)
				job.Seed = [2]uint32{uint32(seed), uint32(seed >> 32)}
			}
		}
	}
	return w
}
