//go:build cgo

package gl

import (
	"image"
	"image/color"
	"math"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/paint"
)

// A Screen puts frames together in a window's context. Only the thread on which that is current
// may use it. Places are in pixels from the window's top left corner.
type Screen struct {
	context glContext
	// The textures of the layers are shared with an Easel, which paints the hidden one.
	layers  [layerCount]surface
	sprites surface

	size image.Point
	dark bool
	// shown is the last layer shown in this frame.
	shown placed
}

// A Layer is a painted picture.
type Layer int

// The layers.
const (
	Main Layer = iota
	Highlight
	hidden
	layerCount
)

// A placed is a surface stretched over a rectangle: left, top, right, bottom.
type placed struct {
	*surface
	over [4]float64
}

// Adopt takes over the current context.
func Adopt(address func(name string) unsafe.Pointer) (*Screen, error) {
	s := &Screen{}
	if err := s.context.start("a window", address); err != nil {
		return nil, err
	}
	return s, pendingError("starting")
}

// Info describes the window's context.
func (s *Screen) Info() Info { return s.context.info }

// Upload paints the hidden layer with a picture from the host.
func (s *Screen) Upload(picture *paint.Raster) error {
	if err := s.layers[hidden].resize(pictureUnit, pictureFormat, picture.Rect.Size()); err != nil {
		return err
	}
	writeTexels(image.Rectangle{Max: picture.Rect.Size()}, picture.Pix, picture.Stride)
	return pendingError("uploading a picture")
}

// writeTexels fills a box of the texture that was bound last.
func writeTexels(box image.Rectangle, pixels []byte, stride int) {
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(stride/4))
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, int32(box.Min.X), int32(box.Min.Y), int32(box.Dx()), int32(box.Dy()),
		gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&pixels[0]))
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, 0)
}

// Reveal exchanges the hidden layer for another. No Easel may be painting, and the last frame
// must have been finished.
func (s *Screen) Reveal(layer Layer) {
	s.layers[layer], s.layers[hidden] = s.layers[hidden], s.layers[layer]
}

// BeginFrame begins a frame. With dark set, the lightness of all that is drawn in it is
// turned over.
func (s *Screen) BeginFrame(size image.Point, dark bool) error {
	if err := s.sprites.resize(spritesUnit, pictureFormat, size); err != nil {
		return err
	}
	s.size, s.dark = size, dark
	gl.BindFramebuffer(gl.FRAMEBUFFER, 0)
	gl.BlendEquation(gl.FUNC_ADD)
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	setViewport(image.Rectangle{Max: size})
	return pendingError("beginning a frame")
}

// Show fills the plot with a layer, stretched over a rectangle (left, top, right,
// bottom) and white beyond it, and faded by a share. With cutOut set, its
// white lets through what is there.
func (s *Screen) Show(layer Layer, plot image.Rectangle, over [4]float64, fade float32, cutOut bool) error {
	s.shown = placed{&s.layers[layer], over}
	if fade == 0 && !cutOut && !s.dark && fills(over, plot) {
		return s.copy(s.shown.surface, image.Rectangle{Max: s.shown.size}, plot)
	}
	return s.drawPicture(s.shown, plot, fade, cutOut)
}

func fills(over [4]float64, box image.Rectangle) bool {
	for i, edge := range []int{box.Min.X, box.Min.Y, box.Max.X, box.Max.Y} {
		if math.Abs(over[i]-float64(edge)) > 0.01 {
			return false
		}
	}
	return true
}

// Blit draws part of an opaque image at its own coordinates.
func (s *Screen) Blit(sprite *image.RGBA, box image.Rectangle) error {
	box = s.loadSprite(sprite, box)
	if s.dark {
		return s.drawPicture(placed{&s.sprites, [4]float64{0, 0, float64(s.size.X), float64(s.size.Y)}}, box, 0, false)
	}
	return s.copy(&s.sprites, box, box)
}

// Label draws what is not white in an image, behind the layer that was shown last.
func (s *Screen) Label(sprite *image.RGBA) error {
	box := s.loadSprite(sprite, sprite.Rect)
	return s.draw(labelStage, s.shown, box, true, func(program) {})
}

// A Line has round ends, and is a dot if they are one.
type Line struct {
	// Ends is x0, y0, x1, y1.
	Ends   [4]float64
	Radius float64
	Colour color.RGBA
	// Behind puts it behind the layer that was shown last.
	Behind bool
}

