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

// openDriver makes a device on a thread of its own.
func openDriver(create backendMaker, open opener) (*driver, error) {
	c, err := openContext(open)
	if err != nil {
		return nil, err
	}
	d := &driver{glContext: c}
	err = c.do("starting", func() (err error) {
		d.sower, d.splatter, d.words = newSower(), newSplatter(c.info), newTexels(wordsUnit, gl.R32UI)
		gl.GenQueries(1, &d.timer)
		d.backend, err = create(d)
		return err
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return d, nil
}

// openWindowless makes a device on a context that needs no window.
func openWindowless(create backendMaker) (device.Device, error) {
	d, err := openDriver(create, openNative)
	if err != nil {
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
	p, err := d.use(variant{stage: s, inBuffer: inBuffer})
	if err != nil {
		return 0, err
	}
	p.setInt("channels", d.canvas.Channels())
	p.setPoint("tileSize", d.canvas.Tile.Size())
	gl.Disable(gl.BLEND)
	return p, nil
}
