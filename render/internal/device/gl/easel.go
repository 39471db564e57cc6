//go:build cgo

package gl

import (
	"context"
	"image"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/paint"
)

const (
	// easelDispatchTime is short enough for frames to be presented between dispatches.
	easelDispatchTime = 10 * time.Millisecond
	// penRows is how many rows of ink are painted between chances to cancel.
	penRows = 64
)

// An Easel is a device whose accumulator is painted into a Screen's hidden layer, without leaving
// the device. It has a thread and a context of its own, so that nothing it does holds up the window.
type Easel struct {
	*driver
	layer           *surface
	colours, lookup texels
	levels          surface
	levelWords      []uint32
}

// OpenEasel opens the back end "compute" or "vertex". On the easel's thread, makeCurrent must take
// up a context that shares its objects with the screen's, and release must let go of it.
func (s *Screen) OpenEasel(backend string, makeCurrent, release func()) (*Easel, error) {
	create := newCompute
	if backend == "vertex" {
		create = newVertex
	}
	d, err := openDriver(create, func() (string, func(), error) {
		makeCurrent()
		return "a window", release, nil
	})
	if err != nil {
		return nil, err
	}
	d.dispatchTime = easelDispatchTime
	e := &Easel{driver: d, layer: &s.layers[hidden]}
	return e, e.do("starting", func() error {
		e.colours, e.lookup = newTexels(coloursUnit, gl.R32UI), newTexels(lookupUnit, gl.RG32UI)
		return nil
	})
}

// A Look says how to paint the accumulator.
type Look struct {
	Size image.Point // of the plot
	Pen  *paint.Pen  // nil for density
	// Draft paints ink with a texel for each cell.
	Draft bool
	// Colours has one for each rank or, with ByRow, each row.
	Colours []uint32
	ByRow   bool
	// Tone is that of density. If it is nil, it is fitted to the counts with Grade.
	Tone  *paint.Tone
	Grade paint.Grade
}

// Paint paints the hidden layer, and waits until the screen can read it.
func (e *Easel) Paint(ctx context.Context, look Look) error {
	size, stage, rows := look.Size, toneStage, look.Size.Y
	switch {
	case look.Pen != nil && look.Draft:
		size = size.Mul(device.CellsPerPixel)
		stage, rows = draftStage, size.Y
	case look.Pen != nil:
		stage, rows = penStage, penRows
	}
	return e.do("painting", func() error {
		if err := e.loadLook(look); err != nil {
			return err
		}
		p, err := e.reader(stage)
		if err != nil {
			return err
		}
		if err := e.layer.resize(pictureUnit, pictureFormat, size); err != nil {
			return err
		}
		p.setBool("byRow", look.ByRow)
		p.setBool("byLevel", look.Grade.Plain)
		if look.Pen != nil {
			p.setInt("reach", look.Pen.Reach)
			p.setUint("opacity", int(look.Pen.Strength()))
			p.setUint("relief", int(look.Pen.Relief))
		}
		for top := 0; top < size.Y && ctx.Err() == nil; top += rows {
			setViewport(image.Rect(0, top, size.X, min(top+rows, size.Y)))
			drawQuad()
			gl.Finish()
		}
		return ctx.Err()
	})
}

func (e *Easel) loadLook(look Look) error {
	// A buffer may not be empty.
	uploadTexels(e.colours, append(look.Colours[:len(look.Colours):len(look.Colours)], 0))
	if look.Pen != nil {
		uploadTexels(e.lookup, look.Pen.Dabs())
		return nil
	}
	if look.Tone == nil {
		histogram, err := e.histogram(look.Size)
		if err != nil {
			return err
		}
		look.Tone = paint.NewTone(histogram, 1, look.Grade)
	}
	uploadTexels(e.lookup, look.Tone.Shades[:])
	return nil
}

// histogram reads back each pixel's level.
func (e *Easel) histogram(size image.Point) (*paint.Histogram, error) {
	if _, err := e.reader(levelsStage); err != nil {
		return nil, err
	}
	if err := e.levels.resize(pictureUnit, gl.R32UI, size); err != nil {
		return nil, err
	}
	drawQuad()
	e.levelWords = resized(e.levelWords, size.X*size.Y)
	readSurface(&e.levels, image.Rectangle{Max: size}, e.levelWords)
	var histogram paint.Histogram
	for _, level := range e.levelWords {
		if level != 0 {
			histogram[level%paint.Levels]++
		}
	}
	return &histogram, nil
}
