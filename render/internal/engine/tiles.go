package engine

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"time"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/frame"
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
	for tile := range frame.Tiles(d.Sheet.Rect, d.tileSide()) {
		draw := d.drawFiltered
		if direct {
			draw = d.drawDirect
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := draw(ctx, near, tile); err != nil {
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

// Canvas is the accumulator for a tile of the plot, at the size that is played.
func (d *Drawing) Canvas(tile image.Rectangle) device.Canvas {
	if d.Pen != nil {
		return device.Canvas{Tile: d.Pen.Cells(tile), Ink: true}
	}
	return device.Canvas{Tile: tile, Colour: d.Colours != nil}
}

// A watched device has its time measured and its progress reported.
type watched struct {
	device.Device
	took     *time.Duration
	progress func(points uint64)
}

func (w watched) Splat(ctx context.Context, b *device.Batch) (err error) {
	timed(w.took, func() { err = w.Device.Splat(ctx, b) })
	if err == nil && w.progress != nil {
		w.progress(b.Points())
	}
	return err
}

// accumulate draws a canvas, and checks that the device played every point.
func (d *Drawing) accumulate(ctx context.Context, b device.Device, p *plan.Plan, canvas device.Canvas) (acc device.Accumulator, err error) {
	timed(&d.Times.Points, func() { err = b.Begin(canvas) })
	if err != nil {
		return acc, err
	}
	var tally plan.Tally
	var all, splatting time.Duration
	timed(&all, func() { tally, err = p.Draw(ctx, watched{b, &splatting, d.Progress}, canvas) })
	d.Times.Plan += all - splatting
	d.Times.Points += splatting
	if err != nil {
		return acc, err
	}
	timed(&d.Times.Points, func() { acc, err = b.Finish() })
	if err != nil {
		return acc, err
	}
	d.Times.Device += acc.DeviceTime
	d.Played += acc.Played
	d.Pieces += tally.Pieces
	d.Draws += acc.Draws
	if acc.Played != tally.Points {
		return acc, fmt.Errorf("%s played %d points of the %d that it was given", b.Name(), acc.Played, tally.Points)
	}
	return acc, nil
}

// play fills a tile of a blank sheet with ink, or with counts, whose sum it returns.
// It checks that the device lost none.
func (d *Drawing) play(ctx context.Context, b device.Device, p *plan.Plan, sheet *paint.Sheet, tile image.Rectangle) (counted uint64, err error) {
	canvas := d.Canvas(tile)
	if !p.Reaches(canvas) {
		return 0, nil
	}
	acc, err := d.accumulate(ctx, b, p, canvas)
	if err != nil || acc.Played == 0 {
		return 0, err
	}
	if d.Pen != nil {
		timed(&d.Times.Tone, func() { d.Pen.Draw(sheet, tile, acc.Words, d.Colours) })
		return 0, nil
	}
	timed(&d.Times.Tone, func() { counted = paint.Collect(sheet, tile, &acc) })
	if counted+acc.Missed != acc.Played {
		return 0, fmt.Errorf("%s lost counts: it plotted %d points, but the picture holds %d", b.Name(), acc.Played-acc.Missed, counted)
	}
	return counted, nil
}
