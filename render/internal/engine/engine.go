// Package engine takes a scene to a picture. Package render is its public face,
// and package verify looks inside what it made.
package engine

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math/big"
	"time"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// maxHeld is the most pixels that are drawn into memory at once.
const maxHeld = 1 << 28

// A Drawing is a planned picture, and the part of it that was drawn last.
type Drawing struct {
	Subject frame.Subject
	View    scene.View // with nothing left to choose but Points
	Scene   []byte     // repeats the picture
	Frame   *axes.Frame
	Plot    image.Rectangle
	Palette *paint.Palette

	BackendName, Device string
	Backend             device.Device // nil for the reference
	Plan                *plan.Plan    // likewise
	Pen                 *paint.Pen    // nil for density
	// Colours has one for each rank of ink. For density it is empty, or nil if only counts are needed.
	Colours []uint32
	Tone    *paint.Tone

	// Tile is the longest side of a tile, or 0 to have it chosen.
	Tile int
	// Progress, if set, hears of points as they are played.
	Progress func(points uint64)

	// Picture is the part drawn, and Sheet the part of that in the plot.
	Picture paint.Raster
	Sheet   paint.Sheet
	// Unit is what a value of 1 in Sheet stands for: full coverage, or a mass.
	Unit float64
	// Points is the number planned. Played counts again those that reach two tiles, and
	// Plotted is how many a picture of density holds.
	Points, Played, Plotted uint64
	// Pieces counts those that were played, and Draws the device's draw calls and dispatches.
	Pieces, Draws int
	Warnings      []string
	Times         Times

	source   *scene.Scene
	opening  *opening
	textbook bool
	camera   *frame.Camera
	shades   []uint32
	pixels   axes.Pixels
	scratch  scratch
}

// Times says where the time went. Device is a part of Points.
type Times struct {
	Open, Plan, Points, Device, Tone time.Duration
}

// timed adds the time that f takes to total.
func timed(total *time.Duration, f func()) {
	began := time.Now()
	f()
	*total += time.Since(began)
}

// Window is what the picture shows, as x0, x1, y0, y1.
func (d *Drawing) Window() [4]*big.Rat { return frame.Edges(d.View.Window) }

// Bounds is the whole picture.
func (d *Drawing) Bounds() image.Rectangle { return image.Rect(0, 0, d.View.Width, d.View.Height) }

// Draw draws the whole of a scene.
func (b *Backends) Draw(ctx context.Context, s *scene.Scene) (*Drawing, error) {
	return b.draw(ctx, &Drawing{source: s})
}

// DrawTextbook draws by one plain chaos game for each word.
func (b *Backends) DrawTextbook(ctx context.Context, s *scene.Scene) (*Drawing, error) {
	return b.draw(ctx, &Drawing{source: s, textbook: true})
}

func (b *Backends) draw(ctx context.Context, d *Drawing) (*Drawing, error) {
	if err := b.begin(ctx, d); err != nil {
		return nil, err
	}
	return d, d.Render(ctx, d.Bounds())
}

// Begin plans a scene and opens the back end that it names, ready for Render.
func (b *Backends) Begin(ctx context.Context, s *scene.Scene) (*Drawing, error) {
	d := &Drawing{source: s}
	return d, b.begin(ctx, d)
}

func (b *Backends) begin(ctx context.Context, d *Drawing) (err error) {
	if timed(&d.Times.Plan, func() { err = d.resolve(1) }); err != nil {
		return err
	}
	// A GL context takes a tenth of a second to open, so planning goes on beside it.
	o := b.open(d.View.Backend)
	if o == nil {
		d.BackendName, d.Device = "reference", "processor (exact and float64, 1 thread)"
		if f := d.View.Figure; f.Supersample > 1 || f.Smooth > 0 {
			return d.source.Blame("backend", errors.New("the reference neither supersamples nor smooths"))
		}
		return nil
	}
	if timed(&d.Times.Plan, func() { err = d.makePlan(ctx) }); err != nil {
		return err
	}
	if timed(&d.Times.Open, func() { <-o.done }); o.err != nil {
		return o.err
	}
	d.use(o)
	return nil
}

