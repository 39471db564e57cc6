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

// A pixel gathers ink: a bit for each sample that is covered, and the sums of their
// colours. Each of blue, green and red is summed in 16 bits.
type pixel struct {
	covered, sums uint64
}

// cover gives a colour, as spread returns it, to those of the samples that have none.
func (px *pixel) cover(samples, colour uint64) {
	px.sums += colour * uint64(bits.OnesCount64(samples&^px.covered))
	px.covered |= samples
}

// spread gives each channel of a colour 16 bits.
func spread(colour uint32) uint64 {
	return uint64(colour>>16)<<32 | uint64(colour>>8&255)<<16 | uint64(colour&255)
}

// An inking is one call of Draw.
type inking struct {
	*Pen
	sheet *Sheet
	// keys runs by rows through the rectangle cells.
	keys    []uint32
	cells   image.Rectangle
	colours []uint32
}

// Draw paints a tile of a blank sheet from the keys of p.Cells(tile). Each mark is a disc, and
// each sample of a pixel takes the colour of the least rank to cover it.
func (p *Pen) Draw(sheet *Sheet, tile image.Rectangle, keys, colours []uint32) {
	if tile.Empty() {
		return
	}
	ink := &inking{Pen: p, sheet: sheet, keys: keys, cells: p.Cells(tile), colours: colours}
	// The threads share the tile: in small blocks for a narrow pen, and in bands for a wide one.
	draw := ink.drawBand
	size := image.Pt(tile.Dx(), max(32, 4*p.Reach))
	if p.patches != nil {
		draw = ink.drawBlock
		size = image.Pt(blockSide-4*p.Reach, blockSide-4*p.Reach)
	}
	columns, rows := (tile.Dx()+size.X-1)/size.X, (tile.Dy()+size.Y-1)/size.Y
	parallel.Each(columns*rows, func(i int) {
		corner := tile.Min.Add(image.Pt(i%columns*size.X, i/columns*size.Y))
		draw(image.Rectangle{corner, corner.Add(size)}.Intersect(tile))
	})
}

// A band is the scratch space for some whole rows of a tile.
type band struct {
	markList
	pixels []pixel
}

var bands = sync.Pool{New: func() any { return new(band) }}

// drawBand paints some rows with a pen of any width.
func (ink *inking) drawBand(box image.Rectangle) {
	b := bands.Get().(*band)
	defer bands.Put(b)
	cells := ink.Cells(box)
	b.gather(ink.keysFrom(cells.Min), ink.cells.Dx(), cells.Size())
	if len(b.marks) == 0 {
		return
	}
	if ink.inner != nil {
		b.flagInner(ink.keysFrom(cells.Min), ink.cells.Dx(), cells.Size())
	}
	b.sort(b.varying())
	// Marks lie up to Reach outside the box, and their dabs as far again.
	margin := 2 * ink.Reach
	width, height := box.Dx()+2*margin, box.Dy()+2*margin
	b.pixels = slices.Grow(b.pixels[:0], width*height)[:width*height]
	clear(b.pixels)
	for _, m := range b.marks {
		n := ink.outer
		if m&innerMark != 0 {
			n = ink.inner
		}
		x, y := m.pixel()
		stamp(b.pixels, (y+ink.Reach)*width+x+ink.Reach, width, n[m.place()], ink.colourOf(m))
	}
	for y := range box.Dy() {
		row := b.pixels[(y+margin)*width+margin:][:box.Dx()]
		for x := 0; x < len(row); x += 64 {
			ink.finish(box.Min.Add(image.Pt(x, y)), row[x:], inkedOf(row[x:min(x+64, len(row))]))
		}
	}
}

// keysFrom returns the keys from a cell onwards.
func (ink *inking) keysFrom(cell image.Point) []uint32 {
	return ink.keys[(cell.Y-ink.cells.Min.Y)*ink.cells.Dx()+cell.X-ink.cells.Min.X:]
}

// colourOf returns a mark's colour, spread.
func (ink *inking) colourOf(m mark) uint64 {
	return spread(ink.colours[m.rank()&ink.Relief.shadeMask()])
}

// stamp lays dabs around pixels[centre], under the ink that is there. Rows are width apart.
func stamp(pixels []pixel, centre, width int, dabs []dab, colour uint64) {
	for _, d := range dabs {
		// Most dabs of a wide pen fall on what its neighbours have covered.
		if to := &pixels[centre+int(d.y)*width+int(d.x)]; d.samples&^to.covered != 0 {
			to.cover(d.samples, colour)
		}
	}
}

// inkedOf sets a bit for each of up to 64 pixels that has ink.
func inkedOf(pixels []pixel) (inked uint64) {
	for x, px := range pixels {
		if px.covered != 0 {
			inked |= 1 << (x % 64)
		}
	}
	return inked
}
