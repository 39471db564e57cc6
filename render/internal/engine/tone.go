package engine

import (
	"context"
	"image"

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
func (d *Drawing) Grade() paint.Grade {
	f := d.View.Figure
	return paint.Grade{Exposure: f.Exposure, Gamma: f.Gamma, Palette: d.Palette, Plain: d.View.Color == scene.NoColor}
}

// toneWhole tones a sheet that holds the counts of the whole plot.
func (d *Drawing) toneWhole() {
	var h paint.Histogram
	h.Add(&d.Sheet)
	d.Tone = paint.NewTone(&h, 1, d.Grade())
	d.Tone.Apply(&d.Sheet, d.Sheet.Rect)
}

// toneFromAll finds the tone that toneWhole would, by playing the plot once beforehand.
func (d *Drawing) toneFromAll(ctx context.Context) error {
	var h paint.Histogram
	quiet := *d
	quiet.Progress = nil
	for tile := range frame.Tiles(d.fine(), maxTile) {
		sheet := quiet.blankScratch(tile)
		if _, err := quiet.play(ctx, d.Backend, d.Plan, sheet, tile); err != nil {
			return err
		}
		h.Add(sheet)
	}
	d.Tone, d.Times, d.Draws = paint.NewTone(&h, 1, d.Grade()), quiet.Times, quiet.Draws
	return nil
}

// toneFromPilot finds the tone of a large picture, and leaves that of a small one nil.
func (d *Drawing) toneFromPilot(ctx context.Context) error {
	plot := d.fine()
	pixels := float64(plot.Dx()) * float64(plot.Dy())
	if pixels <= wholePixels && d.Plan.Points <= wholePoints || d.textbook {
		return nil
	}
	backend, err := cpu.Open()
	if err != nil {
		return err
	}
	defer backend.Close()
	patches, side := pilotPatches, pilotSide
	if d.Plan.Unbounded() {
		// Each patch plays every point.
		patches, side = 2, maxTile/2
	}
	share := min(1, pilotPoints*pixels/float64(d.Plan.Points))
	thin, quiet := d.Plan.Thinned(share), *d
	quiet.Colours = nil
	var h paint.Histogram
	for _, spot := range thin.Spots(patches) {
		patch := image.Rectangle{spot, spot}.Inset(-side / 2).Intersect(plot)
		sheet := quiet.blankScratch(patch)
		if _, err := quiet.play(ctx, backend, thin, sheet, patch); err != nil {
			return err
		}
		h.Add(sheet)
	}
	d.Tone = paint.NewTone(&h, share, d.Grade())
	return nil
}
