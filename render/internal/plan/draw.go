package plan

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// maxWaves is about the most times that flat ink stops to see what is covered.
const maxWaves = 48

// A Target takes a tile's pieces. A device.Device that has begun the tile is one.
type Target interface {
	Splat(ctx context.Context, b *device.Batch) error
	Ceilings() ([]uint32, error)
}

// A Tally counts what was given to a target.
type Tally struct {
	Points uint64
	Pieces int
}

// Draw cuts the pieces that can reach a canvas, of this plan and those over it, and splats them.
// Goroutines may draw one plan at once.
func (p *Plan) Draw(ctx context.Context, target Target, canvas device.Canvas) (Tally, error) {
	d := drawer{ctx: ctx, target: target, canvas: canvas}
	for range runtime.GOMAXPROCS(0) {
		w := walkers.Get().(*walker)
		defer walkers.Put(w)
		d.walkers = append(d.walkers, w)
	}
	for _, layer := range p.Layers() {
		if err := d.draw(layer); err != nil {
			return d.tally, err
		}
	}
	return d.tally, nil
}

// Reaches reports whether any of the plan may lie on a canvas.
func (p *Plan) Reaches(canvas device.Canvas) bool {
	return slices.ContainsFunc(p.Layers(), func(layer *Plan) bool {
		focus := layer.focusOn(canvas)
		return slices.ContainsFunc(layer.roots, func(r root) bool { return r.box.overlaps(&focus.rect) })
	})
}

// focusOn allows a pixel for what rounding moves across the canvas's edge.
func (p *planner) focusOn(canvas device.Canvas) limits {
	unit, _ := p.unit()
	focus := rectOf(canvas.Bounds(), unit).grown(1)
	return limitsOf(focus.clipped(&p.view.rect))
}

// A drawer draws one tile. Ink goes in waves from front to back, by rank or by depth, so that each
// wave can pass over what those before it have covered.
type drawer struct {
	ctx     context.Context
	target  Target
	canvas  device.Canvas
	walkers []*walker
	tally   Tally

	ceiling *ceiling
	// measured is the tally's points when the ceiling was last read.
	measured uint64

	plan  *Plan
	waves [][]waiting
	// thickness is the depth of a wave in space, and 0 otherwise.
	thickness float64
}

func (d *drawer) draw(p *Plan) error {
	focus := p.focusOn(d.canvas)
	d.plan = p
	d.queueRoots(&focus.rect)
	for _, w := range d.walkers {
		w.reset(p, focus)
	}
	for i := range d.waves {
		queue := d.waves[i]
		d.waves[i] = nil
		if len(queue) == 0 {
			continue
		}
		if err := d.readCeiling(); err != nil {
			return err
		}
		for _, w := range d.walkers {
			w.ceiling = d.ceiling
			if d.thickness > 0 {
				w.horizon = float64(i+1) * d.thickness
			}
		}
		if d.thickness > 0 && (p.Depth > 0 || p.Address != nil) {
			queue = d.mergeTwins(queue)
		}
		for len(queue) > 0 {
			queue = d.cut(queue)
			if err := d.ctx.Err(); err != nil {
				return err
			}
			if err := d.splat(); err != nil {
				return err
			}
		}
	}
	return nil
}

// queueRoots puts the roots that are in focus into waves.
func (d *drawer) queueRoots(focus *rect) {
	p := d.plan
	var near []waiting
	var loads []float64
	total := 0.0
	for i := range p.roots {
		r := &p.roots[i]
		if !r.box.overlaps(focus) {
			continue
		}
		pt := r.part
		if !p.Ink || p.whole {
			pt.due = uint64(float64(pt.due)*p.share + fraction(mix(pt.seed, 1)))
			if p.share == 1 {
				pt.due = r.due
			}
			if pt.due == 0 {
				continue
			}
		}
		within, all := r.box.clipped(focus), r.box.clipped(&p.view.rect)
		load := r.load * p.share * within.cells() / all.cells()
		near, loads, total = append(near, waiting{pt, r.box.near}), append(loads, load), total+load
	}
	d.waves, d.thickness = nil, 0
	switch {
	case !p.Ink || p.whole || p.Valued && !p.Space():
		d.waves = [][]waiting{near}
	case p.Space():
		d.thickness = max(p.pieceSize*p.PixelDepth, 64)
		d.waves = make([][]waiting, int((1<<device.DepthBits)/d.thickness)+1)
		d.putOff(near)
	default:
		most, from, sum := max(float64(d.canvas.Words()), total/maxWaves), 0, 0.0
		for i, load := range loads {
			sum += load
			if i == len(near)-1 || sum >= most && near[i+1].copy != near[i].copy {
				d.waves = append(d.waves, near[from:i+1:i+1])
				from, sum = i+1, 0
			}
		}
	}
}