// Prepare plans a scene, perhaps at a fraction of its size, for a caller that plays it.
func Prepare(ctx context.Context, s *scene.Scene, shrink int) (*Drawing, error) {
	d := &Drawing{source: s}
	if err := d.resolve(shrink); err != nil {
		return nil, err
	}
	return d, d.makePlan(ctx)
}

func (d *Drawing) resolve(shrink int) (err error) {
	if d.Subject, d.View, err = frame.Open(d.source); err != nil {
		return err
	}
	settled, err := frame.Settle(d.source, d.Subject, &d.View)
	if err != nil {
		return err
	}
	d.Scene, d.Unit, d.Warnings, d.camera = settled.TOML(), 1, d.source.Warnings(), frame.NewCamera(d.Subject, d.View)
	return d.blame(d.layOut(shrink))
}

// blame gives a refusal the place of the setting that it names.
func (d *Drawing) blame(err error) error {
	if refusal, ok := errors.AsType[*plan.Refusal](err); ok {
		return d.source.Blame(refusal.Key, err)
	}
	return err
}

func (d *Drawing) makePlan(ctx context.Context) (err error) {
	if d.View.Style == scene.Ink {
		d.Pen = paint.NewPen(d.View.LineWidth * float64(d.View.Figure.Supersample))
	}
	if err := d.planLayers(ctx); err != nil {
		return err
	}
	var seen bool
	d.Points, seen = d.Plan.Total()
	if !seen {
		d.Warnings = append(d.Warnings, "nothing lies in this window")
	}
	d.warnOfIdleKey()
	d.colourCopies()
	if d.Pen != nil {
		return nil
	}
	d.Unit = d.Plan.PointMass
	return d.toneFromPilot(ctx)
}

// Render draws a rectangle of the picture, over whatever was drawn before. Its pixels
// are the same however the picture is divided.
func (d *Drawing) Render(ctx context.Context, part image.Rectangle) error {
	if pixels := int64(part.Dx()) * int64(part.Dy()); pixels > maxHeld {
		return d.source.Blame("size", fmt.Errorf("that is %d pixels, and the limit is %d where the picture is held in memory", pixels, maxHeld))
	}
	timed(&d.Times.Tone, func() {
		d.Picture.Deep, d.Picture.Paper = d.View.Figure.Bits == 16, d.View.Figure.Background
		d.Picture.Reset(part)
		d.Sheet.On(&d.Picture, part.Intersect(d.Plot), d.Plot.Min)
	})
	draw := d.drawTiles
	if d.Plan == nil {
		draw = d.drawReference
	}
	played, plotted, pieces := d.Played, d.Plotted, d.Pieces
	if err := draw(ctx); err != nil {
		if err := d.replaceBackend(ctx, err); err != nil {
			return err
		}
		d.Played, d.Plotted, d.Pieces = played, plotted, pieces
		return d.Render(ctx, part)
	}
	timed(&d.Times.Tone, d.decorate)
	return nil
}

// Reuse takes the memory of a drawing that is no longer needed, or of none.
func (d *Drawing) Reuse(old *Drawing) {
	if old != nil {
		d.Picture.Pix, d.Sheet.Values, d.scratch, d.pixels = old.Picture.Pix, old.Sheet.Values, old.scratch, old.pixels
	}
}

// Crop draws a rectangle of a bare picture, and makes it a picture of its own window.
func (d *Drawing) Crop(ctx context.Context, part image.Rectangle) error {
	if d.Plan == nil || d.Frame != nil || part.Empty() || !part.In(d.Plot) {
		return fmt.Errorf("%v is not a part of a bare picture of size %v that a kernel draws", part, d.Plot.Size())
	}
	if err := d.Render(ctx, part); err != nil {
		return err
	}
	w := d.View.Window
	along := func(from, to *big.Rat, pixel, pixels int) *big.Rat {
		v := new(big.Rat).Sub(to, from)
		return v.Mul(v, big.NewRat(int64(pixel), int64(pixels))).Add(v, from)
	}
	width, height := d.View.Width, d.View.Height
	d.View.Window = &scene.Window{
		X0: along(w.X0, w.X1, part.Min.X, width), X1: along(w.X0, w.X1, part.Max.X, width),
		Y0: along(w.Y1, w.Y0, part.Max.Y, height), Y1: along(w.Y1, w.Y0, part.Min.Y, height),
	}
	d.Plot, d.Points, d.Scene = part, d.Played, nil
	return nil
}
