package paint

import (
	"image"
	"math/bits"
	"sync"
)

const (
	// blockSide is the side of a block with its margins. A row of it has a bit each in a uint64.
	blockSide = 64
	// patchSide is the side of the square that holds the dabs of a narrow pen's mark.
	patchSide = 4
	// blockRows leaves room for the empty part of a patch to hang below a block.
	blockRows = blockSide + patchSide
	// longRun is the least number of marks of one colour that are worth merging.
	longRun = 4
)

// A patch is the dabs of one mark as a square, so that it is laid with no loop.
type patch struct {
	samples [patchSide][patchSide]uint64
	// corner is the index in a block of the square's first pixel, for a mark in the first pixel
	// that is gathered.
	corner int
}

// A patchNib is a nib in the form of patches.
type patchNib struct {
	patches [places]patch
	// small is set if no patch uses its last row or column.
	small bool
}

// patchesOf returns a nib as patches, or nil if it is too wide.
func patchesOf(n *nib, reach int) *patchNib {
	out := &patchNib{small: true}
	for place, dabs := range n {
		var box image.Rectangle
		for _, d := range dabs {
			box = box.Union(image.Rect(int(d.x), int(d.y), int(d.x)+1, int(d.y)+1))
		}
		side := max(box.Dx(), box.Dy())
		if side > patchSide {
			return nil
		}
		out.small = out.small && side < patchSide
		p := &out.patches[place]
		p.corner = (box.Min.Y+reach)*blockSide + box.Min.X + reach
		for _, d := range dabs {
			p.samples[int(d.y)-box.Min.Y][int(d.x)-box.Min.X] = d.samples
		}
	}
	return out
}

// widen takes a bit for the first row of each of some patches, and returns a bit for every row that
// they cover. It serves for columns too.
func (n *patchNib) widen(firsts uint64) uint64 {
	if n.small {
		return firsts | firsts<<1 | firsts<<2
	}
	return firsts | firsts<<1 | firsts<<2 | firsts<<3
}

