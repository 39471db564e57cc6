//go:build cgo

package live

import (
	"context"
	"image"
	"image/color"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint"
)

// A Medium is a device, and a way to paint its accumulator into a screen's hidden layer.
type Medium interface {
	device.Device
	// paint is called by the goroutine that splats, and then deliver on the screen's thread.
	paint(ctx context.Context, p picture) error
	deliver(screen *gl.Screen) error
}

// A picture is a drawing that has been splatted.
type picture struct {
	*engine.Drawing
	// coarse is set if it was planned smaller than the plot, and thinned if it lacks some points.
	coarse, thinned bool
}

// tone is nil if it must be fitted to the counts.
func (p picture) tone() *paint.Tone {
	if p.thinned {
		return nil
	}
	return p.Tone
}

// OnEasel is the medium that paints in shaders.
func OnEasel(e *gl.Easel) Medium { return easel{e} }

type easel struct{ *gl.Easel }

func (e easel) paint(ctx context.Context, p picture) error {
	look := gl.Look{Size: p.Plot.Size(), Pen: p.Pen, Draft: p.coarse, Colours: p.Colours, Tone: p.tone(), Grade: p.Grade()}
	if p.Sheet.RowColours != nil {
		look.Colours, look.ByRow = p.Sheet.RowColours, true
	}
	return e.Paint(ctx, look)
}

func (easel) deliver(*gl.Screen) error { return nil }

// OnHost is the medium that paints on the processor, and uploads the picture.
func OnHost(d device.Device) Medium {
	return &host{Device: d, raster: paint.Raster{Paper: color.RGBA{255, 255, 255, 255}}}
}

type host struct {
	device.Device
	raster paint.Raster
	sheet  paint.Sheet
}

func (h *host) paint(_ context.Context, p picture) error {
	acc, err := h.Finish()
	if err != nil {
		return err
	}
	if p.Pen != nil && p.coarse {
		sketch(&h.raster, p.Drawing, acc.Words)
		return nil
	}
	plot := image.Rectangle{Max: p.Plot.Size()}
	h.raster.Reset(plot)
	h.sheet.RowColours = p.Sheet.RowColours
	h.sheet.On(&h.raster, plot, image.Point{})
	if p.Pen != nil {
		p.Pen.Draw(&h.sheet, plot, acc.Words, p.Colours)
		return nil
	}
	paint.Collect(&h.sheet, plot, &acc)
	tone := p.tone()
	if tone == nil {
		var histogram paint.Histogram
		histogram.Add(&h.sheet)
		tone = paint.NewTone(&histogram, 1, p.Grade())
	}
	tone.Apply(&h.sheet, plot)
	return nil
}

func (h *host) deliver(screen *gl.Screen) error { return screen.Upload(&h.raster) }
