// Package engine runs the stages that take a scene to a picture: it composes the picture, plans
// it, has a device play it tile by tile, and paints the result. Package render is its public
// face, and package verify looks inside what it made.
package engine

import (
	"context"
	"errors"
	"time"

	"github.com/frondlab/frond/render/scene"
)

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
	timed(&d.Times.Plan, func() { err = d.compose(1) })
	if err != nil {
		return err
	}
	if d.View.Backend == "reference" {
		return d.useReference()
	}
	// A GL context takes a tenth of a second to open, so planning goes on beside it.
	o := b.open(d.View.Backend)
	timed(&d.Times.Plan, func() { err = d.makePlan(ctx) })
	if err != nil {
		return err
	}
	timed(&d.Times.Open, func() { <-o.done })
	if o.err != nil {
		return o.err
	}
	d.use(o)
	return nil
}

func (d *Drawing) useReference() error {
	d.BackendName = "reference"
	d.DeviceName = "processor (exact and float64, 1 thread)"
	if f := d.View.Figure; f.Supersample > 1 || f.Smooth > 0 {
		return d.source.Blame("backend", errors.New("the reference neither supersamples nor smooths"))
	}
	return nil
}

// Prepare plans a scene for a caller that has its own device. The plot is shrink times smaller
// than the scene asks.
func Prepare(ctx context.Context, s *scene.Scene, shrink int) (*Drawing, error) {
	d := &Drawing{source: s}
	if err := d.compose(shrink); err != nil {
		return nil, err
	}
	return d, d.makePlan(ctx)
}

// timed adds the time that f takes to total.
func timed(total *time.Duration, f func()) {
	began := time.Now()
	f()
	*total += time.Since(began)
}
