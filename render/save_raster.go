package render

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/internal/write/parts"
	"github.com/frondlab/frond/render/scene"
)

const (
	// A picture with at most so many pixels and points is drawn in one band, with no
	// resume file.
	wholePixels, wholePoints = 1920 * 1200, 1 << 33
	// bandPixels bounds a band, and so the memory.
	bandPixels = 1 << 25
	// pixelCost is what a pixel costs to paint and write, in points.
	pixelCost = 16
)

// saveRaster draws a planned picture into a raster format, in bands if it is large.
func saveRaster(ctx context.Context, d *engine.Drawing, out *write.Output, format write.Format, job Job, report *Report) error {
	omitUnneeded(d, format.Needs)
	if rows := bandRows(d, job); rows < d.View.Height {
		return job.run(ctx, bandsOf(ctx, d, rows, format.Needs), out.Path, report)
	}
	if err := d.Render(ctx, d.Bounds()); err != nil {
		return err
	}
	return format.Writer.(write.RasterWriter)(ctx, out, rasterOf(d, format.Needs))
}

// omitUnneeded spares a drawing the work on what a format does not hold.
func omitUnneeded(d *engine.Drawing, needs write.Needs) {
	if d.Plan == nil {
		return
	}
	if !needs.Has(write.Pixels) {
		d.Picture.Unseen = true
		if d.Pen == nil {
			d.Colours = nil
		}
	}
	if !needs.Has(write.Values) {
		// In space the axis box reads the coverage, to pass behind the ink.
		d.Sheet.Unmeasured = d.Pen != nil && !d.Subject.Space()
	}
}

// bandRows is the height of a band. Pieces that cross from one band to the next are played
// twice, so bands are as tall as memory allows, while leaving several for each shard.
func bandRows(d *engine.Drawing, job Job) int {
	const bandsPerShard = 3
	width, height := d.View.Width, d.View.Height
	tallest := bandPixels / width
	switch {
	case d.Plan == nil:
		return height
	case job.Tile > 0:
		return min(job.Tile, tallest)
	case job.Shards > 0:
		bands := bandsPerShard * job.Shards
		return min(max(64, (height+bands-1)/bands), 512, tallest)
	case int64(width)*int64(height) > wholePixels:
		return min(512, tallest)
	case d.Points > wholePoints:
		return 256
	}
	return height
}

// bandsOf divides the work of a picture into bands of so many rows.
func bandsOf(ctx context.Context, d *engine.Drawing, rows int, needs write.Needs) work {
	if d.Axes != nil {
		needs &^= write.Values
	}
	layout := layoutOf(d, needs)
	band := func(i int) image.Rectangle {
		return image.Rect(0, i*rows, d.View.Width, (i+1)*rows).Intersect(d.Bounds())
	}
	scale := d.View.Figure.Supersample
	costs := make([]uint64, (d.View.Height+rows-1)/rows)
	for i := range costs {
		inPlot := band(i).Sub(d.Plot.Min)
		points := d.Plan.Load(inPlot.Min.Y*scale, inPlot.Max.Y*scale)
		pixels := inPlot.Dx() * inPlot.Dy() * scale * scale
		costs[i] = points + uint64(pixelCost*pixels)
	}
	return work{
		header:   parts.Header{Layout: layout},
		identity: fmt.Sprint(layout.Scene, layout.Pixels, layout.Values, rows),
		costs:    costs,
		make: func(unit int, spent func(uint64)) ([]byte, error) {
			var played uint64
			d.Progress = func(points uint64) {
				played += points
				spent(played)
			}
			if err := d.Render(ctx, band(unit)); err != nil {
				return nil, err
			}
			return layout.Encode(rowsOf(d)).Bytes(), nil
		},
	}
}

// rasterOf returns what was drawn last, as a picture of one band.
func rasterOf(d *engine.Drawing, needs write.Needs) *write.Raster {
	layout := layoutOf(d, needs)
	layout.Width = d.Picture.Rect.Dx()
	layout.Height = d.Picture.Rect.Dy()
	return &write.Raster{
		Layout:     layout,
		Bands:      func(yield func(write.Band, error) bool) { yield(layout.Encode(rowsOf(d)), nil) },
		HeldValues: d.Sheet.Values,
	}
}

// layoutOf describes a drawing's bands.
func layoutOf(d *engine.Drawing, needs write.Needs) *write.Layout {
	figure := d.View.Figure
	layout := &write.Layout{
		Header: pngfile.Header{
			Width:  d.View.Width,
			Height: d.View.Height,
			Bits:   figure.Bits,
			Alpha:  figure.Background.A == 0,
			DPI:    figure.DPI,
			Scene:  string(d.Scene),
		},
		Pixels:     needs.Has(write.Pixels),
		Unit:       min(d.Unit, math.MaxFloat64), // JSON has no infinity
		PlotWidth:  d.Plot.Dx(),
		PlotHeight: d.Plot.Dy(),
	}
	if needs.Has(write.Values) {
		layout.Values = "mass"
		if d.View.Style == scene.Ink {
			layout.Values = "coverage"
		}
	}
	return layout
}

// rowsOf returns the rows that were drawn last.
func rowsOf(d *engine.Drawing) write.Rows {
	return write.Rows{
		Pix:        d.Picture.Pix,
		Stride:     d.Picture.Stride,
		Height:     d.Picture.Rect.Dy(),
		Values:     d.Sheet.Values,
		PlotHeight: d.Sheet.Rect.Dy(),
	}
}
