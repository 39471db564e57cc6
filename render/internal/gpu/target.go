//go:build cgo

package gpu

import (
	"fmt"
	"image"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// A target is the framebuffer that points are blended into: a float a texel.
type target struct {
	size   image.Point
	texels []float32
}

// bindTarget makes the context draw into a target.
func bindTarget() {
	var framebuffer, texture uint32
	gl.GenTextures(1, &texture)
	gl.ActiveTexture(gl.TEXTURE0 + accumulatorUnit)
	gl.BindTexture(gl.TEXTURE_2D, texture)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
	gl.GenFramebuffers(1, &framebuffer)
	gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
	gl.FramebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0)
}

func (t *target) begin(size image.Point, blank float32) error {
	if size != t.size {
		gl.ActiveTexture(gl.TEXTURE0 + accumulatorUnit)
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R32F, int32(size.X), int32(size.Y), 0, gl.RED, gl.FLOAT, nil)
		gl.Viewport(0, 0, int32(size.X), int32(size.Y))
	}
	if err := pendingError("making the accumulator"); err != nil {
		return err
	}
	if status := gl.CheckFramebufferStatus(gl.FRAMEBUFFER); status != gl.FRAMEBUFFER_COMPLETE {
		return fmt.Errorf("the OpenGL driver cannot draw into %dx%d floats (status %#x)", size.X, size.Y, status)
	}
	t.size = size
	t.clear(blank)
	return nil
}

func (t *target) clear(blank float32) {
	colour := [4]float32{blank}
	gl.ClearBufferfv(gl.COLOR, 0, &colour[0])
}

// read returns the texels by rows. They are valid until the next call.
func (t *target) read() []float32 {
	t.texels = slices.Grow(t.texels[:0], t.size.X*t.size.Y)[:t.size.X*t.size.Y]
	gl.ReadPixels(0, 0, int32(t.size.X), int32(t.size.Y), gl.RED, gl.FLOAT, unsafe.Pointer(&t.texels[0]))
	return t.texels
}
