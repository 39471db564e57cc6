package paint

import (
	"image"
	"math/bits"
	"slices"
	"sync"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// Cells is the rectangle of cells whose marks can reach a tile of pixels.
func (p *Pen) Cells(tile image.Rectangle) image.Rectangle {
	tile = tile.Inset(-p.Reach)
	return image.Rectangle{tile.Min.Mul(device.CellsPerPixel), tile.Max.Mul(device.CellsPerPixel)}
}

// A mark is a node with ink, relative to its band's scratch space.
type mark struct {
	rank  uint32
	x, y  uint16
	inner bool
}

// A pixel gathers ink. Each of blue, green and red is summed in 16 bits.
type pixel struct {
	covered, sums uint64
}

type scratch struct {
	marks, sorted []mark
	pixels        []pixel
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Draw paints a tile of a blank sheet from the keys of p.Cells(tile). Each mark is a disc, and
// each sample of a pixel takes the colour of the least rank to cover it.
func (p *Pen) Draw(sheet *Sheet, tile image.Rectangle, keys, colours []uint32) {
	rows := max(32, 4*p.Reach)
	parallel.Each((tile.Dy()+rows-1)/rows, func(i int) {
		s := scratches.Get().(*scratch)
		defer scratches.Put(s)
		band := image.Rect(tile.Min.X, tile.Min.Y+i*rows, tile.Max.X, min(tile.Min.Y+(i+1)*rows, tile.Max.Y))
		p.gather(s, keys, p.Cells(tile), p.Cells(band))
		if len(s.marks) == 0 {
			return
		}
		// Marks lie up to Reach outside the band, and their dabs as far again.
		width := band.Dx() + 4*p.Reach
		s.pixels = slices.Grow(s.pixels[:0], width*(rows+4*p.Reach))[:width*(rows+4*p.Reach)]
		clear(s.pixels)
		p.stamp(s, width, colours)
		for y := range band.Dy() {
			cells := p.Cells(tile)
			first := (device.CellsPerPixel*(band.Min.Y+y)-cells.Min.Y)*cells.Dx() + device.CellsPerPixel*p.Reach
			p.finishRow(sheet, band.Min.X, band.Min.Y+y, s.pixels[(y+2*p.Reach)*width+2*p.Reach:][:band.Dx()], func(x int) (kept, haze uint32) {
				return p.Relief.light(keys, first+device.CellsPerPixel*x, cells.Dx())
			})
		}
	})
}

// gather lists the marks of some rows of cells, least rank first.
func (p *Pen) gather(s *scratch, keys []uint32, all, rows image.Rectangle) {
	width, ranks := all.Dx(), uint32(0)
	s.marks = s.marks[:0]
	for y := range rows.Dy() {
		start := (rows.Min.Y - all.Min.Y + y) * width
		for x, key := range keys[start:][:width] {
			if key == device.Blank {
				continue
			}
			rank, nx, ny := device.Unpack(key)
			m := mark{rank: rank, x: uint16(x*device.NodesPerCell + nx), y: uint16(y*device.NodesPerCell + ny)}
			if at := start + x; p.inner != nil && x > 0 && x < width-1 && y > 0 && y < rows.Dy()-1 {
				m.inner = max(keys[at-1], keys[at+1], keys[at-width], keys[at+width])>>4 <= rank
			}
			s.marks, ranks = append(s.marks, m), ranks|rank
		}
	}
	const digit = 10
	for shift := 0; ranks>>shift != 0; shift += digit {
		var starts [1<<digit + 1]int
		for _, m := range s.marks {
			starts[m.rank>>shift&(1<<digit-1)+1]++
		}
		for i := range 1 << digit {
			starts[i+1] += starts[i]
		}
		s.sorted = slices.Grow(s.sorted[:0], len(s.marks))[:len(s.marks)]
		for _, m := range s.marks {
			at := &starts[m.rank>>shift&(1<<digit-1)]
			s.sorted[*at] = m
			*at++
		}
		s.marks, s.sorted = s.sorted, s.marks
	}
}

func (p *Pen) stamp(s *scratch, width int, colours []uint32) {
	const nodes = device.NodesPerPixel
	for _, m := range s.marks {
		n := p.outer
		if m.inner {
			n = p.inner
		}
		colour := spread(colours[p.Relief.shade(m.rank)])
		centre := (int(m.y/nodes)+p.Reach)*width + int(m.x/nodes) + p.Reach
		for _, d := range n[m.y%nodes][m.x%nodes] {
			to := &s.pixels[centre+int(d.y)*width+int(d.x)]
			to.sums += colour * uint64(bits.OnesCount64(d.samples&^to.covered))
			to.covered |= d.samples
		}
	}
}

// spread gives each channel of a colour 16 bits.
func spread(colour uint32) uint64 {
	return uint64(colour>>16)<<32 | uint64(colour>>8&255)<<16 | uint64(colour&255)
}

func (p *Pen) finishRow(sheet *Sheet, left, y int, pixels []pixel, light func(x int) (kept, haze uint32)) {
	out, values, size := sheet.At(left, y), sheet.values(left, y), sheet.pixelBytes()
	for x, px := range pixels {
		if px.covered == 0 {
			continue
		}
		count := uint32(bits.OnesCount64(px.covered))
		rgb := [3]uint32{uint32(px.sums>>32) * 257 / count, uint32(px.sums>>16&0xffff) * 257 / count, uint32(px.sums&0xffff) * 257 / count}
		if sheet.RowColours != nil {
			rgb = channels(sheet.RowColours[y])
		}
		alpha := count * p.Strength() * 0xffff / (256 * Full)
		if p.Relief != 0 {
			kept, haze := light(x)
			rgb, alpha = [3]uint32{rgb[0] * kept / 256, rgb[1] * kept / 256, rgb[2] * kept / 256}, alpha*(256-haze)/256
		}
		values[x] = float32(count) * float32(p.Opacity) / Full
		sheet.lay(out[x*size:], rgb, alpha)
	}
}
