//go:build cgo

package gl

import (
	"cmp"
	"context"
	"image"
	"iter"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// A batch stays within the 65,536 texels that GL promises a buffer texture, and
	// its points within the 32 bits of an occlusion query.
	batchJobs, batchStrokes = 1 << 13, 1 << 15
	// waitVertices is how many are drawn between chances to cancel.
	waitVertices = 1 << 22
	// blankFloat is greater than any biased key.
	blankFloat = 1e38
)

// orbit is what shaders/orbit.vert carries from one draw to the next.
type orbit struct {
	point  [2]float32
	stream [2]uint32
}

// machineOrbit is the same for shaders/machine.vert.
type machineOrbit struct {
	_ [2]uint32    // the stream
	_ [4][4]uint32 // the point
}

// vertex is the back end that plays in vertex shaders, within OpenGL 4.1.
type vertex struct {
	*glContext
	table   table
	records texels
	floats  surface // what points are blended into
	texels  []float32
	// totals[0] holds the counts drained for the screen, once totalled is set.
	totals   [2]surface
	totalled bool
	// Each draw reads one of the buffers through its array, and fills the other.
	orbits                [2]buffer
	arrays, machineArrays [2]uint32
	// channel is what the points of density add: 0 for their count, or 1 to 3 for a tint.
	channel int
	bare    uint32 // a vertex array with no attributes
	drawn   uint32 // an occlusion query
	watch   stopwatch
	words   []uint32
}

// OpenVertex opens the vertex back end.
func OpenVertex() (device.Backend, error) { return open(newVertex) }

func newVertex(c *glContext) (accumulator, error) {
	b := &vertex{glContext: c, table: newTable(), records: newTexels(recordsUnit, gl.RGBA32UI)}
	gl.GenQueries(1, &b.drawn)
	gl.GenVertexArrays(1, &b.bare)
	gl.GenVertexArrays(2, &b.arrays[0])
	gl.GenVertexArrays(2, &b.machineArrays[0])
	for i := range b.orbits {
		const stride = int32(unsafe.Sizeof(orbit{}))
		b.orbits[i] = newBuffer()
		gl.BindVertexArray(b.arrays[i])
		gl.BindBuffer(gl.ARRAY_BUFFER, uint32(b.orbits[i]))
		gl.VertexAttribPointerWithOffset(0, 2, gl.FLOAT, false, stride, unsafe.Offsetof(orbit{}.point))
		gl.VertexAttribIPointerWithOffset(1, 2, gl.UNSIGNED_INT, stride, unsafe.Offsetof(orbit{}.stream))
		gl.EnableVertexAttribArray(0)
		gl.EnableVertexAttribArray(1)
		gl.BindVertexArray(b.machineArrays[i])
		for location, offset := range []uintptr{0, 8, 24, 40, 56} {
			gl.VertexAttribIPointerWithOffset(uint32(location), min(2+2*int32(location), 4), gl.UNSIGNED_INT, int32(unsafe.Sizeof(machineOrbit{})), offset)
			gl.EnableVertexAttribArray(uint32(location))
		}
	}
	gl.BindBuffer(gl.ARRAY_BUFFER, 0)
	return b, nil
}

func (b *vertex) clear(w *device.Work, ink bool) error {
	b.watch.total = 0
	if err := cmp.Or(b.table.load(w.Game), b.floats.resize(floatsUnit, gl.R32F, w.Tile.Size())); err != nil {
		return err
	}
	b.floats.clear(map[bool]float32{true: blankFloat}[ink])
	b.totalled = false
	return nil
}

func (b *vertex) Ink(ctx context.Context, w *device.Work) (acc device.Accumulator, err error) {
	err = b.do("drawing ink", func() error {
		if err := b.clear(w, true); err != nil {
			return err
		}
		if err := b.add(ctx, w, true, &acc); err != nil {
			return err
		}
		b.words = b.words[:0]
		for _, v := range b.readFloats() {
			key := math.Float32bits(v) - keyBias
			if v == blankFloat {
				key = device.Blank
			}
			b.words = append(b.words, key)
		}
		acc.Words, acc.Missed, acc.DeviceTime = b.words, 0, b.watch.total
		return nil
	})
	return acc, err
}

func (b *vertex) Density(ctx context.Context, w *device.Work) (acc device.Accumulator, err error) {
	err = b.do("drawing density", func() error {
		if err := b.clear(w, false); err != nil {
			return err
		}
		words := w.Tile.Dx() * w.Tile.Dy() * w.Channels()
		b.words = slices.Grow(b.words[:0], words)[:words]
		clear(b.words)
		acc.Words = b.words
		err := b.count(ctx, w, &acc, func(each [4]uint32) error {
			addCounts(&acc, b.readFloats(), each)
			return nil
		})
		acc.DeviceTime = b.watch.total
		return err
	})
	return acc, err
}

func (b *vertex) readFloats() []float32 {
	b.texels = readSurface(&b.floats, gl.RED, gl.FLOAT, b.texels)
	return b.texels
}

func (b *vertex) add(ctx context.Context, w *device.Work, ink bool, acc *device.Accumulator) error {
	if err := b.table.load(w.Game); err != nil {
		return err
	}
	if !ink {
		return b.count(ctx, w, acc, func(each [4]uint32) error { return b.fold(w, each) })
	}
	for batch := range chunks(w.Jobs, batchOf(w)) {
		if err := b.play(ctx, w, batch, true, acc); err != nil {
			return err
		}
	}
	for batch := range chunks(w.Strokes, batchStrokes) {
		if err := b.drawStrokes(ctx, w, batch); err != nil {
			return err
		}
	}
	return nil
}

