package engine

import (
	"context"
	"fmt"
	"image"
	"iter"

	"github.com/frondlab/frond/render/internal/kernel"
	"github.com/frondlab/frond/render/internal/paint"
)

// densityTile is the longest side of a tile of density, in pixels. It keeps an
// accumulator to 64 MiB; GL promises a buffer of 128.
const densityTile = 2048

// inkTile is the same for ink, which has few points for its memory. Small tiles
// touch less of it, but each tile reads through the whole plan.
func inkTile(size image.Point) int { return min(max(512, max(size.X, size.Y)/4), 1280) }

// tiles cuts a picture into equal tiles.
func tiles(size image.Point, longest int) iter.Seq[image.Rectangle] {
	columns, rows := (size.X+longest-1)/longest, (size.Y+longest-1)/longest
	return func(yield func(image.Rectangle) bool) {
		for i := range columns * rows {
			x, y := i%columns, i/columns
			if !yield(image.Rect(x*size.X/columns, y*size.Y/rows, (x+1)*size.X/columns, (y+1)*size.Y/rows)) {
				return
			}
		}
	}
}

// play runs one tile, and checks that the device played every point.
func (d *Drawing) play(ctx context.Context, w *kernel.Work, on func(context.Context, *kernel.Work) (kernel.Accumulator, error),
) (acc kernel.Accumulator, err error) {
	timed(&d.Times.Points, func() { acc, err = on(ctx, w) })
	d.Times.Device += acc.DeviceTime
	if err == nil && acc.Played != w.Points {
		err = fmt.Errorf("%s played %d points of the %d that it was given", d.Device, acc.Played, w.Points)
	}
	return acc, err
}

func (d *Drawing) drawInk(ctx context.Context) error {
	for tile := range tiles(d.Sheet.Size, inkTile(d.Sheet.Size)) {
		acc, err := d.play(ctx, d.Plan.InkWork(d.Pen.Cells(tile)), d.Backend.Ink)
		if err != nil {
			return err
		}
		timed(&d.Times.Tone, func() { d.Pen.Draw(&d.Sheet, tile, acc.Words, d.Colours) })
	}
	return nil
}

func (d *Drawing) drawDensity(ctx context.Context) error {
	for tile := range tiles(d.Sheet.Size, densityTile) {
		acc, err := d.play(ctx, d.Plan.DensityWork(tile, d.Colours), d.Backend.Density)
		if err != nil {
			return err
		}
		var counted uint64
		timed(&d.Times.Tone, func() { counted = paint.Collect(&d.Sheet, tile, &acc) })
		if counted+acc.Missed != acc.Played {
			return fmt.Errorf("%s lost counts: it plotted %d points, but the picture holds %d", d.Device, acc.Played-acc.Missed, counted)
		}
		d.Plotted += counted
	}
	d.Unit = d.Plan.PointMass
	timed(&d.Times.Tone, func() { paint.Tone(&d.Sheet) })
	return nil
}
