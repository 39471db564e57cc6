//go:build cgo

package gl

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"iter"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// tally is the head of Tally in shaders/jobs.glsl.
type tally struct{ played, missed, carried uint32 }

// compute is the back end that plays in compute shaders.
type compute struct {
	*glContext
	table        table
	input, tally buffer
	output       texels
	watch        stopwatch
	pacers       map[stage]*pacer
	words        []uint32 // as large as output
}

// OpenCompute opens the compute back end, which needs OpenGL 4.3.
func OpenCompute() (device.Backend, error) { return open(newCompute) }

func newCompute(c *glContext) (accumulator, error) {
	if !c.info.Compute {
		return nil, fmt.Errorf("compute shaders need OpenGL 4.3, but %s offers %s; try --backend auto", c.info.Renderer, c.info.Version)
	}
	return &compute{
		glContext: c, pacers: map[stage]*pacer{},
		table: newTable(), input: newBuffer(), output: newTexels(wordsUnit, gl.R32UI), tally: newBuffer(),
	}, nil
}

func (b *compute) Ink(ctx context.Context, w *device.Work) (device.Accumulator, error) {
	return b.draw(ctx, w, true)
}

func (b *compute) Density(ctx context.Context, w *device.Work) (device.Accumulator, error) {
	return b.draw(ctx, w, false)
}

func (b *compute) draw(ctx context.Context, w *device.Work, ink bool) (acc device.Accumulator, err error) {
	err = b.do("drawing", func() error {
		if err := b.clear(w, ink); err != nil {
			return err
		}
		if err := b.add(ctx, w, ink, &acc); err != nil {
			return err
		}
		b.finish(&acc)
		return nil
	})
	return acc, err
}

func (b *compute) clear(w *device.Work, ink bool) error {
	if ink {
		return b.begin(w, 1, device.Blank, 0)
	}
	// A point adds at most 1 + 3·255 to the words, and each carry takes 2^32.
	return b.begin(w, w.Channels(), 0, int(w.AllPoints()*766>>32)+1)
}

func (b *compute) add(ctx context.Context, w *device.Work, ink bool, acc *device.Accumulator) error {
	if err := b.table.load(w.Game); err != nil {
		return err
	}
	if ink {
		return cmp.Or(b.playJobs(ctx, inkStage, w, w.Jobs, acc), b.drawStrokes(ctx, w))
	}
	for i, s := range []stage{b.patchStageFor(w), scatterStage} {
		jobs := func(yield func(device.Job) bool) {
			w.Jobs(func(j device.Job) bool { return w.FitsPatch(&j) != (i == 0) || yield(j) })
		}
		if err := b.playJobs(ctx, s, w, jobs, acc); err != nil {
			return err
		}
	}
	return nil
}

func (b *compute) expose() (inBuffer bool) {
	b.output.attach()
	gl.MemoryBarrier(gl.TEXTURE_FETCH_BARRIER_BIT)
	return true
}

// patchStageFor chooses the stage for the jobs that fit a patch, by how many
// points there are to pay for clearing and reading each counter. One stage serves
// them all, since each takes a tenth of a second or more to compile.
func (b *compute) patchStageFor(w *device.Work) stage {
	var points, counters uint64
	for job := range w.Jobs {
		if w.FitsPatch(&job) {
			points, counters = points+uint64(job.Points), counters+uint64(job.Size[0]*job.Size[1])
		}
	}
	m := w.Game.Machine
	private := b.info.Software && points > 4*counters && (m == nil || int(w.Game.JobPoints())/device.Lanes*m.Turns <= device.PrivateSteps)
	switch {
	case private && w.Tinted() && points > 16*counters:
		return tintsStage
	case points < counters/2 || w.Tinted():
		return scatterStage
	case private:
		return privateStage
	}
	return patchStage
}

func (b *compute) Trace(g *device.Game, jobs []device.Job) ([]device.Step, error) {
	steps := make([]device.Step, len(jobs)*device.Lanes*device.TraceSteps)
	return steps, b.do("tracing orbits", func() error {
		if err := b.table.load(g); err != nil {
			return err
		}
		if _, err := b.prepare(playing(traceStage, g, 1), g, image.Rectangle{}); err != nil {
			return err
		}
		b.words = nil
		b.output.reserve(bytesOf(steps))
		b.output.bindStorage(outputBinding)
		upload(b.input, jobs)
		b.dispatch(len(jobs))
		download(b.output.buffer, 0, steps)
		return nil
	})
}

