//go:build cgo && !egl

package window

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/viewer/explore"
	"github.com/frondlab/frond/render/scene"
)

// A gesture gives the editor one frame's input.
type gesture func(e *explore.Editor, frame int)

func rehearsal(options Options) (g gesture, err error) {
	// stroke drags round a loop, lifting the button after each turn.
	stroke := func(radius float64, start func(e *explore.Editor) (x, y float64)) gesture {
		const turn = 50
		var x, y float64
		return func(e *explore.Editor, frame int) {
			if frame%turn == 0 {
				e.Release()
				x, y = start(e)
				e.Move(x, y)
				e.Press()
			}
			sin, cos := math.Sincos(2 * math.Pi * float64(frame%turn+1) / turn)
			e.Move(x+radius*(1-cos), y+40*sin)
		}
	}
	switch options.Rehearse {
	case "":
	case "pan", "orbit":
		g = stroke(60, func(e *explore.Editor) (x, y float64) { return float64(e.Plot.Min.X + 20), float64(e.Plot.Min.Y + 20) })
	case "drag":
		g = stroke(1, func(e *explore.Editor) (x, y float64) {
			if dots := e.Dots(); len(dots) > 0 {
				x, y = dots[len(dots)/2].X, dots[len(dots)/2].Y
			}
			return x + float64(e.Plot.Min.X), y + float64(e.Plot.Min.Y)
		})
	case "zoom":
		g = func(e *explore.Editor, frame int) {
			middle := e.Plot.Min.Add(e.Plot.Max).Div(2)
			e.Move(float64(middle.X), float64(middle.Y))
			e.Wheel(0.25*float64(1-frame/50%2*2), explore.Modifiers{})
		}
	default:
		err = &scene.Error{Place: "--rehearse", Err: fmt.Errorf("expected pan, orbit, zoom or drag, but found %q", options.Rehearse)}
	}
	return g, err
}

// rehearse times the frames of a gesture, and then requires the finished picture to
// be the one that frond render draws.
func (v *viewer) rehearse(ctx context.Context, g gesture, frames int) (Report, error) {
	if err := v.finish(ctx); err != nil {
		return Report{}, err
	}
	v.clock = clock{first: v.clock.first, overhead: v.clock.overhead}
	for frame := 0; frame < frames && ctx.Err() == nil; frame++ {
		began := time.Now()
		g(v.editor, frame)
		v.dirty = true
		if _, err := v.frame(began); err != nil {
			return Report{}, err
		}
	}
	report := v.report()
	v.editor.Release()
	v.editor.Leave()
	if err := v.finish(ctx); err != nil {
		return report, err
	}
	return report, v.compareWithRender(ctx)
}

func (v *viewer) finish(ctx context.Context) error {
	for ctx.Err() == nil {
		wait, err := v.frame(time.Now())
		if err != nil || v.painter.Finished == v.editor.Version {
			return err
		}
		if wait != 0 {
			glfw.WaitEventsTimeout(0.1)
		}
	}
	return ctx.Err()
}

func (v *viewer) compareWithRender(ctx context.Context) error {
	if v.painter.Whole == nil {
		return errors.New(v.painter.Notice)
	}
	e, s, corner, tolerance := v.editor, v.editor.Shown(), image.Point{}, 2
	flags := [][2]string{{"backend", v.backend}}
	if e.Space() {
		// The box of a picture in space is drawn otherwise here, so that is left out.
		v.overlay.boxless, corner, tolerance = true, e.Plot.Min, 3
		flags = append(flags, [2]string{"bare", "true"}, [2]string{"size", fmt.Sprintf("%dx%d", e.Plot.Dx(), e.Plot.Dy())},
			[2]string{"line-width", fmt.Sprint(v.painter.Shown.View.LineWidth)})
	}
	for _, flag := range flags {
		if err := s.Set(flag[0], flag[1]); err != nil {
			return err
		}
	}
	picture, err := render.Draw(ctx, s)
	if err != nil {
		return err
	}
	if err := errors.Join(v.screen.BeginFrame(e.Size, false), v.drawPicture()); err != nil {
		return err
	}
	shown, err := v.screen.ReadFrame()
	if err != nil {
		return err
	}
	want := picture.Image().(*image.RGBA)
	for i, level := range want.Pix {
		x, y := i/4%want.Rect.Dx(), i/4/want.Rect.Dx()
		// Blending a data point's edge may round the other way.
		off := int(shown.Pix[shown.PixOffset(x+corner.X, y+corner.Y)+i%4]) - int(level)
		if i%4 < 3 && max(off, -off) > tolerance {
			return fmt.Errorf("the finished frame differs from frond render's picture at pixel (%d, %d), by %d levels", x, y, off)
		}
	}
	return nil
}
