package engine

import (
	"context"
	"fmt"
	"image"
	"math/big"
	"time"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// maxHeld is the most pixels that are drawn into memory at once.
const maxHeld = 1 << 28

// A Drawing is one picture on its way through the stages. Each stage fills in its own part, in
// the order of the fields.
type Drawing struct {
	source   *scene.Scene
	textbook bool

	Composition
	Planned

	// Device plays the plan. It is nil for the reference, and after Prepare.
	Device  device.Device
	opening *opening

	// The caller may set these before Render. Tile is the longest side of a tile, or 0 to have it
	// chosen. Progress hears of points as they are played.
	Tile     int
	Progress func(points uint64)

	Rendered
	Stats
	Warnings []string
}

// Planned is how a composition is to be played and painted. The reference has no Plan or Pen,
// and sets the rest as it draws.
type Planned struct {
	Plan *plan.Plan
	// Points is the number planned.
	Points uint64
	// Pen is nil for density, and Tone for ink. A small picture has no Tone until it is drawn.
	Pen  *paint.Pen
	Tone *paint.Tone
	// Colours has one for each rank of ink. For density it is empty, or nil if only counts are needed.
	Colours []uint32
	// Unit is what a value of 1 in a Sheet stands for: full coverage, or the mass of a point.
	Unit float64
}

// Rendered is the part of a picture that was drawn last.
type Rendered struct {
	// Picture is its pixels, and Sheet those of them that are in the plot.
	Picture paint.Raster
	Sheet   paint.Sheet

	// These are kept for their memory.
	scratch scratch
	pixels  axes.Pixels
}

// Stats says what drew a picture, and what that took.
type Stats struct {
	BackendName, DeviceName string
	// Played counts a point again for each tile that plays it. Plotted is how many a picture of
	// density holds.
	Played, Plotted uint64
	// Pieces counts those that were played, and Draws the device's draw calls and dispatches.
	Pieces, Draws int
	Times         Times
}

// Times says where the time went. Device is a part of Points.
type Times struct {
	Open, Plan, Points, Device, Tone time.Duration
}

// Render draws a rectangle of the picture, in place of whatever was drawn before. Its pixels
// are the same however the picture is divided.
func (d *Drawing) Render(ctx context.Context, part image.Rectangle) error {
	if err := d.renderSet(ctx, part); err != nil {
		return err
	}
	timed(&d.Times.Tone, func() {
		d.drawBox()
		d.drawAxes()
	})
	return nil
}

// RenderPlot draws the plot without the axes and the data points, which a page has as vectors.
func (d *Drawing) RenderPlot(ctx context.Context) error {
	if err := d.renderSet(ctx, d.Plot); err != nil {
		return err
	}
	d.drawBox()
	return nil
}

// renderSet draws the set alone, on blank paper. If the device fails and the CPU may take over,
// it begins again.
func (d *Drawing) renderSet(ctx context.Context, part image.Rectangle) error {
	if pixels := int64(part.Dx()) * int64(part.Dy()); pixels > maxHeld {
		return d.source.Blame("size", fmt.Errorf("that is %d pixels, and the limit is %d where the picture is held in memory", pixels, maxHeld))
	}
	timed(&d.Times.Tone, func() {
		d.Picture.Deep = d.View.Figure.Bits == 16
		d.Picture.Paper = d.View.Figure.Background
		d.Picture.Reset(part)
		d.Sheet.On(&d.Picture, part.Intersect(d.Plot), d.Plot.Min)
	})
	if d.Plan == nil {
		return d.drawReference(ctx)
	}
	before := d.Stats
	fault := d.drawTiles(ctx)
	if fault == nil {
		return nil
	}
	if err := d.replaceDevice(ctx, fault); err != nil {
		return err
	}
	d.Played = before.Played
	d.Plotted = before.Plotted
	d.Pieces = before.Pieces
	return d.renderSet(ctx, part)
}

// drawBox adds the axis box to a picture in space that has axes.
func (d *Drawing) drawBox() {
	if d.Subject.Space() && d.Axes != nil {
		box := axisBox(d.camera, d.Subject, d.View, d.Plot.Size())
		box.Draw(&d.Sheet, &d.pixels, d.axesColour(), d.View.Style == scene.Ink)
	}
}

// drawAxes adds the axes, their key and the data points, unless the picture is bare.
func (d *Drawing) drawAxes() {
	if d.Axes == nil {
		return
	}
	d.pixels.Raster = &d.Picture
	d.Axes.Draw(&d.pixels, d.Key())
	for _, dot := range d.Dots() {
		dot.Draw(&d.Sheet, d.Palette.Plain)
	}
}

// Reuse takes the memory of a drawing that is no longer needed. That may be nil.
func (d *Drawing) Reuse(old *Drawing) {
	if old == nil {
		return
	}
	d.Picture.Pix = old.Picture.Pix
	d.Sheet.Values = old.Sheet.Values
	d.scratch = old.scratch
	d.pixels = old.pixels
}

// Crop draws a rectangle of a bare picture, and makes it a picture of its own window.
func (d *Drawing) Crop(ctx context.Context, part image.Rectangle) error {
	if d.Plan == nil || d.Axes != nil || part.Empty() || !part.In(d.Plot) {
		return fmt.Errorf("%v is not a part of a bare picture of size %v that a device draws", part, d.Plot.Size())
	}
	if err := d.Render(ctx, part); err != nil {
		return err
	}
	along := func(from, to *big.Rat, pixel, pixels int) *big.Rat {
		v := new(big.Rat).Sub(to, from)
		v.Mul(v, big.NewRat(int64(pixel), int64(pixels)))
		return v.Add(v, from)
	}
	w := d.View.Window
	d.View.Window = &scene.Window{
		X0: along(w.X0, w.X1, part.Min.X, d.View.Width),
		X1: along(w.X0, w.X1, part.Max.X, d.View.Width),
		Y0: along(w.Y1, w.Y0, part.Max.Y, d.View.Height),
		Y1: along(w.Y1, w.Y0, part.Min.Y, d.View.Height),
	}
	d.Plot = part
	d.Points = d.Played
	d.Scene = nil // it would repeat the whole picture
	return nil
}