// begin makes an accumulator for the tile, with every word set to blank.
func (b *compute) begin(w *device.Work, channels int, blank uint32, carries int) error {
	words := w.Tile.Dx() * w.Tile.Dy() * channels
	if need := int64(4 * words); need > b.info.StorageBytes {
		return fmt.Errorf("%s holds %d bytes in a buffer, but %d are needed", b.info.Renderer, b.info.StorageBytes, need)
	}
	if words > cap(b.words) {
		b.words = make([]uint32, words+words/64)
		b.output.reserve(bytesOf(b.words))
	}
	b.words = b.words[:words]
	b.watch.total = 0
	if err := b.table.load(w.Game); err != nil {
		return err
	}
	b.output.fill(4*words, blank)
	gl.BindBufferRange(gl.SHADER_STORAGE_BUFFER, outputBinding, uint32(b.output.buffer), 0, 4*words)
	head := int(unsafe.Sizeof(tally{}))
	b.tally.reserve(head + 4*(carries+1))
	b.tally.fill(head, 0)
	b.tally.bindStorage(tallyBinding)
	return pendingError("making the accumulator")
}

func (b *compute) finish(acc *device.Accumulator) {
	download(b.output.buffer, 0, b.words)
	acc.Carries = make([]uint32, b.readTally().carried)
	download(b.tally, int(unsafe.Sizeof(tally{})), acc.Carries)
	acc.Words, acc.DeviceTime = b.words, b.watch.total
}

func (b *compute) readTally() tally {
	var t [1]tally
	download(b.tally, 0, t[:])
	return t[0]
}

func (b *compute) playJobs(ctx context.Context, s stage, w *device.Work, jobs iter.Seq[device.Job], acc *device.Accumulator) error {
	v := playing(s, w.Game, w.Channels())
	cost := jobCost
	if m := w.Game.Machine; m != nil {
		cost = func(j device.Job) uint64 { return jobCost(j) * uint64(2+m.Turns) }
	}
	return inBatches(ctx, b.pacer(s), jobs, cost, func(batch []device.Job) error {
		if _, err := b.prepare(v, w.Game, w.Tile); err != nil {
			return err
		}
		upload(b.input, batch)
		b.dispatch(len(batch))
		t := b.readTally()
		acc.Played += uint64(t.played)
		w.Report(uint64(t.played))
		acc.Missed += uint64(t.missed)
		b.tally.fill(int(unsafe.Offsetof(t.carried)), 0)
		return pendingError("playing " + string(s))
	})
}

func (b *compute) drawStrokes(ctx context.Context, w *device.Work) error {
	return inBatches(ctx, b.pacer(strokeStage), w.Strokes, strokeCost, func(batch []device.Stroke) error {
		p, err := b.prepare(plain(strokeStage), w.Game, w.Tile)
		if err != nil {
			return err
		}
		gl.Uniform1ui(p.uniform("strokeCount"), uint32(len(batch)))
		upload(b.input, batch)
		b.dispatch((len(batch) + device.Lanes - 1) / device.Lanes)
		return pendingError("drawing strokes")
	})
}

// dispatch runs the current program on the input buffer, and makes what it
// wrote visible to later dispatches and transfers.
func (b *compute) dispatch(groups int) {
	b.input.bindStorage(inputBinding)
	b.watch.time(func() {
		gl.DispatchCompute(uint32(groups), 1, 1)
		gl.MemoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT | gl.BUFFER_UPDATE_BARRIER_BIT)
	})
}

func (b *compute) pacer(s stage) *pacer {
	if b.pacers[s] == nil {
		b.pacers[s] = &pacer{}
	}
	return b.pacers[s]
}

func (b buffer) bindStorage(binding uint32) {
	gl.BindBufferBase(gl.SHADER_STORAGE_BUFFER, binding, uint32(b))
}

// fill sets each word of the buffer's first bytes.
func (b buffer) fill(bytes int, word uint32) {
	gl.BindBuffer(gl.COPY_WRITE_BUFFER, uint32(b))
	gl.ClearBufferSubData(gl.COPY_WRITE_BUFFER, gl.R32UI, 0, bytes, gl.RED_INTEGER, gl.UNSIGNED_INT, unsafe.Pointer(&word))
}