// aim blends what is drawn into the floats: by minimum for ink, and else by sum.
func (b *vertex) aim(ink bool) {
	b.floats.aim()
	gl.Enable(gl.BLEND)
	gl.BlendFunc(gl.ONE, gl.ONE)
	gl.BlendEquation(map[bool]uint32{true: gl.MIN, false: gl.FUNC_ADD}[ink])
}

func (b *vertex) expose() (inBuffer bool) { return false }

// play draws once for each step. With the longest jobs first, those that have
// steps left are always at the front.
func (b *vertex) play(ctx context.Context, w *device.Work, jobs []device.Job, ink bool, acc *device.Accumulator) error {
	if len(jobs) == 0 {
		return nil
	}
	s, arrays, size := orbitVertices, b.arrays, unsafe.Sizeof(orbit{})
	if w.Game.Machine != nil {
		s, arrays, size = machineVertices, b.machineArrays, unsafe.Sizeof(machineOrbit{})
	}
	p, err := b.prepare(playing(s, w.Game, 1), w.Game, w.Tile)
	if err != nil {
		return err
	}
	b.aim(ink)
	p.setBool("ink", ink)
	gl.Uniform1i(p.uniform("channel"), int32(b.channel))
	slices.SortFunc(jobs, func(a, b device.Job) int { return cmp.Compare(b.Points, a.Points) })
	uploadTexels(b.records, jobs)
	for _, buffer := range b.orbits {
		buffer.reserve(len(jobs) * device.Lanes * int(size))
	}
	stepsDone := p.uniform("stepsDone")
	var played uint64
	gl.BeginQuery(gl.SAMPLES_PASSED, b.drawn)
	for step := uint32(0); len(jobs) > 0 && ctx.Err() == nil; {
		b.watch.time(func() {
			for vertices := 0; len(jobs) > 0 && vertices < waitVertices; step++ {
				gl.Uniform1ui(stepsDone, step)
				gl.BindVertexArray(arrays[step%2])
				capture(b.orbits[1-step%2], len(jobs)*device.Lanes)
				vertices += len(jobs) * device.Lanes
				for len(jobs) > 0 && jobs[len(jobs)-1].Points <= (step+1)*device.Lanes {
					played, jobs = played+uint64(jobs[len(jobs)-1].Points), jobs[:len(jobs)-1]
				}
			}
		})
	}
	gl.EndQuery(gl.SAMPLES_PASSED)
	if b.channel == 0 {
		w.Report(played)
	}
	var drawn uint32
	gl.GetQueryObjectuiv(b.drawn, gl.QUERY_RESULT, &drawn)
	acc.Played, acc.Missed = acc.Played+played, acc.Missed+played-uint64(drawn)
	return cmp.Or(ctx.Err(), pendingError("playing "+string(s)))
}

// batchOf keeps the longer orbits of a machine within the same memory.
func batchOf(w *device.Work) int {
	if w.Game.Machine != nil {
		return batchJobs / 4
	}
	return batchJobs
}

// capture draws points, and keeps the vertex shader's outputs.
func capture(into buffer, vertices int) {
	gl.BindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, uint32(into))
	gl.BeginTransformFeedback(gl.POINTS)
	gl.DrawArrays(gl.POINTS, 0, int32(vertices))
	gl.EndTransformFeedback()
	gl.BindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, 0)
}

// drawStrokes draws strokes of like length together, so that under half of the
// vertices are idle.
func (b *vertex) drawStrokes(ctx context.Context, w *device.Work, strokes []device.Stroke) error {
	p, err := b.prepare(plain(strokeVertices), w.Game, w.Tile)
	if err != nil {
		return err
	}
	b.aim(true)
	markBits := func(s device.Stroke) int { return bits.Len32(s.Count - 1) }
	slices.SortFunc(strokes, func(a, b device.Stroke) int { return cmp.Compare(a.Count, b.Count) })
	uploadTexels(b.records, strokes)
	gl.BindVertexArray(b.bare)
	b.watch.time(func() {
		for from, to := 0, 0; from < len(strokes); from = to {
			shift := markBits(strokes[from])
			for to < len(strokes) && markBits(strokes[to]) == shift {
				to++
			}
			gl.Uniform1i(p.uniform("markBits"), int32(shift))
			gl.DrawArrays(gl.POINTS, int32(from<<shift), int32((to-from)<<shift))
		}
	})
	return ctx.Err()
}

func (b *vertex) Trace(g *device.Game, jobs []device.Job) ([]device.Step, error) {
	steps := make([]device.Step, len(jobs)*device.Lanes*device.TraceSteps)
	return steps, b.do("tracing orbits", func() error {
		w := &device.Work{Game: g, Tile: image.Rect(0, 0, 1, 1)}
		if err := b.clear(w, false); err != nil {
			return err
		}
		if _, err := b.prepare(playing(traceVertices, g, 1), g, w.Tile); err != nil {
			return err
		}
		uploadTexels(b.records, jobs)
		b.orbits[0].reserve(bytesOf(steps))
		gl.BindVertexArray(b.bare)
		capture(b.orbits[0], len(steps))
		download(b.orbits[0], 0, steps)
		return nil
	})
}

// chunks gathers records into slices, each valid until the next.
func chunks[T any](records iter.Seq[T], most int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var batch []T
		for r := range records {
			if batch = append(batch, r); len(batch) == most {
				if !yield(batch) {
					return
				}
				batch = batch[:0]
			}
		}
		if len(batch) > 0 {
			yield(batch)
		}
	}
}