// putOff adds parts in space to the waves of their depths.
func (d *drawer) putOff(parts []waiting) {
	for _, pt := range parts {
		// A part that is past a wave's horizon must not come back to that wave by rounding.
		wave := int(max(0, math.Floor(pt.near/d.thickness+1e-9)))
		wave = min(wave, len(d.waves)-1)
		d.waves[wave] = append(d.waves[wave], pt)
	}
}

// readCeiling asks the target what is covered, if enough has been drawn since to pay for that.
func (d *drawer) readCeiling() error {
	if !d.canvas.Ink || d.tally.Points-d.measured < uint64(d.canvas.Words()/4+1) {
		return nil
	}
	keys, err := d.target.Ceilings()
	if err != nil {
		return err
	}
	if d.ceiling == nil {
		d.ceiling = new(ceiling)
	}
	d.ceiling.set(d.canvas, keys)
	d.measured = d.tally.Points
	return nil
}

// mergeTwins keeps one of each set of parts that coincide. Which one does not depend on their order.
func (d *drawer) mergeTwins(queue []waiting) []waiting {
	fingerprints := make([]uint64, len(queue))
	inRuns(len(queue), func(i int) { fingerprints[i] = mix(d.plan.fingerprint(&queue[i].part), queue[i].due) })
	places := make(map[uint64]int, len(queue))
	kept := queue[:0]
	for i, pt := range queue {
		at, known := places[fingerprints[i]]
		switch {
		case !known:
			places[fingerprints[i]] = len(kept)
			kept = append(kept, pt)
		case cmp.Or(cmp.Compare(pt.copy, kept[at].copy), cmp.Compare(pt.seed, kept[at].seed)) < 0:
			kept[at] = pt
		}
	}
	return kept
}

// cut has the walkers share a queue until they are full, and returns what is left.
func (d *drawer) cut(queue []waiting) []waiting {
	// A few large parts are first cut once or more, so that every walker has some.
	first := d.walkers[0]
	for tries := 0; len(d.walkers) > 1 && len(queue) > 0 && len(queue) < 4*len(d.walkers) && tries < 16 && !d.plan.whole; tries++ {
		for i := range queue {
			first.lastLevel = queue[i].level + 1
			first.visit(&queue[i].part)
		}
		queue = slices.Clone(first.unfinished)
		first.unfinished, first.lastLevel = first.unfinished[:0], math.MaxInt32
	}
	var taken atomic.Int64
	parallel.Each(min(len(d.walkers), len(queue)), func(t int) {
		for w := d.walkers[t]; !w.full() && d.ctx.Err() == nil; {
			i := int(taken.Add(1)) - 1
			if i >= len(queue) {
				return
			}
			w.visit(&queue[i].part)
		}
	})
	rest := queue[min(int(taken.Load()), len(queue)):]
	var unfinished []waiting
	for _, w := range d.walkers {
		d.putOff(w.later)
		unfinished = append(unfinished, w.unfinished...)
		w.later, w.unfinished = w.later[:0], w.unfinished[:0]
	}
	if unfinished == nil {
		return rest
	}
	return append(unfinished, rest...)
}

// splat gives the target all that the walkers have cut, as one batch if it has one sowing.
func (d *drawer) splat() error {
	p, all := d.plan, d.walkers[0]
	defer all.empty()
	for _, w := range d.walkers[1:] {
		all.pieces, all.rows = append(all.pieces, w.pieces...), append(all.rows, w.rows...)
		all.sources, all.points = append(all.sources, w.sources...), all.points+w.points
		w.empty()
	}
	d.tally.Points += all.points
	d.tally.Pieces += len(all.pieces)
	left := device.Batch{Sowing: p.sowing, Pieces: all.pieces, Rows: all.rows, Deep: p.rowCount == device.DeepRows, Palette: p.Palette}
	for sources := all.sources; len(left.Pieces) > 0; {
		b := &left
		if p.random {
			b = p.sowAfresh(b, sources)
			sources = sources[len(b.Pieces):]
		}
		if err := d.target.Splat(d.ctx, b); err != nil {
			return err
		}
		left.Pieces, left.Rows = left.Pieces[len(b.Pieces):], left.Rows[len(b.Rows):]
	}
	return nil
}
