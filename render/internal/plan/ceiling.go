package plan

import (
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// A ceiling knows the greatest key in each block of a tile of ink. A part whose keys are all at
// least that, wherever it reaches, would change nothing, so dropping it changes no pixel.
type ceiling struct {
	corner image.Point // in cells
	// levels[0] has the device's blocks, and each further level has blocks four times as wide.
	levels [3]grid
}

type grid struct {
	keys []uint32
	size image.Point
}

// set takes in what the device has reported.
func (c *ceiling) set(canvas device.Canvas, keys []uint32) {
	c.corner = canvas.Tile.Min
	c.levels[0] = grid{append(c.levels[0].keys[:0], keys...), canvas.Blocks()}
	for i := 1; i < len(c.levels); i++ {
		fine, coarse := &c.levels[i-1], &c.levels[i]
		coarse.size = fine.size.Add(image.Pt(3, 3)).Div(4)
		coarse.keys = append(coarse.keys[:0], make([]uint32, coarse.size.X*coarse.size.Y)...)
		for y := range fine.size.Y {
			row := coarse.keys[y/4*coarse.size.X:]
			for x, key := range fine.keys[y*fine.size.X:][:fine.size.X] {
				row[x/4] = max(row[x/4], key)
			}
		}
	}
}

// hides reports whether no key from least upwards can show in a rectangle of pixels.
func (c *ceiling) hides(r *rect, least uint32) bool {
	// A mark is rounded to a node, and a stroke may lie a little beside its part.
	const spare = 0.5
	block := func(pixel float64, corner, blocks int) int {
		at := (pixel*device.CellsPerPixel - float64(corner)) / device.Block
		return int(math.Floor(greater(-1, lesser(at, float64(blocks)))))
	}
	size := c.levels[0].size
	left, right := max(block(r[0][0]-spare, c.corner.X, size.X), 0), min(block(r[0][1]+spare, c.corner.X, size.X), size.X-1)
	top, bottom := max(block(r[1][0]-spare, c.corner.Y, size.Y), 0), min(block(r[1][1]+spare, c.corner.Y, size.Y), size.Y-1)
	if left > right || top > bottom {
		return true
	}
	level := 0
	for side := max(right-left, bottom-top); side >= 6 && level < len(c.levels)-1; side /= 4 {
		level++
	}
	return c.covers(level, left, top, right, bottom, least)
}

// covers looks at the blocks of a level that hold some of the finest, and within those that are not
// low enough as a whole.
func (c *ceiling) covers(level, left, top, right, bottom int, least uint32) bool {
	g, shift := &c.levels[level], 2*level
	for y := top >> shift; y <= bottom>>shift; y++ {
		for x := left >> shift; x <= right>>shift; x++ {
			if g.keys[y*g.size.X+x] <= least {
				continue
			}
			if level == 0 || !c.covers(level-1, max(left, x<<shift), max(top, y<<shift), min(right, (x+1)<<shift-1), min(bottom, (y+1)<<shift-1), least) {
				return false
			}
		}
	}
	return true
}
