//go:build cgo

package gl

import (
	"cmp"
	"context"
	"image"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/paint"
)

// A Screen draws in a window's context. Points go to an accumulator, from there
// to a layer, and from there to the window, all on the device. Only the thread on
// which the context is current may use it.
type Screen struct {
	context glContext
	// Backend is "compute" or "vertex".
	Backend     string
	accumulator accumulator
	work        *device.Work
	ink         bool

	colours, lookup texels
	bare            uint32
	levels          surface
	levelTexels     []uint32
	layers          [3]surface
	display
}

// A Layer is a painted picture.
type Layer int

// The layers.
const (
	Main Layer = iota
	Highlight
	Hidden
)

// Adopt takes over the current context. Unless the back end is named, it is compute
// where there are compute shaders.
func Adopt(address func(name string) unsafe.Pointer, backend string) (s *Screen, err error) {
	s = &Screen{Backend: "compute"}
	if err := s.context.start("a window", address); err != nil {
		return nil, err
	}
	create := newCompute
	if backend == "vertex" || backend != "compute" && !s.context.info.Compute {
		s.Backend, create = "vertex", newVertex
	}
	if s.accumulator, err = create(&s.context); err != nil {
		return nil, err
	}
	s.colours, s.lookup = newTexels(coloursUnit, gl.R32UI), newTexels(lookupUnit, gl.RG32UI)
	gl.GenVertexArrays(1, &s.bare)
	return s, pendingError("starting")
}

// Device names the driver.
func (s *Screen) Device() string { return s.context.Device() }

// Clear readies a blank accumulator for the work, but plays none of it.
func (s *Screen) Clear(w *device.Work, ink bool) error {
	s.work, s.ink = w, ink
	return s.accumulator.clear(w, ink)
}

// Play adds a part of the work that Clear was given, or of what is over it, and waits for it.
func (s *Screen) Play(part *device.Work) error {
	return cmp.Or(s.accumulator.add(context.Background(), part, s.ink, &device.Accumulator{}), pendingError("playing"))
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

// Paint paints a layer's rows between two shares of its height, and waits for them.
// The first call for a picture must begin at 0.
func (s *Screen) Paint(layer Layer, look Look, from, to float64) error {
	size, stage := look.Size, penStage
	switch {
	case look.Pen == nil:
		stage = toneStage
	case look.Draft:
		size, stage = size.Mul(device.CellsPerPixel), draftStage
	}
	gl.Disable(gl.BLEND)
	gl.BindVertexArray(s.bare)
	if from == 0 {
		if err := s.loadLook(look); err != nil {
			return err
		}
	}
	p, err := s.reader(stage)
	if err = cmp.Or(err, s.layers[layer].resize(pictureUnit, gl.RGBA8, size)); err != nil {
		return err
	}
	p.setBool("byRow", look.ByRow)
	p.setBool("byLevel", look.Grade.Plain)
	if look.Pen != nil {
		gl.Uniform1i(p.uniform("reach"), int32(look.Pen.Reach))
		gl.Uniform1ui(p.uniform("opacity"), look.Pen.Strength())
		gl.Uniform1ui(p.uniform("relief"), uint32(look.Pen.Relief))
	}
	top, bottom := int32(from*float64(size.Y)), int32(to*float64(size.Y))
	gl.Viewport(0, top, int32(size.X), bottom-top)
	drawQuad()
	gl.Finish()
	return pendingError("painting")
}

// Swap exchanges the layers, so that one can be painted out of sight.
func (s *Screen) Swap(a, b Layer) { s.layers[a], s.layers[b] = s.layers[b], s.layers[a] }

// reader makes current a stage that reads the accumulator.
func (s *Screen) reader(stage stage) (program, error) {
	p, err := s.context.prepare(plain(stage), s.work.Game, s.work.Tile)
	if err == nil {
		p.setBool("inBuffer", s.accumulator.expose())
		gl.Uniform1i(p.uniform("channels"), int32(s.work.Channels()))
	}
	return p, err
}

func (s *Screen) loadLook(look Look) error {
	uploadTexels(s.colours, append(look.Colours[:len(look.Colours):len(look.Colours)], 0))
	if look.Pen != nil {
		uploadTexels(s.lookup, look.Pen.Dabs())
		return nil
	}
	if look.Tone == nil {
		_, err := s.reader(levelsStage)
		if err = cmp.Or(err, s.levels.resize(pictureUnit, gl.R32UI, look.Size)); err != nil {
			return err
		}
		drawQuad()
		s.levelTexels = readSurface(&s.levels, gl.RED_INTEGER, gl.UNSIGNED_INT, s.levelTexels)
		var histogram paint.Histogram
		for _, level := range s.levelTexels {
			histogram[level%paint.Levels]++
		}
		histogram[0] = 0
		look.Tone = paint.NewTone(&histogram, 1, look.Grade)
	}
	uploadTexels(s.lookup, look.Tone.Shades[:])
	return nil
}
