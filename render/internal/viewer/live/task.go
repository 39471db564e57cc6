//go:build cgo

package live

import (
	"context"
	"image"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

type kind int

const (
	// A draft is as small and as thin as it must be for a frame to wait for it.
	draft kind = iota
	// A pass is at full size. The last has every point, and is the picture that frond render draws.
	pass
	highlight
)

// A task is one picture to plan, splat and paint.
type task struct {
	kind    kind
	version int
	name    string // of a highlight
	scene   *scene.Scene
	shrink  int
	// points is about the most that a draft, or a pass of density, may play.
	points float64
	// drawing is planned by the task, unless it is given.
	drawing *engine.Drawing

	began  time.Time
	cancel context.CancelFunc
	done   chan struct{}

	// The rest may be read once done is closed. A refusal is the scene's, and a fault the device's.
	refusal, fault error
	cancelled      bool
	// share is how much of the plan was played.
	share float64
	cost  cost
}

// start runs the task on another goroutine, and calls wake when it has ended.
func (t *task) start(m Medium, wake func()) {
	ctx, cancel := context.WithCancel(context.Background())
	t.began, t.cancel, t.done = time.Now(), cancel, make(chan struct{})
	go func() {
		defer cancel()
		if t.drawing == nil {
			t.drawing, t.refusal = engine.Prepare(ctx, t.scene, t.shrink)
		}
		t.cost.planning = time.Since(t.began)
		if t.refusal == nil {
			t.fault = t.draw(ctx, m)
		}
		if ctx.Err() != nil {
			t.cancelled, t.fault = true, nil
		}
		close(t.done)
		wake()
	}()
}

// wait reports whether the task ends by a deadline.
func (t *task) wait(deadline time.Time) bool {
	select {
	case <-t.done:
		return true
	case <-time.After(time.Until(deadline)):
	}
	// The deadline may have passed already, and then select chooses at random.
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

func (t *task) draw(ctx context.Context, m Medium) error {
	d, began := t.drawing, time.Now()
	t.share = t.chooseShare()
	plan := d.Plan
	if t.share < 1 {
		plan = plan.Thinned(t.share)
	}
	canvas := d.Canvas(image.Rectangle{Max: d.Plot.Size()})
	if err := m.Begin(canvas); err != nil {
		return err
	}
	if _, err := plan.Draw(ctx, m, canvas); err != nil {
		return err
	}
	t.cost.splatting = time.Since(began)
	err := m.paint(ctx, picture{Drawing: d, coarse: t.shrink > 1, thinned: t.share < 1})
	t.cost.painting = time.Since(began) - t.cost.splatting
	t.cost.points, t.cost.ink = t.share*float64(d.Points), d.Pen != nil
	t.cost.pixels = d.Plot.Dx() * d.Plot.Dy()
	return err
}

// chooseShare thins ink only as a last resort, since it then has holes.
func (t *task) chooseShare() float64 {
	ink := t.drawing.Pen != nil
	if t.kind == highlight || ink && (t.kind == pass || t.shrink < coarsest) {
		return 1
	}
	return min(1, t.points/max(float64(t.drawing.Points), 1))
}
