//go:build cgo

package gl

import (
	"context"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// mostSpans bounds the input of one dispatch or draw, but for its last piece. GL allows at least
// 65,535 workgroups.
const mostSpans = 1 << 15

// A splatter hands pieces to the shaders that plot them.
type splatter struct {
	spans               spans
	spanTexels, palette texels
	pacers              map[variant]*pacer
	dispatchTime        time.Duration
}

func newSplatter(info Info) splatter {
	s := splatter{
		spanTexels: newTexels(spansUnit, gl.RGBA32UI), palette: newTexels(paletteUnit, gl.R32UI),
		pacers: map[variant]*pacer{}, dispatchTime: dispatchTime,
	}
	if info.Software {
		s.dispatchTime = softwareDispatchTime
	}
	return s
}

func (s *splatter) loadPalette(colours []uint32) {
	var all [device.Shades]uint32
	copy(all[:], colours)
	uploadTexels(s.palette, all[:])
}

// splatSpans cuts the pieces at some indices into spans of a length, and calls run for as many
// at a time as are quickly done. The stage is then current, and the spans are on the device.
func (d *driver) splatSpans(ctx context.Context, s stage, b *device.Batch, indices []int, length int, run func(program)) error {
	v := splatting(s, d.canvas, b)
	if d.pacers[v] == nil {
		d.pacers[v] = &pacer{aim: d.dispatchTime, limit: firstPoints}
	}
	pace, bounds := d.pacers[v], d.canvas.Bounds()
	for len(indices) > 0 && ctx.Err() == nil {
		d.spans.reset(length)
		for len(indices) > 0 && d.spans.points < pace.limit && d.spans.count < mostSpans {
			d.spans.add(b, indices[0], bounds)
			indices = indices[1:]
		}
		if d.spans.count == 0 {
			break
		}
		p, err := d.use(v)
		if err != nil {
			return err
		}
		if err := d.checkTexels("pieces", len(d.spans.words)/4); err != nil {
			return err
		}
		began := time.Now()
		uploadTexels(d.spanTexels, d.spans.words)
		p.setInt("planeTexels", b.Sowing.Size/4)
		run(p)
		pace.record(d.spans.points, time.Since(began))
		if err := pendingError("running " + string(s)); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// indicesOf lists every piece of a batch.
func indicesOf(b *device.Batch) []int {
	indices := make([]int, len(b.Pieces))
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// timed runs commands to completion, and adds their time to the tile's.
func (d *driver) timed(commands func()) {
	gl.BeginQuery(gl.TIME_ELAPSED, d.timer)
	commands()
	gl.EndQuery(gl.TIME_ELAPSED)
	d.result.DeviceTime += time.Duration(resultOf(d.timer))
}

// resultOf waits for a query.
func resultOf(query uint32) (result uint64) {
	gl.GetQueryObjectui64v(query, gl.QUERY_RESULT, &result)
	return result
}
