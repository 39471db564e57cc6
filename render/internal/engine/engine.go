// Package engine takes a scene to a picture. Package render is its public face,
// and package verify looks inside what it made.
package engine

import (
	"context"
	"errors"
	"image"
	"math/big"
	"time"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/kernel"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// A Drawing is a picture and how it was made.
type Drawing struct {
	System *ifs.System
	View   scene.View // with nothing left to choose but Points
	Scene  []byte     // repeats the picture
	Image  *image.RGBA
	Sheet  paint.Sheet
	// Unit is what a value of 1 in Sheet stands for: full coverage, or a mass.
	Unit float64

	BackendName, Device string
	Backend             kernel.Backend // nil for the reference
	Plan                *plan.Plan     // likewise
	Pen                 *paint.Pen     // nil for density
	// Colours has one for each copy. It is nil for density that needs only counts.
	Colours []uint32
	// Points were played, and Plotted of them counted in a picture of density.
	Points, Plotted uint64
	Warnings        []string
	Times           Times

	frame    *axes.Frame
	textbook bool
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
func (d *Drawing) Window() [4]*big.Rat { return Edges(d.View.Window) }

// Edges lists a window as x0, x1, y0, y1.
func Edges(w *scene.Window) [4]*big.Rat { return [4]*big.Rat{w.X0, w.X1, w.Y0, w.Y1} }

// Draw draws a scene on the back end that it names.
func (b *Backends) Draw(ctx context.Context, s *scene.Scene) (*Drawing, error) {
	return b.draw(ctx, s, false)
}

// DrawTextbook draws by one plain chaos game for each word.
func (b *Backends) DrawTextbook(ctx context.Context, s *scene.Scene) (*Drawing, error) {
	return b.draw(ctx, s, true)
}

func (b *Backends) draw(ctx context.Context, s *scene.Scene, textbook bool) (*Drawing, error) {
	d := &Drawing{Unit: 1, textbook: textbook}
	var err error
	if timed(&d.Times.Plan, func() { d.System, d.View, err = s.Resolve() }); err != nil {
		return nil, err
	}
	// A GL context takes a tenth of a second to open, so planning goes on beside it.
	opening := b.begin(d.View.Backend)
	if timed(&d.Times.Tone, func() { err = d.layOut(s) }); err != nil {
		return nil, err
	}
	if opening == nil {
		d.BackendName, d.Device = "reference", "processor (exact and float64, 1 thread)"
		err = d.drawReference(ctx)
	} else {
		err = d.drawPlanned(ctx, opening)
	}
	if refusal, ok := errors.AsType[*plan.Refusal](err); ok {
		err = s.Blame(refusal.Key, err)
	}
	if err != nil {
		return nil, err
	}
	timed(&d.Times.Tone, d.decorate)
	return d, nil
}

func (d *Drawing) drawPlanned(ctx context.Context, o *opening) (err error) {
	if timed(&d.Times.Plan, func() { err = d.makePlan(ctx) }); err != nil {
		return err
	}
	timed(&d.Times.Open, func() { <-o.done })
	if o.err != nil {
		return o.err
	}
	d.BackendName, d.Backend, d.Device = o.name, o.backend, o.backend.Device()
	if d.Pen != nil {
		return d.drawInk(ctx)
	}
	return d.drawDensity(ctx)
}

// Prepare plans a picture whose scene gives its window and size, for a caller that
// plays it. It has no pixels, and may be planned at a fraction of its size.
func Prepare(ctx context.Context, s *scene.Scene, shrink int) (d *Drawing, err error) {
	d = &Drawing{}
	if d.System, d.View, err = s.Resolve(); err != nil {
		return nil, err
	}
	if err = d.place(shrink); err == nil {
		err = d.makePlan(ctx)
	}
	return d, err
}

func (d *Drawing) makePlan(ctx context.Context) (err error) {
	request := plan.Request{
		System: d.System, Window: d.Window(), Size: d.Sheet.Size, Depth: d.View.Depth, Address: d.View.Address,
		Points: d.View.Points, Seed: d.View.Seed, Ink: d.View.Style == scene.Ink, Textbook: d.textbook,
	}
	if request.Ink {
		d.Pen = paint.NewPen(d.View.LineWidth)
		request.Apron = d.Pen.Reach
	}
	if d.Plan, err = plan.New(ctx, request); err != nil {
		return err
	}
	d.Points, d.Warnings = d.Plan.Points+d.Plan.Marks, d.Plan.Warnings
	if len(d.Plan.Pieces)+len(d.Plan.Strokes) == 0 {
		d.Warnings = append(d.Warnings, "nothing lies in this window")
	}
	if request.Ink || d.View.Color == scene.ByAddress || d.View.Color == scene.ByMap {
		d.Colours = make([]uint32, len(d.Plan.Copies))
		for i, c := range d.Plan.Copies {
			d.Colours[i] = d.colour(c.Branch.Word(), c.Map)
		}
	}
	return nil
}

// colour is that of the copy w⁻¹_θ(w_n(G)).
func (d *Drawing) colour(theta ifs.Word, n int) uint32 {
	switch d.View.Color {
	case scene.ByAddress:
		return paint.OfWord(theta)
	case scene.ByMap:
		return paint.OfMap(n)
	default:
		return paint.Black
	}
}

// decorate adds the axes and the data points.
func (d *Drawing) decorate() {
	if d.frame == nil {
		return
	}
	d.frame.Draw(d.Image)
	for _, dot := range Dots(d.System, d.View, d.Sheet.Size) {
		dot.Draw(d.Sheet.Image)
	}
}

// Dots marks the data points of a function on a plot of this size.
func Dots(system *ifs.System, view scene.View, plot image.Point) []axes.Dot {
	radius := max(0.19*float64(axes.Em(image.Pt(view.Width, view.Height))), 1.2*LineWidth(view))
	return axes.Dots(plot, Edges(view.Window), system.Knots(), radius)
}
