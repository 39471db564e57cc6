//go:build cgo

package gl

import (
	"cmp"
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
	driver *driver
	// Backend is "compute" or "vertex".
	Backend string

	colours, lookup texels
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
	c := &glContext{}
	if err := c.start("a window", address); err != nil {
		return nil, err
	}
	s = &Screen{Backend: "compute"}
	create := newCompute
	if backend == "vertex" || backend != "compute" && !c.info.Compute {
		s.Backend, create = "vertex", newVertex
	}
	s.driver, err = newDriver(c, create)
	if err != nil {
		return nil, err
	}
	s.colours, s.lookup = newTexels(coloursUnit, gl.R32UI), newTexels(lookupUnit, gl.RG32UI)
	return s, pendingError("starting")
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
	if from == 0 {
		if err := s.loadLook(look); err != nil {
			return err
		}
	}
	p, err := s.driver.reader(stage)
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

func (s *Screen) loadLook(look Look) error {
	uploadTexels(s.colours, append(look.Colours[:len(look.Colours):len(look.Colours)], 0))
	if look.Pen != nil {
		uploadTexels(s.lookup, look.Pen.Dabs())
		return nil
	}
	if look.Tone == nil {
		_, err := s.driver.reader(levelsStage)
		if err = cmp.Or(err, s.levels.resize(pictureUnit, gl.R32UI, look.Size)); err != nil {
			return err
		}
		drawQuad()
		s.levelTexels = resized(s.levelTexels, look.Size.X*look.Size.Y)
		readSurface(&s.levels, image.Rectangle{Max: look.Size}, s.levelTexels)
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
