package engine

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"iter"
	"math"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
)

// maxTile is the longest side that is played at once. It keeps an accumulator near
// 64 MiB; GL promises a buffer of 128.
const maxTile = 2048

// tileSide is smaller for ink, which has few points for its memory.
func (d *Drawing) tileSide() int {
	side := maxTile
	if d.Pen != nil {
		side = 512 + 2*d.Pen.Reach
	}
	return max(1, min(cmp.Or(d.Tile, side), maxTile/d.View.Figure.Supersample))
}

// tiles cuts a rectangle into equal tiles.
func tiles(r image.Rectangle, longest int) iter.Seq[image.Rectangle] {
	size := r.Size()
	columns, rows := (size.X+longest-1)/longest, (size.Y+longest-1)/longest
	return func(yield func(image.Rectangle) bool) {
		for i := range columns * rows {
			x, y := i%columns, i/columns
			if !yield(image.Rect(x*size.X/columns, y*size.Y/rows, (x+1)*size.X/columns, (y+1)*size.Y/rows).Add(r.Min)) {
				return
			}
		}
	}
}

// scratch is a sheet for a tile that is filtered or only measured.
type scratch struct {
	raster paint.Raster
	sheet  paint.Sheet
}

func (d *Drawing) blankScratch(box image.Rectangle) *paint.Sheet {
	s := &d.scratch
	s.raster.Deep, s.raster.Paper, s.sheet.RowColours = true, d.View.Figure.Background, d.Sheet.RowColours
	s.raster.Reset(box)
	s.sheet.On(&s.raster, box, image.Point{})
	return &s.sheet
}

// around returns, at the size that is played, what is painted for a tile and what is
// counted for that.
func (d *Drawing) around(tile image.Rectangle) (painted, counted image.Rectangle) {
	times := d.View.Figure.Supersample
	if times > 1 {
		tile = tile.Inset(-paint.FilterReach)
	}
	painted = image.Rectangle{tile.Min.Mul(times), tile.Max.Mul(times)}.Intersect(d.fine())
	return painted, painted.Inset(-int(math.Ceil(d.smoothing()))).Intersect(d.fine())
}

// apron is how many pixels away a mark can leave ink.
func (d *Drawing) apron() int {
	if d.Pen == nil {
		return 0
	}
	return d.Pen.Reach
}

func (d *Drawing) smoothing() float64 {
	if d.Pen != nil {
		return 0
	}
	return d.View.Figure.Smooth * float64(d.View.Figure.Supersample)
}

func (d *Drawing) drawTiles(ctx context.Context) error {
	direct := d.View.Figure.Supersample == 1 && d.smoothing() == 0
	if d.Pen == nil && d.Tone == nil && (!direct || d.Sheet.Rect != d.fine()) {
		if err := d.toneFromAll(ctx); err != nil {
			return err
		}
	}
	near := d.Plan
	if _, counted := d.around(d.Sheet.Rect); counted != d.fine() {
		near = near.Near(counted.Inset(-d.apron()))
	}
	for tile := range tiles(d.Sheet.Rect, d.tileSide()) {
		draw := d.drawFiltered
		if direct {
			draw = d.drawDirect
		}
		if err := cmp.Or(ctx.Err(), draw(ctx, near, tile)); err != nil {
			return err
		}
	}
	if d.Pen == nil && d.Tone == nil {
		timed(&d.Times.Tone, d.toneWhole)
	}
	return nil
}

func (d *Drawing) drawDirect(ctx context.Context, p *plan.Plan, tile image.Rectangle) error {
	counted, err := d.play(ctx, d.Backend, p, &d.Sheet, tile)
	if d.Plotted += counted; d.Tone != nil && counted > 0 {
		timed(&d.Times.Tone, func() { d.Tone.Apply(&d.Sheet, tile) })
	}
	return err
}

func (d *Drawing) drawFiltered(ctx context.Context, p *plan.Plan, tile image.Rectangle) error {
	painted, counted := d.around(tile)
	sheet := d.blankScratch(counted)
	if _, err := d.play(ctx, d.Backend, p, sheet, counted); err != nil {
		return err
	}
	timed(&d.Times.Tone, func() {
		times, scale := d.View.Figure.Supersample, float32(1)
		switch {
		case d.Pen != nil:
			scale /= float32(times * times)
		case d.smoothing() >= 1:
			d.Tone.Smooth(sheet, painted, d.smoothing())
		default:
			d.Tone.Apply(sheet, painted)
		}
		if sum := d.Sheet.Shrink(tile, sheet, times, scale); d.Pen == nil {
			d.Plotted += uint64(sum)
		}
	})
	return nil
}

// play fills a tile of a blank sheet with ink, or with counts, whose sum it returns.
// It checks that the device played every point, and lost none.
func (d *Drawing) play(ctx context.Context, b device.Backend, p *plan.Plan, sheet *paint.Sheet, tile image.Rectangle) (counted uint64, err error) {
	var w *device.Work
	run := b.Density
	timed(&d.Times.Plan, func() {
		if d.Pen != nil {
			w, run = p.InkWork(d.Pen.Cells(tile)), b.Ink
		} else {
			w = p.DensityWork(tile, d.Colours)
		}
	})
	points, marks := w.AllPoints(), w.Marks
	for _, over := range w.Over {
		marks += over.Marks
	}
	if w.Progress = d.Progress; points+marks == 0 {
		return 0, nil
	}
	var acc device.Accumulator
	if timed(&d.Times.Points, func() { acc, err = playLayers(ctx, w, d.Pen != nil, run) }); err != nil {
		return 0, err
	}
	if d.Times.Device, d.Played = d.Times.Device+acc.DeviceTime, d.Played+acc.Played+marks; acc.Played != points {
		return 0, fmt.Errorf("%s played %d points of the %d that it was given", b.Device(), acc.Played, points)
	}
	if d.Pen != nil {
		timed(&d.Times.Tone, func() { d.Pen.Draw(sheet, tile, acc.Words, d.Colours) })
		return 0, nil
	}
	if timed(&d.Times.Tone, func() { counted = paint.Collect(sheet, tile, &acc) }); counted+acc.Missed != acc.Played {
		return 0, fmt.Errorf("%s lost counts: it plotted %d points, but the picture holds %d", b.Device(), acc.Played-acc.Missed, counted)
	}
	return counted, nil
}
