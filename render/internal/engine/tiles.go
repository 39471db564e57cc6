package engine

import (
	"cmp"
	"context"
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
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

// Canvas is the accumulator for a tile of the plot, at the size that is played.
func (d *Drawing) Canvas(tile image.Rectangle) device.Canvas {
	if d.Pen != nil {
		return device.Canvas{Tile: d.Pen.Cells(tile), Ink: true}
	}
	return device.Canvas{Tile: tile, Colour: d.Colours != nil}
}

// scratch is the memory for a tile that is filtered, or only measured.
type scratch struct {
	raster paint.Raster
	sheet  paint.Sheet
}

// blank returns a sheet of 16 bits with the drawing's colours. It is valid until the next call.
func (s *scratch) blank(d *Drawing, box image.Rectangle) *paint.Sheet {
	s.raster.Deep = true
	s.raster.Paper = d.View.Figure.Background
	s.raster.Reset(box)
	s.sheet.RowColours = d.Sheet.RowColours
	s.sheet.On(&s.raster, box, image.Point{})
	return &s.sheet
}

// around returns what a tile needs, at the size that is played. The filter reads the pixels that
// are painted, and smoothing draws those from the pixels that are played.
func (d *Drawing) around(tile image.Rectangle) (painted, played image.Rectangle) {
	times := d.View.Figure.Supersample
	if times > 1 {
		tile = tile.Inset(-paint.FilterReach)
	}
	painted = image.Rectangle{Min: tile.Min.Mul(times), Max: tile.Max.Mul(times)}.Intersect(d.fine())
	played = painted.Inset(-int(math.Ceil(d.smoothing()))).Intersect(d.fine())
	return painted, played
}

// apron is how many pixels away a mark can leave ink.
func (d *Drawing) apron() int {
	if d.Pen == nil {
		return 0
	}
	return d.Pen.Reach
}

// smoothing is the radius over which a lone point is spread, at the size that is played.
func (d *Drawing) smoothing() float64 {
	if d.Pen != nil {
		return 0
	}
	return d.View.Figure.Smooth * float64(d.View.Figure.Supersample)
}

// drawTiles draws the Sheet.
func (d *Drawing) drawTiles(ctx context.Context) error {
	filtered := d.View.Figure.Supersample > 1 || d.smoothing() > 0
	// Without a pilot, the tone comes from all the counts. They can be kept and toned last only
	// if the sheet is the whole plot as it is played.
	lacksTone := d.Pen == nil && d.Tone == nil
	toneLast := lacksTone && !filtered && d.Sheet.Rect == d.fine()
	if lacksTone && !toneLast {
		if err := d.toneFromAll(ctx); err != nil {
			return err
		}
	}
	p := player{device: d.Device, plan: d.Plan, stats: &d.Stats, progress: d.Progress}
	if _, played := d.around(d.Sheet.Rect); played != d.fine() {
		p.plan = d.Plan.Near(played.Inset(-d.apron()))
	}
	draw := d.drawDirect
	if filtered {
		draw = d.drawFiltered
	}
	for tile := range frame.Tiles(d.Sheet.Rect, d.tileSide()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := draw(ctx, p, tile); err != nil {
			return err
		}
	}
	if toneLast {
		timed(&d.Times.Tone, d.toneWhole)
	}
	return nil
}

// drawDirect plays a tile straight onto the Sheet.
func (d *Drawing) drawDirect(ctx context.Context, p player, tile image.Rectangle) error {
	counted, err := d.fill(ctx, p, &d.Sheet, tile)
	d.Plotted += counted
	if d.Tone != nil && counted > 0 {
		timed(&d.Times.Tone, func() { d.Tone.Apply(&d.Sheet, tile) })
	}
	return err
}

// drawFiltered plays a tile and its surroundings apart, and filters them onto the Sheet.
func (d *Drawing) drawFiltered(ctx context.Context, p player, tile image.Rectangle) error {
	painted, played := d.around(tile)
	sheet := d.scratch.blank(d, played)
	if _, err := d.fill(ctx, p, sheet, played); err != nil {
		return err
	}
	timed(&d.Times.Tone, func() {
		// A pixel takes the mean of coverage, but the sum of counts.
		times := d.View.Figure.Supersample
		if d.Pen != nil {
			d.Sheet.Shrink(tile, sheet, times, 1/float32(times*times))
			return
		}
		if d.smoothing() >= 1 {
			d.Tone.Smooth(sheet, painted, d.smoothing())
		} else {
			d.Tone.Apply(sheet, painted)
		}
		d.Plotted += uint64(d.Sheet.Shrink(tile, sheet, times, 1))
	})
	return nil
}

// fill fills a tile of a blank sheet with ink, or with counts, whose sum it returns.
func (d *Drawing) fill(ctx context.Context, p player, sheet *paint.Sheet, tile image.Rectangle) (counted uint64, err error) {
	if d.Pen == nil {
		return p.count(ctx, d.Canvas(tile), sheet)
	}
	acc, err := p.accumulate(ctx, d.Canvas(tile))
	if err == nil && acc.Played > 0 {
		timed(&d.Times.Tone, func() { d.Pen.Draw(sheet, tile, acc.Words, d.Colours) })
	}
	return 0, err
}
