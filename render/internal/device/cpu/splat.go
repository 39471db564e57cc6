package cpu

import (
	"image"

	"github.com/frondlab/frond/render/internal/device"
)

// This file is the twin of shaders/splat.glsl, and rounds exactly as it does.

// burst is how many points are projected before they are plotted. With a patch they stay within
// the first-level cache.
const burst = 512

// A projection takes a piece's points to places in an array. The assembly reads its fields at the
// offsets that asm/main.go gives them.
type projection struct {
	// places gets the index of each point, or outside. tags gets the key of each point of ink, or
	// the shade of each deep point of density.
	places, tags [burst]uint32
	// points begins at the next point, and has its coordinates pitch apart.
	points       []float32
	rows         []float32
	pitch, width int
	// A point is plotted if low ≤ q < high, at ⌊q⌋ + shift in an array whose rows are stride long.
	low, high       [2]float32
	shift           [2]int32
	stride, outside uint32
	// rankBits is the part of a key that a piece of flat ink gives.
	rankBits  uint32
	deep, ink bool
}

// A kernel projects so many points. It may go on to the end of a vector.
type kernel func(p *projection, count int)

// aim readies the projection for a piece, clipped to a box, and an array whose corner is at a place.
func (p *projection) aim(b *device.Batch, index int, sown []float32, box image.Rectangle, corner image.Point) {
	piece := &b.Pieces[index]
	origin := piece.Box().Min
	box = box.Sub(origin)
	p.points, p.rows = sown[piece.First:], b.RowsOf(index)
	p.pitch, p.width, p.deep = b.Sowing.Size, b.Sowing.Game.Width(), b.Deep
	p.low = [2]float32{float32(box.Min.X), float32(box.Min.Y)}
	p.high = [2]float32{float32(box.Max.X), float32(box.Max.Y)}
	p.shift = [2]int32{int32(origin.X - corner.X), int32(origin.Y - corner.Y)}
	p.rankBits = piece.Tag << 4
}

// next projects up to a burst of the points that are left, and returns their places and tags.
func (p *projection) next(project kernel, left int) (places, tags []uint32) {
	count := min(left, burst)
	project(p, count)
	p.points = p.points[count:]
	return p.places[:count], p.tags[:count]
}

// projectPortably is the kernel for any processor.
func projectPortably(p *projection, count int) {
	var values [device.DeepRows][burst]float32
	for r := range len(p.rows) / (p.width + 1) {
		p.sumRow(r, values[r][:count])
	}
	for i := range count {
		x, y := values[device.RowX][i], values[device.RowY][i]
		seen, tag := true, p.rankBits
		if p.deep {
			w, depth := values[device.RowW][i], values[device.RowDepth][i]
			seen = w > device.Nearest && depth >= 0 && depth < 1<<device.DepthBits
			x, y = x/w, y/w
			tag = uint32(int32(max(0, min(values[device.RowValue][i], device.Shades-1)))) % device.Shades
			if p.ink {
				tag = (uint32(int32(depth))<<device.ShadeBits | tag) << 4
			}
		}
		p.places[i], p.tags[i] = p.outside, tag
		if !(seen && x >= p.low[0] && y >= p.low[1] && x < p.high[0] && y < p.high[1]) {
			continue
		}
		column, row := int32(x)+p.shift[0], int32(y)+p.shift[1]
		if p.ink {
			p.tags[i] |= device.Key(0, column, row)
			column, row = column>>2, row>>2
		}
		p.places[i] = uint32(row)*p.stride + uint32(column)
	}
}

// sumRow applies one row to the next points. Converting each product forbids a fused multiply-add.
func (p *projection) sumRow(r int, sums []float32) {
	row := p.rows[r*(p.width+1):][:p.width+1]
	xs, ys := p.points[:len(sums)], p.points[p.pitch:][:len(sums)]
	for i := range sums {
		sums[i] = row[p.width] + float32(row[0]*xs[i]) + float32(row[1]*ys[i])
	}
	for k := 2; k < p.width; k++ {
		for i, v := range p.points[k*p.pitch:][:len(sums)] {
			sums[i] += float32(row[k] * v)
		}
	}
}
