//go:build cgo

package gl

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// spanPoints is the most that one invocation plots without reading another span.
	spanPoints = 256
	// privateSpans is the longest run of shaders/private.comp. At up to 66 turns a span, and with
	// three passes over its patch, that stays under the 65,535 turns of loops after which llvmpipe
	// silently ends an invocation.
	privateSpans = 768
	// leastRuns is how many runs of private.comp keep the vectors of a few cores busy.
	leastRuns = 40
	// sharedSpans is the longest run of shaders/patch.comp, whose spans are whole pieces.
	sharedSpans = 8
	// sparsest is the most pixels of a patch that one point pays for clearing and reading.
	sparsest = 8
)

// tally is the head of Tally in shaders/tally.glsl.
type tally struct{ played, landed, carried uint32 }

const tallyBytes = int(unsafe.Sizeof(tally{}))

// compute is the back end that sows and splats in compute shaders.
type compute struct {
	*driver
	runs  texels
	tally buffer
	// room is how many words the accumulator's buffer holds.
	room int
}

// OpenCompute opens the compute back end, which needs OpenGL 4.3.
func OpenCompute() (device.Device, error) { return openWindowless(newCompute) }

func newCompute(d *driver) (backend, error) {
	if !d.info.Compute {
		return nil, fmt.Errorf("compute shaders need OpenGL 4.3, but %s offers %s; try `backend auto`", d.info.Renderer, d.info.Version)
	}
	return &compute{driver: d, runs: newTexels(runsUnit, gl.RG32I), tally: newBuffer()}, nil
}

func (c *compute) checkStorage(bytes int) error {
	if int64(bytes) > c.info.StorageBytes {
		return fmt.Errorf("%s holds %d bytes in a buffer, but %d are needed", c.info.Renderer, c.info.StorageBytes, bytes)
	}
	return nil
}

func (c *compute) clear() error {
	words := c.canvas.Words()
	if err := c.checkStorage(4 * words); err != nil {
		return err
	}
	if words > c.room {
		c.room = words + words/64
		c.words.reserve(4 * c.room)
	}
	if c.canvas.Ink {
		c.words.fill(4*words, device.Blank)
	} else {
		c.words.fill(4*words, 0)
	}
	gl.BindBufferRange(gl.SHADER_STORAGE_BUFFER, wordsBinding, uint32(c.words.buffer), 0, 4*words)
	return nil
}

func (c *compute) sowLanes(ctx context.Context, s *device.Sowing) error {
	bytes := 4 * numbersIn(s)
	if err := c.checkStorage(bytes); err != nil {
		return err
	}
	p, lanes, err := c.prepareToSow(sowStage, s.Game, s.Clouds)
	if err != nil {
		return err
	}
	c.points.reserve(bytes)
	c.points.attach()
	c.points.bindStorage(pointsBinding)
	p.setUint("planeSize", s.Size)
	for first := 0; first < lanes && ctx.Err() == nil; first += c.lanesAtOnce() {
		end := min(first+c.lanesAtOnce(), lanes)
		p.setUint("firstLane", first)
		p.setUint("endLane", end)
		c.dispatch(groupsFor(sowStage, end-first))
	}
	return ctx.Err()
}

func (c *compute) plot(ctx context.Context, b *device.Batch) error {
	if c.canvas.Ink {
		return c.plotDirectly(ctx, inkStage, b, indicesOf(b))
	}
	dense, sparse := c.sortByDensity(b)
	if err := c.plotDirectly(ctx, scatterStage, b, sparse); err != nil {
		return err
	}
	if !c.info.Software {
		return c.splatSpans(ctx, patchStage, b, dense, device.MaxPiecePoints, func(p program) {
			runs := c.spans.cutRuns(sharedSpans)
			uploadTexels(c.runs, runs)
			c.dispatchSplat(p, len(runs), len(runs))
		})
	}
	return c.splatSpans(ctx, privateStage, b, dense, spanPoints, func(p program) {
		// The invocations of a workgroup all wait for the longest, so runs of like length go together.
		runs := c.spans.cutRuns(min(max(c.spans.count/leastRuns, privateSpans/16), privateSpans))
		slices.SortStableFunc(runs, func(a, b [2]int32) int { return cmp.Compare(b[1]-b[0], a[1]-a[0]) })
		uploadTexels(c.runs, runs)
		c.dispatchSplat(p, len(runs), groupsFor(privateStage, len(runs)))
	})
}

// plotDirectly runs a stage that has an invocation for each span.
func (c *compute) plotDirectly(ctx context.Context, s stage, b *device.Batch, indices []int) error {
	return c.splatSpans(ctx, s, b, byLength(b, indices, spanPoints), spanPoints, func(p program) {
		c.dispatchSplat(p, c.spans.count, groupsFor(s, c.spans.count))
	})
}

// sortByDensity lists the pieces that are best counted in patches, and the rest.
func (c *compute) sortByDensity(b *device.Batch) (dense, sparse []int) {
	all, largest := indicesOf(b), patchPixels(isTinted(c.canvas, b))
	for from, to := 0, 0; from < len(all); from = to {
		first, points := &b.Pieces[from], 0
		for to < len(all) && b.Pieces[to].Box() == first.Box() && b.Pieces[to].Tag == first.Tag {
			points += int(b.Pieces[to].Count)
			to++
		}
		size := first.Box().Intersect(c.canvas.Tile).Size()
		if size.X*size.Y <= min(largest, sparsest*points) {
			dense = append(dense, all[from:to]...)
		} else {
			sparse = append(sparse, all[from:to]...)
		}
	}
	return dense, sparse
}

func groupsFor(s stage, invocations int) int {
	return (invocations + s.invocations() - 1) / s.invocations()
}

// dispatchSplat runs the current program on the spans, and adds its tally to the tile's.
func (c *compute) dispatchSplat(p program, tasks, groups int) {
	// A point adds at most 1 + 3·255 to the words, and each carry takes 2^32.
	mostCarries := int((c.result.Played+c.spans.points)*766>>32) + 1
	upload(c.tally, make([]uint32, tallyBytes/4+mostCarries))
	c.tally.bindStorage(tallyBinding)
	p.setInt("tasks", tasks)
	p.setInt("tileWidth", c.canvas.Tile.Dx())
	c.dispatch(groups)

	var head [1]tally
	download(c.tally, 0, head[:])
	c.result.Played += uint64(head[0].played)
	if c.canvas.Ink {
		return
	}
	c.result.Missed += uint64(head[0].played - head[0].landed)
	carries := make([]uint32, min(int(head[0].carried), mostCarries))
	download(c.tally, tallyBytes, carries)
	channels := uint32(c.canvas.Channels())
	for _, carry := range carries {
		for channel := range channels {
			if carry>>channel&1 != 0 {
				c.result.Carries = append(c.result.Carries, carry>>4*channels+channel)
			}
		}
	}
}

// dispatch runs the current program, and makes what it wrote visible to all that follows.
func (c *compute) dispatch(groups int) {
	c.result.Draws++
	c.timed(func() {
		gl.DispatchCompute(uint32(groups), 1, 1)
		gl.MemoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT | gl.BUFFER_UPDATE_BARRIER_BIT | gl.TEXTURE_FETCH_BARRIER_BIT)
	})
}

func (c *compute) collect() {
	c.result.Words = resized(c.result.Words, c.canvas.Words())
	download(c.words.buffer, 0, c.result.Words)
}

func (c *compute) expose() (inBuffer bool, err error) {
	c.words.attach()
	return true, c.checkTexels("accumulator", c.canvas.Words())
}
