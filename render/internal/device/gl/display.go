//go:build cgo

package gl

import (
	"image"
	"image/color"
	"math"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// display is the state of the frame that is being put together. Places are in
// pixels from the window's top left corner.
type display struct {
	size    image.Point
	program program
	sprites surface
}

// BeginFrame begins a frame. With dark set, the lightness of all that is drawn in it is
// turned over.
func (s *Screen) BeginFrame(size image.Point, dark bool) (err error) {
	if err := s.sprites.resize(pictureUnit, gl.RGBA8, size); err != nil {
		return err
	}
	if s.program, err = s.driver.use(variant{stage: showStage}); err != nil {
		return err
	}
	s.size = size
	gl.BindFramebuffer(gl.FRAMEBUFFER, 0)
	gl.BlendEquation(gl.FUNC_ADD)
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	gl.Uniform1i(s.program.uniform("screenHeight"), int32(size.Y))
	s.program.setBool("dark", dark)
	return pendingError("beginning a frame")
}

func (s *Screen) fill(box image.Rectangle, blend bool) {
	if box = box.Intersect(image.Rectangle{Max: s.size}); box.Empty() {
		return
	}
	gl.Disable(gl.BLEND)
	if blend {
		gl.Enable(gl.BLEND)
	}
	gl.Viewport(int32(box.Min.X), int32(s.size.Y-box.Max.Y), int32(box.Dx()), int32(box.Dy()))
	drawQuad()
}

// showSurface stretches a surface over a rectangle: left, top, right, bottom.
func (s *Screen) showSurface(from *surface, over [4]float64, fade float32, cutOut bool) {
	from.bind(pictureUnit)
	width, height := over[2]-over[0], over[3]-over[1]
	if math.Abs(width-float64(from.size.X))+math.Abs(height-float64(from.size.Y)) < 2.5 {
		setFilter(gl.NEAREST)
	} else {
		setFilter(gl.LINEAR)
	}
	gl.Uniform4f(s.program.uniform("view"), float32(1/width), float32(1/height), float32(-over[0]/width), float32(-over[1]/height))
	gl.Uniform1f(s.program.uniform("radius"), 0)
	gl.Uniform1f(s.program.uniform("fade"), fade)
	s.program.setBool("cutOut", cutOut)
}

// Show fills the plot with a layer, stretched over a rectangle (left, top, right,
// bottom) and white beyond it, and faded by a share. With cutOut set, its
// white lets through what is there.
func (s *Screen) Show(layer Layer, plot image.Rectangle, over [4]float64, fade float32, cutOut bool) {
	s.showSurface(&s.layers[layer], over, fade, cutOut)
	s.fill(plot, cutOut)
}

// Blit draws part of an opaque image at its own coordinates.
func (s *Screen) Blit(sprite *image.RGBA, box image.Rectangle) {
	if box = box.Intersect(sprite.Rect).Intersect(image.Rectangle{Max: s.size}); box.Empty() {
		return
	}
	s.showSurface(&s.sprites, [4]float64{0, 0, float64(s.size.X), float64(s.size.Y)}, 0, false)
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(sprite.Stride/4))
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, int32(box.Min.X), int32(box.Min.Y), int32(box.Dx()), int32(box.Dy()),
		gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&sprite.Pix[sprite.PixOffset(box.Min.X, box.Min.Y)]))
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, 0)
	s.fill(box, false)
}

// Line draws a line with round ends (x0, y0, x1, y1), or a dot, within a rectangle.
func (s *Screen) Line(within image.Rectangle, ends [4]float64, radius float64, tint color.RGBA) {
	gl.Uniform4f(s.program.uniform("ends"), float32(ends[0]), float32(ends[1]), float32(ends[2]), float32(ends[3]))
	gl.Uniform1f(s.program.uniform("radius"), float32(radius))
	gl.Uniform4f(s.program.uniform("tint"), float32(tint.R)/255, float32(tint.G)/255, float32(tint.B)/255, float32(tint.A)/255)
	s.fill(image.Rect(int(ends[0]), int(ends[1]), int(ends[2]), int(ends[3])).Inset(-int(radius)-2).Intersect(within), true)
}

// ReadFrame returns the frame as it stands.
func (s *Screen) ReadFrame() (*image.RGBA, error) {
	frame := image.NewRGBA(image.Rectangle{Max: s.size})
	for y := range s.size.Y {
		gl.ReadPixels(0, int32(s.size.Y-1-y), int32(s.size.X), 1, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&frame.Pix[y*frame.Stride]))
	}
	return frame, pendingError("reading the frame")
}
