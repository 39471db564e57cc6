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

// rehearsal returns the gesture that the options ask for, or nil if they ask for none.
func rehearsal(options Options) (gesture, error) {
	switch options.Rehearse {
	case "":
		return nil, nil //nolint:nilnil // To rehearse nothing is no error.
	case "pan", "orbit":
		return dragInLoops(60, nearCorner), nil
	case "drag":
		return dragInLoops(1, onMiddleDot), nil
	case "zoom":
		return zoomInAndOut, nil
	}
	return nil, &scene.Error{Place: "`rehearse`", Err: fmt.Errorf("expected pan, orbit, zoom or drag, but found %q", options.Rehearse)}
}

// roundFrames is how many frames a loop of a drag takes, or a zoom in one direction.
const roundFrames = 50

// dragInLoops drags round an ellipse of a half width, lifting the button after each round.
func dragInLoops(halfWidth float64, start func(e *explore.Editor) (x, y float64)) gesture {
	const halfHeight = 40
	var x, y float64
	return func(e *explore.Editor, frame int) {
		if frame%roundFrames == 0 {
			e.Release()
			x, y = start(e)
			e.Move(x, y)
			e.Press()
		}
		sin, cos := math.Sincos(2 * math.Pi * float64(frame%roundFrames+1) / roundFrames)
		e.Move(x+halfWidth*(1-cos), y+halfHeight*sin)
	}
}

func nearCorner(e *explore.Editor) (x, y float64) {
	return float64(e.Plot.Min.X + 20), float64(e.Plot.Min.Y + 20)
}

// onMiddleDot is the place of the middle data point, or the plot's corner if there are none.
func onMiddleDot(e *explore.Editor) (x, y float64) {
	if dots := e.Dots(); len(dots) > 0 {
		x, y = dots[len(dots)/2].X, dots[len(dots)/2].Y
	}
	return x + float64(e.Plot.Min.X), y + float64(e.Plot.Min.Y)
}

func zoomInAndOut(e *explore.Editor, frame int) {
	middle := middleOf(e.Plot)
	e.Move(float64(middle.X), float64(middle.Y))
	notches := 0.25
	if frame/roundFrames%2 == 1 {
		notches = -notches
	}
	e.Wheel(notches, explore.Modifiers{})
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
		if _, err := v.step(began); err != nil {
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

// finish draws frames until the picture of the present view is whole.
func (v *viewer) finish(ctx context.Context) error {
	for ctx.Err() == nil {
		wait, err := v.step(time.Now())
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
	e := v.editor
	s := e.Shown()
	flags := [][2]string{{"backend", v.backend}}
	var corner image.Point
	tolerance := 2 // blending a data point's edge may round the other way
	if e.Space() {
		// The viewer draws the axis box with GL's lines, so only the bare plot is compared.
		v.overlay.boxless = true
		corner = e.Plot.Min
		tolerance = 3
		flags = append(flags,
			[2]string{"bare", "true"},
			[2]string{"size", fmt.Sprintf("%dx%d", e.Plot.Dx(), e.Plot.Dy())},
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
	return compare(shown, corner, picture.Image().(*image.RGBA), tolerance)
}

// compare looks for a picture in the screen's image, with its corner at a point. It ignores alpha.
func compare(shown *image.RGBA, corner image.Point, want *image.RGBA, tolerance int) error {
	for y := range want.Rect.Dy() {
		for x := range want.Rect.Dx() {
			got := shown.Pix[shown.PixOffset(corner.X+x, corner.Y+y):]
			for channel, level := range want.Pix[want.PixOffset(x, y):][:3] {
				off := int(got[channel]) - int(level)
				if max(off, -off) > tolerance {
					return fmt.Errorf("the finished frame differs from frond render's picture at pixel (%d, %d), by %d levels", x, y, off)
				}
			}
		}
	}
	return nil
}
