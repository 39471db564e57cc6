package cpu

import (
	"context"
	"iter"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/kernel"
)

// cells is the twin of shaders/cells.glsl.
type cells struct {
	words               []uint32
	x, y, width, height int32
}

// nodeKeys holds the low bits of the key for each node of a cell, by rows.
var nodeKeys = func() (keys [16]uint32) {
	for i := range int32(len(keys)) {
		keys[i] = kernel.Key(0, i&3, i>>2)
	}
	return keys
}()

func (c *cells) mark(rank uint32, x, y int32) {
	column, row := uint32(x>>2-c.x), uint32(y>>2-c.y)
	if column < uint32(c.width) && row < uint32(c.height) {
		lower(&c.words[row*uint32(c.width)+column], rank<<4|nodeKeys[y&3<<2|x&3])
	}
}

func lower(word *uint32, key uint32) {
	for old := atomic.LoadUint32(word); key < old && !atomic.CompareAndSwapUint32(word, old, key); {
		old = atomic.LoadUint32(word)
	}
}

// markPlaces is mark for a burst, written out so that the loop makes no calls.
func (c *cells) markPlaces(job *kernel.Job, places []uint32) {
	words, width, height, rank := c.words, uint32(c.width), uint32(c.height), job.Tag<<4
	left, top := job.Origin[0]-c.x*kernel.NodesPerCell, job.Origin[1]-c.y*kernel.NodesPerCell
	for _, place := range places {
		x, y := left+int32(place&0xffff), top+int32(place>>16)
		if column, row := uint32(x>>2), uint32(y>>2); column < width && row < height && place != kernel.Blank {
			lower(&words[row*width+column], rank|nodeKeys[y&3<<2|x&3])
		}
	}
}

// Ink implements kernel.Backend.
func (b *backend) Ink(ctx context.Context, w *kernel.Work) (kernel.Accumulator, error) {
	c := cells{
		b.fill(w.Tile.Dx()*w.Tile.Dy(), kernel.Blank),
		int32(w.Tile.Min.X), int32(w.Tile.Min.Y), int32(w.Tile.Dx()), int32(w.Tile.Dy()),
	}
	var played atomic.Uint64
	err := share(ctx, w.Jobs, w.Points, reporting(w), func(jobs iter.Seq[*kernel.Job]) {
		p := b.newPlayer(w.Game)
		for job := range jobs {
			if r := p.runner; r != nil {
				played.Add(p.play(job, 1<<16, kernel.Blank, func(places []uint32) {
					for i, place := range places {
						if place != kernel.Blank {
							c.mark(r.tags[i], job.Origin[0]+int32(place&0xffff), job.Origin[1]+int32(place>>16))
						}
					}
				}))
			} else if max(job.Size[0], job.Size[1]) < 1<<16 {
				played.Add(p.play(job, 1<<16, kernel.Blank, func(places []uint32) { c.markPlaces(job, places) }))
			} else {
				played.Add(p.playEach(job, func(x, y int32) { c.mark(job.Tag, x, y) }))
			}
		}
	})
	if err != nil {
		return kernel.Accumulator{}, err
	}
	err = share(ctx, w.Strokes, w.Marks, func(s *kernel.Stroke) uint32 { return s.Count }, func(strokes iter.Seq[*kernel.Stroke]) {
		for s := range strokes {
			x, y := s.From[0], s.From[1]
			for range s.Count {
				c.mark(s.Rank, s.Origin[0]+x>>16, s.Origin[1]+y>>16)
				x, y = x+s.Stride[0], y+s.Stride[1]
			}
		}
	})
	return kernel.Accumulator{Words: c.words, Played: played.Load()}, err
}