// A block is the scratch space for a small square of a tile. It is blank between uses.
//
// Marks of one colour that follow each other in rank may be drawn in any order. So they are
// first merged as wet ink, which takes one OR a dab, and each pixel is then coloured once.
type block struct {
	markList
	wet    [blockRows * blockSide]uint64
	pixels [blockRows * blockSide]pixel
	// corners has a bit for the first pixel of each wet patch. Each row is the OR of four words,
	// which neighbouring marks take in turn so that none waits for the last one's write.
	corners [blockSide][4]uint64
	// inkedRows has a bit for each pixel with ink.
	inkedRows [blockRows]uint64
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// drawBlock paints a box of side at most blockSide - 4·Reach, with a pen that has patches.
func (ink *inking) drawBlock(box image.Rectangle) {
	b := blocks.Get().(*block)
	defer blocks.Put(b)
	cells := ink.Cells(box)
	b.gather(ink.keysFrom(cells.Min), ink.cells.Dx(), cells.Size())
	if len(b.marks) == 0 {
		return
	}
	shades := ink.Relief.shadeMask()
	// The order of marks does not matter if they all have one colour.
	if varying := b.varying(); varying&shades != 0 {
		b.sort(varying)
	}
	for marks := b.marks; len(marks) > 0; {
		run := firstRun(marks, mark(shades)<<rankShift)
		marks = marks[len(run):]
		if len(run) < longRun {
			b.stampEach(run, ink.Pen, ink.colourOf(run[0]))
			continue
		}
		rows := b.merge(run, ink.patches)
		b.dry(rows, ink.patches, ink.colourOf(run[0]))
	}
	// Marks lie up to Reach outside the box, and their dabs as far again.
	margin := 2 * ink.Reach
	for y := range box.Dy() {
		inked := b.inkedRows[y+margin] >> margin & (1<<box.Dx() - 1)
		ink.finish(box.Min.Add(image.Pt(0, y)), b.pixels[(y+margin)*blockSide+margin:], inked)
	}
	for y, inked := range &b.inkedRows {
		if inked != 0 {
			clear(b.pixels[y*blockSide:][bits.TrailingZeros64(inked):bits.Len64(inked)])
		}
	}
	clear(b.inkedRows[:])
}

// firstRun returns the marks at the start that agree in the bits of a mask.
func firstRun(marks []mark, mask mark) []mark {
	first := marks[0]
	for i, m := range marks {
		if (m^first)&mask != 0 {
			return marks[:i]
		}
	}
	return marks
}

// stampEach lays marks straight under the ink that is there.
func (b *block) stampEach(marks []mark, pen *Pen, colour uint64) {
	for _, m := range marks {
		x, y := m.pixel()
		centre := (y+pen.Reach)*blockSide + x + pen.Reach
		for _, d := range pen.outer[m.place()] {
			at := uint(centre+int(d.y)*blockSide+int(d.x)) % (blockSide * blockSide)
			b.pixels[at].cover(d.samples, colour)
			b.inkedRows[at/blockSide] |= 1 << (at % blockSide)
		}
	}
}

// merge adds marks to the wet ink. It returns a bit for each row that has a corner.
func (b *block) merge(marks []mark, n *patchNib) (rows uint64) {
	for i, m := range marks {
		p := &n.patches[m.place()]
		x, y := m.pixel()
		// The remainder changes nothing, but it spares the checks of bounds.
		at := uint(y*blockSide+x+p.corner) % (blockSide * blockSide)
		b.corners[at/blockSide][i&3] |= 1 << (at % blockSide)
		rows |= 1 << (at / blockSide)
		from := &p.samples
		to := (*[patchSide * blockSide]uint64)(b.wet[at : at+patchSide*blockSide])
		to[0] |= from[0][0]
		to[1] |= from[0][1]
		to[2] |= from[0][2]
		to[blockSide] |= from[1][0]
		to[blockSide+1] |= from[1][1]
		to[blockSide+2] |= from[1][2]
		to[2*blockSide] |= from[2][0]
		to[2*blockSide+1] |= from[2][1]
		to[2*blockSide+2] |= from[2][2]
		if n.small {
			continue
		}
		to[3] |= from[0][3]
		to[blockSide+3] |= from[1][3]
		to[2*blockSide+3] |= from[2][3]
		to[3*blockSide] |= from[3][0]
		to[3*blockSide+1] |= from[3][1]
		to[3*blockSide+2] |= from[3][2]
		to[3*blockSide+3] |= from[3][3]
	}
	return rows
}

// dry lays the wet ink, in a colour, under the ink that is there. Rows is what merge returned.
func (b *block) dry(rows uint64, n *patchNib, colour uint64) {
	// These hold the corners of the three rows above.
	var first, second, third uint64
	for rows = n.widen(rows); rows != 0; rows &= rows - 1 {
		y := bits.TrailingZeros64(rows) % blockSide
		own := b.corners[y][0] | b.corners[y][1] | b.corners[y][2] | b.corners[y][3]
		b.corners[y] = [4]uint64{}
		columns := n.widen(own | first | second | third)
		first, second, third = own, first, second
		if n.small {
			third = 0
		}
		b.inkedRows[y] |= dryRow((*[blockSide]pixel)(b.pixels[y*blockSide:]), (*[blockSide]uint64)(b.wet[y*blockSide:]), columns, colour)
	}
}

// dryRow dries the pixels whose bits are set in columns, and returns the bits of those that were wet.
func dryRow(pixels *[blockSide]pixel, wet *[blockSide]uint64, columns, colour uint64) (inked uint64) {
	for ; columns != 0; columns &= columns - 1 {
		x := uint(bits.TrailingZeros64(columns)) % blockSide
		samples := wet[x]
		bit := columns & -columns // the lowest that is set
		wet[x] = 0
		if samples == 0 {
			bit = 0
		}
		inked |= bit
		pixels[x].cover(samples, colour)
	}
	return inked
}
