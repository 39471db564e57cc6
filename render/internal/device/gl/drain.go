//go:build cgo

package gl

import (
	"context"
	"image"
	"iter"
	"slices"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// count draws one colour at a time, as counts alone, and has drain move them to whole numbers,
// each times its factors. Sums of colour in floats would be exact for only 65,793 points. Points
// that have colours of their own must be summed so even so, in a pass for each channel, and a
// very bright pixel's colour may then be a level out.
func (b *vertex) count(ctx context.Context, w *device.Work, acc *device.Accumulator, drain func(each [4]uint32) error) error {
	if w.Tinted() {
		defer func() { b.channel = 0 }()
		for b.channel = range 4 {
			var each [4]uint32
			each[b.channel] = 1
			if err := b.countAs(ctx, w, w.Jobs, newLoad(w.Tile, floatLimit/8), acc, func() error { return drain(each) }); err != nil {
				return err
			}
			acc = &device.Accumulator{} // the points are counted once
		}
		return nil
	}
	for colour, jobs := range byColour(w) {
		if err := b.countAs(ctx, w, jobs, newLoad(w.Tile, floatLimit), acc, func() error { return drain(factors(colour)) }); err != nil {
			return err
		}
	}
	return nil
}

func (b *vertex) countAs(ctx context.Context, w *device.Work, jobs iter.Seq[device.Job], l *load, acc *device.Accumulator, drain func() error) error {
	empty := func() error {
		defer b.floats.clear(0)
		clear(l.blocks[:])
		return drain()
	}
	for batch := range chunks(jobs, batchOf(w)) {
		for len(batch) > 0 {
			fit := l.take(batch)
			err := b.play(ctx, w, batch[:fit], false, acc)
			if batch = batch[fit:]; err == nil && len(batch) > 0 {
				err = empty()
			}
			if err != nil {
				return err
			}
		}
	}
	return empty()
}

// fold drains the floats without leaving the device.
func (b *vertex) fold(w *device.Work, each [4]uint32) error {
	for i := range b.totals {
		if err := b.totals[i].resize(totalsUnit, gl.RGBA32UI, w.Tile.Size()); err != nil {
			return err
		}
	}
	if !b.totalled {
		b.totals[0].aim()
		gl.ClearBufferuiv(gl.COLOR, 0, &new([4]uint32)[0])
		b.totalled = true
	}
	p, err := b.use(plain(foldStage))
	if err != nil {
		return err
	}
	gl.Uniform4uiv(p.uniform("factors"), 1, &each[0])
	b.totals[0].bind(totalsUnit)
	b.totals[1].aim()
	gl.Disable(gl.BLEND)
	gl.BindVertexArray(b.bare)
	drawQuad()
	b.totals[0], b.totals[1] = b.totals[1], b.totals[0]
	b.totals[0].bind(totalsUnit)
	return nil
}

// factors is what one point adds to a pixel's four words.
func factors(colour uint32) [4]uint32 {
	return [4]uint32{1, colour >> 16, colour >> 8 & 255, colour & 255}
}

// floatLimit is where adding 1 to a float32 stops counting.
const floatLimit = 1 << 24

// A load bounds the count of any pixel since the last drain, by summing the
// points of the jobs that can reach each block of the tile.
type load struct {
	tile   image.Rectangle
	most   uint32
	blocks [32][32]uint32
}

func newLoad(tile image.Rectangle, most uint32) *load { return &load{tile: tile, most: most} }

// take accepts jobs while no pixel can pass the most, and returns how many.
func (l *load) take(jobs []device.Job) int {
	const side = len(l.blocks)
	for n := range jobs {
		box := jobs[n].Box().Intersect(l.tile).Sub(l.tile.Min)
		for y := box.Min.Y * side / l.tile.Dy(); !box.Empty() && y <= (box.Max.Y-1)*side/l.tile.Dy(); y++ {
			for x := box.Min.X * side / l.tile.Dx(); x <= (box.Max.X-1)*side/l.tile.Dx(); x++ {
				if l.blocks[y][x] += jobs[n].Points; l.blocks[y][x] > l.most {
					return n
				}
			}
		}
	}
	return len(jobs)
}

// byColour groups the jobs by their colour. Without colour they are one group.
func byColour(w *device.Work) iter.Seq2[uint32, iter.Seq[device.Job]] {
	return func(yield func(uint32, iter.Seq[device.Job]) bool) {
		if !w.Colour {
			yield(0, w.Jobs)
			return
		}
		var colours []uint32
		for job := range w.Jobs {
			if !slices.Contains(colours, job.Tag) {
				colours = append(colours, job.Tag)
			}
		}
		if colours == nil {
			colours = []uint32{0} // so that a blank picture is drained too
		}
		for _, colour := range colours {
			jobs := func(yield func(device.Job) bool) {
				w.Jobs(func(j device.Job) bool { return j.Tag != colour || yield(j) })
			}
			if !yield(colour, jobs) {
				return
			}
		}
	}
}

// addCounts adds counts to an accumulator, each times its factors.
func addCounts(acc *device.Accumulator, counts []float32, each [4]uint32) {
	channels := len(acc.Words) / len(counts)
	for pixel, count := range counts {
		for channel := 0; count > 0 && channel < channels; channel++ {
			at, amount := pixel*channels+channel, uint32(count)*each[channel]
			if acc.Words[at] += amount; acc.Words[at] < amount {
				acc.Carries = append(acc.Carries, uint32(at))
			}
		}
	}
}
