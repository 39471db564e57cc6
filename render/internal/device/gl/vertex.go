//go:build cgo

package gl

import (
	"context"
	"image"
	"math"
	"math/bits"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// blankFloat is greater than any biased key.
const blankFloat = 1e38

// vertex is the back end that sows and splats in vertex shaders, within OpenGL 4.1.
type vertex struct {
	*driver
	feedback
	// Points are blended into floats. Colour also has lowFloats, and is drawn into both at once.
	floats, lowFloats surface
	both              uint32
	load              load
	// drained is set once the result's Words hold some of the counts.
	drained           bool
	band, lowBand     []float32
	generated, passed uint32 // queries
}

// OpenVertex opens the vertex back end.
func OpenVertex() (device.Device, error) { return openWindowless(newVertex) }

func newVertex(d *driver) (backend, error) {
	v := &vertex{driver: d, feedback: newFeedback()}
	gl.GenFramebuffers(1, &v.both)
	gl.GenQueries(1, &v.generated)
	gl.GenQueries(1, &v.passed)
	// Even a draw that only sows needs a framebuffer.
	return v, v.floats.resize(floatsUnit, gl.R32F, image.Pt(1, 1))
}

func (v *vertex) clear() error {
	size := v.canvas.Tile.Size()
	v.drained, v.load = false, newLoad(v.canvas)
	format := int32(gl.R32F)
	if v.canvas.Colour {
		format = gl.RGBA32F
	}
	if err := v.floats.resize(floatsUnit, format, size); err != nil {
		return err
	}
	if v.canvas.Ink {
		v.floats.clear(blankFloat)
		return nil
	}
	v.floats.clear(0)
	if !v.canvas.Colour {
		return nil
	}
	if err := v.lowFloats.resize(lowFloatsUnit, format, size); err != nil {
		return err
	}
	v.lowFloats.clear(0)
	gl.BindFramebuffer(gl.FRAMEBUFFER, v.both)
	attachments := []uint32{gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1}
	gl.FramebufferTexture2D(gl.FRAMEBUFFER, attachments[0], gl.TEXTURE_2D, v.floats.texture, 0)
	gl.FramebufferTexture2D(gl.FRAMEBUFFER, attachments[1], gl.TEXTURE_2D, v.lowFloats.texture, 0)
	gl.DrawBuffers(2, &attachments[0])
	return nil
}

func (v *vertex) plot(ctx context.Context, b *device.Batch) error {
	// A span is at most half of the mean piece, so that under a third of the vertices are idle.
	mean := b.Points() / uint64(max(len(b.Pieces), 1))
	length := 1 << min(max(bits.Len64(mean)-2, 3), 10)
	for indices := indicesOf(b); len(indices) > 0; {
		now, later := indices, []int(nil)
		if !v.canvas.Ink {
			now, later = v.load.take(b, indices)
		}
		if err := v.splatSpans(ctx, splatVertices, b, now, length, v.drawSpans); err != nil {
			return err
		}
		if len(later) > 0 {
			v.drain()
		}
		indices = later
	}
	return nil
}

// drawSpans draws an instance for each span, and adds the device's counts to the tile's.
func (v *vertex) drawSpans(p program) {
	p.setPoint("tileSize", v.canvas.Tile.Size())
	v.floats.aim()
	if v.canvas.Colour {
		gl.BindFramebuffer(gl.FRAMEBUFFER, v.both)
	}
	gl.Enable(gl.BLEND)
	gl.BlendFunc(gl.ONE, gl.ONE)
	if v.canvas.Ink {
		gl.BlendEquation(gl.MIN)
	} else {
		gl.BlendEquation(gl.FUNC_ADD)
	}
	v.result.Draws++
	v.timed(func() {
		gl.BeginQuery(gl.PRIMITIVES_GENERATED, v.generated)
		gl.BeginQuery(gl.SAMPLES_PASSED, v.passed)
		gl.DrawArraysInstanced(gl.POINTS, 0, int32(v.spans.length), int32(v.spans.count))
		gl.EndQuery(gl.SAMPLES_PASSED)
		gl.EndQuery(gl.PRIMITIVES_GENERATED)
	})
	idle := uint64(v.spans.length*v.spans.count) - v.spans.points
	played := resultOf(v.generated) - idle
	v.result.Played += played
	if !v.canvas.Ink {
		v.result.Missed += played - resultOf(v.passed)
	}
}

func (v *vertex) collect() {
	if !v.canvas.Ink {
		v.drain()
		return
	}
	v.result.Words = resized(v.result.Words, v.canvas.Words())
	readSurface(&v.floats, image.Rectangle{Max: v.floats.size}, v.result.Words)
	for i, word := range v.result.Words {
		if word == math.Float32bits(blankFloat) {
			v.result.Words[i] = device.Blank
		} else {
			v.result.Words[i] = word - keyBias
		}
	}
}

func (v *vertex) expose() (inBuffer bool, err error) {
	if !v.drained {
		return false, nil
	}
	// Counts too great for floats are summed on the host, and sent back.
	v.drain()
	uploadTexels(v.words, v.result.Words)
	return true, v.checkTexels("accumulator", v.canvas.Words())
}
