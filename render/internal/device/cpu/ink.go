package cpu

import (
	"slices"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// splatInk marks a run of pieces, and returns how many points they have.
func (p *processor) splatInk(t *thread, b *device.Batch, from, to int) (played uint64) {
	bounds := p.canvas.Bounds()
	t.ink, t.stride, t.outside = true, uint32(p.canvas.Tile.Dx()), uint32(p.canvas.Words())
	for i := from; i < to; i++ {
		t.aim(b, i, p.sown, b.Pieces[i].Box().Intersect(bounds), bounds.Min)
		for left := int(b.Pieces[i].Count); left > 0; left -= burst {
			places, keys := t.next(p.project, left)
			lower(p.words, places, keys)
			played += uint64(len(places))
		}
	}
	return played
}

// lower keeps in each cell the least key to reach it.
func lower(cells, places, keys []uint32) {
	keys = keys[:len(places)]
	for i, place := range places {
		cell, key := &cells[place], keys[i]
		for old := atomic.LoadUint32(cell); key < old; old = atomic.LoadUint32(cell) {
			if atomic.CompareAndSwapUint32(cell, old, key) {
				break
			}
		}
	}
}

// Ceilings implements device.Device.
func (p *processor) Ceilings() ([]uint32, error) {
	blocks, size := p.canvas.Blocks(), p.canvas.Tile.Size()
	p.ceilings = slices.Grow(p.ceilings[:0], blocks.X*blocks.Y)[:blocks.X*blocks.Y]
	parallel.Each(blocks.Y, func(row int) {
		top, bottom := row*device.Block, min((row+1)*device.Block, size.Y)
		for column := range blocks.X {
			left, right := column*device.Block, min((column+1)*device.Block, size.X)
			greatest := uint32(0)
			for y := top; y < bottom && greatest != device.Blank; y++ {
				greatest = max(greatest, slices.Max(p.words[y*size.X+left:y*size.X+right]))
			}
			p.ceilings[row*blocks.X+column] = greatest
		}
	})
	return p.ceilings, nil
}
