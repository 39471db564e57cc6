//go:build cgo

package gl

import (
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// floatLimit is where adding 1 to a float32 stops counting.
	floatLimit = 1 << 24
	// loadBlocks is how many blocks a load has along each side of the tile.
	loadBlocks = 64
	// bandRows is how many rows are read back at a time.
	bandRows = 64
)

// A load bounds the count of any pixel since the last drain, by summing the points of the pieces
// that can reach each block of the tile.
type load struct {
	tile image.Rectangle
	// most is the greatest count at which a pixel's floats are exact.
	most   uint32
	blocks [loadBlocks][loadBlocks]uint32
	// reach holds every piece that has been taken, relative to the tile.
	reach image.Rectangle
}

func newLoad(c device.Canvas) load {
	if c.Colour {
		return load{tile: c.Tile, most: floatLimit / 15} // a point adds at most four bits of colour
	}
	return load{tile: c.Tile, most: floatLimit}
}

// take accepts those of some pieces with which no pixel can pass the most. The rest must wait for
// a drain.
func (l *load) take(b *device.Batch, indices []int) (taken, left []int) {
	for _, i := range indices {
		if l.accept(&b.Pieces[i]) {
			taken = append(taken, i)
		} else {
			left = append(left, i)
		}
	}
	return taken, left
}

func (l *load) accept(p *device.Piece) bool {
	if !p.Box().Overlaps(l.tile) {
		return true
	}
	box := p.Box().Intersect(l.tile).Sub(l.tile.Min)
	blocks := coarsen(box, (max(l.tile.Dx(), l.tile.Dy())+loadBlocks-1)/loadBlocks)
	rows := l.blocks[blocks.Min.Y:blocks.Max.Y]
	for y := range rows {
		for _, points := range rows[y][blocks.Min.X:blocks.Max.X] {
			if points+p.Count > l.most {
				return false
			}
		}
	}
	for y := range rows {
		for x := blocks.Min.X; x < blocks.Max.X; x++ {
			rows[y][x] += p.Count
		}
	}
	l.reach = l.reach.Union(box)
	return true
}

// drain moves the counts from the floats to the result's whole numbers.
func (v *vertex) drain() {
	if !v.drained {
		v.result.Words = resized(v.result.Words, v.canvas.Words())
		clear(v.result.Words)
		v.drained = true
	}
	reach := v.load.reach
	for top := reach.Min.Y; top < reach.Max.Y; top += bandRows {
		v.drainBand(image.Rect(reach.Min.X, top, reach.Max.X, min(top+bandRows, reach.Max.Y)))
	}
	gl.Enable(gl.SCISSOR_TEST)
	gl.Scissor(int32(reach.Min.X), int32(reach.Min.Y), int32(reach.Dx()), int32(reach.Dy()))
	v.floats.clear(0)
	if v.canvas.Colour {
		v.lowFloats.clear(0)
	}
	gl.Disable(gl.SCISSOR_TEST)
	v.load = newLoad(v.canvas)
}

func (v *vertex) drainBand(band image.Rectangle) {
	channels := v.canvas.Channels()
	v.band = resized(v.band, band.Dx()*band.Dy()*channels)
	readSurface(&v.floats, band, v.band)
	if v.canvas.Colour {
		v.lowBand = resized(v.lowBand, len(v.band))
		readSurface(&v.lowFloats, band, v.lowBand)
	}
	for y := range band.Dy() {
		for x := range band.Dx() {
			from := (y*band.Dx() + x) * channels
			if v.band[from] == 0 {
				continue
			}
			to := ((band.Min.Y+y)*v.canvas.Tile.Dx() + band.Min.X + x) * channels
			v.addWord(to, uint32(v.band[from]))
			for k := 1; k < channels; k++ {
				v.addWord(to+k, 16*uint32(v.band[from+k])+uint32(v.lowBand[from+k]))
			}
		}
	}
}

func (v *vertex) addWord(index int, amount uint32) {
	v.result.Words[index] += amount
	if v.result.Words[index] < amount {
		v.result.Carries = append(v.result.Carries, uint32(index))
	}
}
