//go:build cgo

package live

import (
	"image"
	"iter"
	"slices"
	"time"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/gl"
)

const (
	// sliceTime is the aim for one call to the device.
	sliceTime = 6 * time.Millisecond
	// draftTime is what a draft's points may take, and passTime what the first pass
	// of a full picture may.
	draftTime, passTime = 8 * time.Millisecond, 250 * time.Millisecond
	// leastDraft is the fewest points that make a usable picture.
	leastDraft = 300_000
	// jobCost and strokeCost are what a record costs besides its points, in points.
	jobCost, strokeCost = 512, 8
)

// A meter measures work done in a second.
type meter struct {
	work, seconds float64
}

func (m *meter) record(work float64, took time.Duration) {
	// A shader's first use compiles it, so one slow call is not believed in full.
	seconds := took.Seconds()
	if m.work > 0 {
		seconds = min(seconds, max(4*sliceTime.Seconds(), 4*work*m.seconds/m.work))
	}
	m.work, m.seconds = 0.75*m.work+work, 0.75*m.seconds+seconds
}

// in is the work that fits in a time.
func (m *meter) in(d time.Duration) float64 { return m.work / m.seconds * d.Seconds() }

// steps plays a task, and yields after each short call to the device. A long one
// is shown in passes, each with four times the points of the last; the last is the
// whole plan, so it is the picture that frond render draws.
func (p *Painter) steps(t *task) iter.Seq[error] {
	return func(yield func(error) bool) {
		d := t.drawing
		points, share := 0.0, 1.0
		for _, layer := range d.Plan.Layers() {
			points += float64(layer.Points)
		}
		switch t.kind {
		case draft:
			share = min(1, max(p.points.in(draftTime), leastDraft)/points)
		case full:
			for share*points > max(p.points.in(passTime), 16*leastDraft) {
				share /= 4
			}
		}
		for ; share <= 1; share *= 4 {
			plan := d.Plan.Thinned(share)
			tile := image.Rectangle{Max: d.Plot.Size()}
			work := plan.DensityWork(tile, d.Colours)
			if d.Pen != nil {
				work = plan.InkWork(d.Pen.Cells(tile))
			}
			stops := func(w *device.Work) bool { return !p.play(w, yield) }
			if !yield(p.screen.Clear(work, d.Pen != nil)) || stops(work) || slices.ContainsFunc(work.Over, stops) || !p.paint(t, share, yield) || t.kind == draft {
				return
			}
		}
	}
}

func (p *Painter) play(whole *device.Work, yield func(error) bool) bool {
	var jobs []device.Job
	var strokes []device.Stroke
	var cost, points float64
	flush := func() bool {
		part, began := *whole, time.Now()
		part.Jobs, part.Strokes = slices.Values(jobs), slices.Values(strokes)
		err := p.screen.Play(&part)
		p.points.record(cost, time.Since(began))
		p.played.record(points, time.Since(began))
		jobs, strokes, cost, points = jobs[:0], strokes[:0], 0, 0
		return yield(err)
	}
	fits := func(more, overhead uint32) bool {
		cost, points = cost+float64(more+overhead), points+float64(more)
		return cost < max(p.points.in(sliceTime), 1<<15) || flush()
	}
	for job := range whole.Jobs {
		if jobs = append(jobs, job); !fits(job.Points, jobCost) {
			return false
		}
	}
	if whole.Strokes != nil {
		for stroke := range whole.Strokes {
			if strokes = append(strokes, stroke); !fits(stroke.Count, strokeCost) {
				return false
			}
		}
	}
	return flush()
}

// paint paints out of sight, a band at a time, and then shows the result.
func (p *Painter) paint(t *task, share float64, yield func(error) bool) bool {
	d := t.drawing
	look := gl.Look{Size: d.Plot.Size(), Pen: d.Pen, Draft: t.kind == draft, Colours: d.Colours, Grade: d.Grade()}
	if share >= 1 {
		look.Tone = d.Tone
	}
	if d.Sheet.RowColours != nil {
		look.Colours, look.ByRow = d.Sheet.RowColours, true
	}
	pixels := float64(look.Size.X * look.Size.Y)
	for from := 0.0; from < 1; {
		began, smooth, to := time.Now(), d.Pen != nil && !look.Draft, 1.0
		if smooth {
			to = min(1, from+max(p.pixels.in(sliceTime)/pixels, 1.0/128))
		}
		err := p.screen.Paint(gl.Hidden, look, from, to)
		if smooth {
			p.pixels.record((to-from)*pixels, time.Since(began))
		}
		if from = to; (to < 1 || err != nil) && !yield(err) {
			return false
		}
	}
	p.show(t)
	return yield(nil)
}
