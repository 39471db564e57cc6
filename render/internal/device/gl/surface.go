//go:build cgo

package gl

import (
	"fmt"
	"image"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// A surface is a texture that can be drawn into. The zero value has no size.
type surface struct {
	texture, framebuffer uint32
	size                 image.Point
	format               int32
}

// pictureFormat has no size, and so lets a driver keep the channels in the window's own order.
const pictureFormat = gl.RGBA

// A layout is how the host reads or writes the texels of a format.
type layout struct{ channels, kind uint32 }

var layouts = map[int32]layout{
	gl.R32F:    {gl.RED, gl.FLOAT},
	gl.RGBA32F: {gl.RGBA, gl.FLOAT},
	gl.R32UI:   {gl.RED_INTEGER, gl.UNSIGNED_INT},

	pictureFormat: {gl.BGRA, gl.UNSIGNED_BYTE},
}

// resize leaves the surface bound to the unit and aimed at, with any content.
func (s *surface) resize(unit uint32, format int32, size image.Point) error {
	if s.texture == 0 {
		gl.GenTextures(1, &s.texture)
		gl.GenFramebuffers(1, &s.framebuffer)
	}
	s.bind(unit)
	if size == s.size && format == s.format {
		s.aim()
		return nil
	}
	gl.TexImage2D(gl.TEXTURE_2D, 0, format, int32(size.X), int32(size.Y), 0, layouts[format].channels, layouts[format].kind, nil)
	setFilter(gl.NEAREST)
	s.size, s.format = size, format
	s.aim()
	gl.FramebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, s.texture, 0)
	err := pendingError("making a texture")
	if status := gl.CheckFramebufferStatus(gl.FRAMEBUFFER); err == nil && status != gl.FRAMEBUFFER_COMPLETE {
		err = fmt.Errorf("the OpenGL driver cannot draw into a %dx%d texture (status %#x)", size.X, size.Y, status)
	}
	if err != nil {
		s.size = image.Point{}
	}
	return err
}

// setFilter applies to the texture that was bound last.
func setFilter(filter int32) {
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
}

func (s *surface) bind(unit uint32) {
	gl.ActiveTexture(gl.TEXTURE0 + unit)
	gl.BindTexture(gl.TEXTURE_2D, s.texture)
}

// aim sends what is drawn to the whole surface.
func (s *surface) aim() {
	gl.BindFramebuffer(gl.FRAMEBUFFER, s.framebuffer)
	setViewport(image.Rectangle{Max: s.size})
}

func setViewport(box image.Rectangle) {
	gl.Viewport(int32(box.Min.X), int32(box.Min.Y), int32(box.Dx()), int32(box.Dy()))
}

func (s *surface) clear(blank float32) {
	s.aim()
	colour := [4]float32{blank, blank, blank, blank}
	gl.ClearBufferfv(gl.COLOR, 0, &colour[0])
}

// readSurface fills texels with the bits of part of a surface, by rows.
func readSurface[T float32 | uint32](s *surface, box image.Rectangle, texels []T) {
	s.aim()
	l := layouts[s.format]
	gl.ReadPixels(int32(box.Min.X), int32(box.Min.Y), int32(box.Dx()), int32(box.Dy()), l.channels, l.kind, unsafe.Pointer(&texels[0]))
}

// drawQuad fills the viewport, for a program that begins with shaders/quad.vert.
func drawQuad() { gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4) }
