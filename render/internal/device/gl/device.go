//go:build cgo

package gl

import (
	"context"
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// A backend is what differs between compute and vertex. Each call is on the context's thread.
type backend interface {
	// clear makes a blank accumulator for the canvas.
	clear() error
	// sowLanes plays the game that is loaded, and leaves the clouds in the buffer of points.
	sowLanes(ctx context.Context, s *device.Sowing) error
	// plot splats a batch whose clouds are sown.
	plot(ctx context.Context, b *device.Batch) error
	// collect brings the tile to the host, in the result's Words.
	collect()
	// expose lets shaders/accumulator.glsl read the tile, and says where it is.
	expose() (inBuffer bool, err error)
}

// A driver is a device.Device on a GL context. It holds what the back ends have in common.
type driver struct {
	*glContext
	backend backend
	sower
	splatter

	canvas device.Canvas
	result device.Accumulator
	// words is the accumulator of the compute back end, and what the screen paints from.
	words texels
	// marked holds the cells that have been splatted since the ceilings were last found.
	marked       image.Rectangle
	ceilings     surface
	ceilingWords []uint32
	timer        uint32
}

// A backendMaker makes a back end, on the context's thread.
type backendMaker func(*driver) (backend, error)

// newDriver must be called on the context's thread.
func newDriver(c *glContext, create backendMaker) (d *driver, err error) {
	d = &driver{glContext: c, sower: newSower(), splatter: newSplatter(), words: newTexels(wordsUnit, gl.R32UI)}
	gl.GenQueries(1, &d.timer)
	// No shader has attributes, but a draw needs a vertex array.
	var array uint32
	gl.GenVertexArrays(1, &array)
	gl.BindVertexArray(array)
	d.backend, err = create(d)
	return d, err
}

// open makes a device on a context of its own.
func open(create backendMaker) (device.Device, error) {
	c, err := openContext()
	if err != nil {
		return nil, err
	}
	var d *driver
	err = c.do("starting", func() (err error) {
		d, err = newDriver(c, create)
		return err
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return d, nil
}

// Begin implements device.Device.
func (d *driver) Begin(c device.Canvas) error {
	return d.do("making the accumulator", func() error {
		d.canvas = c
		d.result = device.Accumulator{Words: d.result.Words[:0]}
		d.marked = image.Rectangle{Max: c.Tile.Size()}
		return d.backend.clear()
	})
}

// Splat implements device.Device.
func (d *driver) Splat(ctx context.Context, b *device.Batch) error {
	return d.do("splatting", func() error {
		if err := d.sow(ctx, b.Sowing); err != nil {
			return err
		}
		if isTinted(d.canvas, b) {
			d.loadPalette(b.Palette)
		}
		if d.canvas.Ink {
			d.mark(b.Pieces)
		}
		return d.backend.plot(ctx, b)
	})
}

// Finish implements device.Device.
func (d *driver) Finish() (device.Accumulator, error) {
	err := d.do("reading the accumulator", func() error {
		d.backend.collect()
		return nil
	})
	return d.result, err
}

// reader makes current a stage that reads the accumulator.
func (d *driver) reader(s stage) (program, error) {
	inBuffer, err := d.backend.expose()
	if err != nil {
		return 0, err
	}
	p, err := d.use(variant{stage: s})
	if err != nil {
		return 0, err
	}
	p.setBool("inBuffer", inBuffer)
	p.setInt("channels", d.canvas.Channels())
	p.setPoint("tileSize", d.canvas.Tile.Size())
	gl.Disable(gl.BLEND)
	return p, nil
}