// Line draws a line within a rectangle.
func (s *Screen) Line(within image.Rectangle, l Line) error {
	return s.draw(lineStage, s.shown, within, true, func(p program) {
		c := l.Colour
		gl.Uniform4f(p.uniform("ends"), float32(l.Ends[0]), float32(l.Ends[1]), float32(l.Ends[2]), float32(l.Ends[3]))
		gl.Uniform1f(p.uniform("radius"), float32(l.Radius))
		gl.Uniform4f(p.uniform("tint"), float32(c.R)/255, float32(c.G)/255, float32(c.B)/255, float32(c.A)/255)
		p.setBool("behind", l.Behind)
	})
}

// Finish waits until the frame is drawn.
func (s *Screen) Finish() { gl.Finish() }

// ReadFrame returns the frame as it stands.
func (s *Screen) ReadFrame() (*image.RGBA, error) {
	frame := image.NewRGBA(image.Rectangle{Max: s.size})
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, 0)
	for y := range s.size.Y {
		gl.ReadPixels(0, int32(s.size.Y-1-y), int32(s.size.X), 1, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&frame.Pix[y*frame.Stride]))
	}
	return frame, pendingError("reading the frame")
}

// loadSprite puts part of an image at its own place among the sprites, and returns as much of the
// part as is in the window.
func (s *Screen) loadSprite(sprite *image.RGBA, box image.Rectangle) image.Rectangle {
	box = box.Intersect(sprite.Rect).Intersect(image.Rectangle{Max: s.size})
	if !box.Empty() {
		s.sprites.bind(spritesUnit)
		writeTexels(box, sprite.Pix[sprite.PixOffset(box.Min.X, box.Min.Y):], sprite.Stride)
	}
	return box
}

// filterFor keeps a picture sharp if it is stretched by no more than a pixel.
func filterFor(from image.Point, width, height float64) int32 {
	if math.Abs(width-float64(from.X))+math.Abs(height-float64(from.Y)) < 2.5 {
		return gl.NEAREST
	}
	return gl.LINEAR
}

// copy stretches part of a surface over a box of the window. llvmpipe has a fast path for so plain
// a shader, which takes a third of the time of a blit.
func (s *Screen) copy(from *surface, part, to image.Rectangle) error {
	if to.Empty() {
		return nil
	}
	p, err := s.context.use(variant{stage: copyStage})
	if err != nil {
		return err
	}
	from.bind(pictureUnit)
	setFilter(filterFor(part.Size(), float64(to.Dx()), float64(to.Dy())))
	width, height := float32(from.size.X), float32(from.size.Y)
	gl.Uniform2f(p.uniform("bottomLeft"), float32(part.Min.X)/width, float32(part.Max.Y)/height)
	gl.Uniform2f(p.uniform("topRight"), float32(part.Max.X)/width, float32(part.Min.Y)/height)
	setViewport(image.Rect(to.Min.X, s.size.Y-to.Max.Y, to.Max.X, s.size.Y-to.Min.Y))
	gl.DrawArrays(gl.TRIANGLES, 0, 6)
	setViewport(image.Rectangle{Max: s.size})
	return nil
}

func (s *Screen) drawPicture(picture placed, box image.Rectangle, fade float32, cutOut bool) error {
	return s.draw(pictureStage, picture, box, cutOut, func(p program) {
		gl.Uniform1f(p.uniform("fade"), fade)
		p.setBool("cutOut", cutOut)
	})
}

// draw runs a stage that includes shaders/screen.glsl within a box, once set has given it its
// own uniforms.
func (s *Screen) draw(stage stage, picture placed, box image.Rectangle, blend bool, set func(program)) error {
	p, err := s.context.use(variant{stage: stage})
	if err != nil {
		return err
	}
	left, top := picture.over[0], picture.over[1]
	width, height := picture.over[2]-left, picture.over[3]-top
	picture.bind(pictureUnit)
	setFilter(filterFor(picture.size, width, height))
	gl.Uniform4f(p.uniform("pictureView"), float32(1/width), float32(1/height), float32(-left/width), float32(-top/height))
	p.setPoint("screenSize", s.size)
	p.setBool("dark", s.dark)
	set(p)
	if blend {
		gl.Enable(gl.BLEND)
	}
	gl.Enable(gl.SCISSOR_TEST)
	gl.Scissor(int32(box.Min.X), int32(s.size.Y-box.Max.Y), int32(box.Dx()), int32(box.Dy()))
	drawQuad()
	gl.Disable(gl.SCISSOR_TEST)
	gl.Disable(gl.BLEND)
	return nil
}
