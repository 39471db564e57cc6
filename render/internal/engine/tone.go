package engine

import (
	"context"
	"image"
	"iter"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/cpu"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

// A picture of density up to this size takes its tone from all its counts. A larger one
// takes it from a pilot, so that each tile can be finished alone.
const wholePixels, wholePoints = 1920 * 1200, 1 << 32

// The pilot is so many square patches, with at most so many points for each pixel of the
// picture.
const pilotPatches, pilotSide, pilotPoints = 96, 32, 16

// Grade is the scene's part in the tone.
func (c *Composition) Grade() paint.Grade {
	f := c.View.Figure
	return paint.Grade{Exposure: f.Exposure, Gamma: f.Gamma, Palette: c.Palette, Plain: c.View.Color == scene.NoColor}
}

// toneWhole tones a sheet that holds the counts of the whole plot.
func (d *Drawing) toneWhole() {
	var h paint.Histogram
	h.Add(&d.Sheet)
	d.Tone = paint.NewTone(&h, 1, d.Grade())
	d.Tone.Apply(&d.Sheet, d.Sheet.Rect)
}

// toneFromAll finds the tone that toneWhole would, by playing the plot once beforehand. That
// takes time and draw calls, but its points are not the picture's.
func (d *Drawing) toneFromAll(ctx context.Context) error {
	stats := d.Stats
	p := player{device: d.Device, plan: d.Plan, stats: &stats}
	h, err := d.histogram(ctx, p, frame.Tiles(d.fine(), maxTile), d.Colours != nil)
	if err != nil {
		return err
	}
	d.Tone = paint.NewTone(h, 1, d.Grade())
	d.Times = stats.Times
	d.Draws = stats.Draws
	return nil
}

// toneFromPilot finds the tone of a large picture, and leaves that of a small one nil.
func (d *Drawing) toneFromPilot(ctx context.Context) error {
	plot := d.fine()
	pixels := float64(plot.Dx()) * float64(plot.Dy())
	small := pixels <= wholePixels && d.Plan.Points <= wholePoints
	if small || d.textbook {
		return nil
	}
	processor, err := cpu.Open()
	if err != nil {
		return err
	}
	defer processor.Close()
	count, side := pilotPatches, pilotSide
	if d.Plan.Unbounded() {
		// Each patch plays every point, so there are few.
		count, side = 2, maxTile/2
	}
	share := min(1, pilotPoints*pixels/float64(d.Plan.Points))
	thin := d.Plan.Thinned(share)
	var patches []image.Rectangle
	for _, spot := range thin.Spots(count) {
		patches = append(patches, image.Rectangle{Min: spot, Max: spot}.Inset(-side/2).Intersect(plot))
	}
	p := player{device: processor, plan: thin, stats: new(Stats)}
	h, err := d.histogram(ctx, p, slices.Values(patches), false)
	if err != nil {
		return err
	}
	d.Tone = paint.NewTone(h, share, d.Grade())
	return nil
}

// histogram plays some tiles of density, with or without their colour, and keeps only how many
// pixels have each count.
func (d *Drawing) histogram(ctx context.Context, p player, tiles iter.Seq[image.Rectangle], colour bool) (*paint.Histogram, error) {
	h := new(paint.Histogram)
	spare := d.scratch // a copy, so that the drawing does not keep what this allocates
	for tile := range tiles {
		sheet := spare.blank(d, tile)
		if _, err := p.count(ctx, device.Canvas{Tile: tile, Colour: colour}, sheet); err != nil {
			return nil, err
		}
		h.Add(sheet)
	}
	return h, nil
}
