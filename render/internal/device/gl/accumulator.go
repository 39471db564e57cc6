//go:build cgo

package gl

import (
	"context"

	"github.com/frondlab/frond/render/internal/device"
)

// An accumulator is a back end whose steps the screen can take one at a time,
// leaving the result on the device.
type accumulator interface {
	device.Backend
	// clear readies a blank accumulator for the work's game and tile.
	clear(w *device.Work, ink bool) error
	// add plays jobs and strokes into it.
	add(ctx context.Context, w *device.Work, ink bool, acc *device.Accumulator) error
	// expose lets shaders/accumulator.glsl read it, and says where it is.
	expose() (inBuffer bool)
}

// open makes a back end on a context of its own.
func open(create func(*glContext) (accumulator, error)) (device.Backend, error) {
	c, err := openContext()
	if err != nil {
		return nil, err
	}
	var b accumulator
	err = c.do("starting", func() (err error) {
		b, err = create(c)
		return err
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return b, nil
}
