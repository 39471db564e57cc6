package cpu

import (
	"image"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// patchPoints keeps 255 times a patch's count within 32 bits.
	patchPoints = 1<<24 - device.MaxPiecePoints
	// sparsest is the most pixels of a patch that one point pays for reading.
	sparsest = 16
)

// A counter counts pieces with the same box and colour in a patch of its own, so that threads
// meet once a pixel, not once a point.
type counter struct {
	hand
	out *counts
	// One of the patches is in use: tints, if the points have colours of their own. Its last
	// entry counts the points outside the box. Both are all zero when they hold nothing.
	patch  []uint32
	tints  [][4]uint32
	tinted bool
	// box is relative to the tile.
	box          image.Rectangle
	colour, held uint32
	landed       uint64
}

func (c *counter) begin(out *counts) {
	if c.held > 0 {
		// The last tile was abandoned.
		clear(c.patch)
		clear(c.tints)
	}
	c.out, c.held, c.landed = out, 0, 0
}

// splatDensity counts a run of pieces, and returns how many points they have.
func (p *processor) splatDensity(t *thread, b *device.Batch, from, to int) (played uint64) {
	tile, tinted := p.canvas.Tile, b.Palette != nil && p.canvas.Colour
	t.ink = false
	for i := from; i < to; i++ {
		piece := &b.Pieces[i]
		box := piece.Box().Intersect(tile)
		if box.Sub(tile.Min) != t.box || piece.Tag != t.colour && p.canvas.Colour || tinted != t.tinted || t.held > patchPoints {
			t.flush()
		}
		t.box, t.colour, t.tinted = box.Sub(tile.Min), piece.Tag, tinted
		t.aim(b, i, p.sown, box, box.Min)
		if t.held > 0 || paysForPatch(b.Pieces[i:], box.Dx()*box.Dy()) {
			played += p.countInPatch(t, piece.Count)
		} else {
			played += p.scatter(t, piece.Count)
		}
	}
	return played
}

// paysForPatch reports whether the first piece, and those after it with the same box and colour,
// have enough points to pay for reading a patch.
func paysForPatch(pieces []device.Piece, area int) bool {
	for i := 0; i < len(pieces) && area > 0; i++ {
		if pieces[i].Box() != pieces[0].Box() || pieces[i].Tag != pieces[0].Tag {
			break
		}
		area -= sparsest * int(pieces[i].Count)
	}
	return area <= 0
}

func (p *processor) countInPatch(t *thread, count uint32) (played uint64) {
	area := t.box.Dx() * t.box.Dy()
	t.stride, t.outside = uint32(t.box.Dx()), uint32(area)
	t.held += count
	if t.tinted {
		t.tints = slices.Grow(t.tints[:0], area+1)[:area+1]
	} else {
		t.patch = slices.Grow(t.patch[:0], area+1)[:area+1]
	}
	for left := int(count); left > 0; left -= burst {
		places, shades := t.next(p.project, left)
		if t.tinted {
			p.tint(t.tints, places, shades, &p.palette)
		} else {
			increment(t.patch, places)
		}
		played += uint64(len(places))
	}
	return played
}

func increment(patch, places []uint32) {
	for ; len(places) >= 8; places = places[8:] {
		patch[places[0]]++
		patch[places[1]]++
		patch[places[2]]++
		patch[places[3]]++
		patch[places[4]]++
		patch[places[5]]++
		patch[places[6]]++
		patch[places[7]]++
	}
	for _, place := range places {
		patch[place]++
	}
}

func tintPortably(patch [][4]uint32, places, shades []uint32, palette *[device.Shades][4]uint32) {
	for i, place := range places {
		for channel, amount := range &palette[shades[i]%device.Shades] {
			patch[place][channel] += amount
		}
	}
}

// scatter adds each point straight to the accumulator.
func (p *processor) scatter(t *thread, count uint32) (played uint64) {
	t.stride, t.outside = 1<<16, device.Blank
	sums, width := sumsOf(t.colour), p.canvas.Tile.Dx()
	for left := int(count); left > 0; left -= burst {
		places, shades := t.next(p.project, left)
		for i, place := range places {
			if place == device.Blank {
				continue
			}
			if t.tinted {
				sums = p.palette[shades[i]%device.Shades]
			}
			x, y := t.box.Min.X+int(place&0xffff), t.box.Min.Y+int(place>>16)
			t.reach(t.out, y)
			t.out.deposit(y*width+x, 1, sums[1], sums[2], sums[3])
			t.landed++
		}
		t.release()
		played += uint64(len(places))
	}
	return played
}

// flush empties the patch into the accumulator.
func (c *counter) flush() {
	if c.held == 0 {
		return
	}
	width := c.box.Dx()
	for row := range c.box.Dy() {
		y := c.box.Min.Y + row
		first := y*c.out.canvas.Tile.Dx() + c.box.Min.X
		c.reach(c.out, y)
		if c.tinted {
			c.flushTints(c.tints[row*width:][:width], first)
		} else {
			c.flushCounts(c.patch[row*width:][:width], first)
		}
	}
	c.release()
	if c.tinted {
		clear(c.tints)
	} else {
		clear(c.patch)
	}
	c.held = 0
}

func (c *counter) flushCounts(row []uint32, first int) {
	sums := sumsOf(c.colour)
	for at := 0; at < len(row); at += 8 {
		// A curve leaves most of its patch empty, so that is passed over eight words at a time.
		some := row[at:min(at+8, len(row))]
		if len(some) == 8 && some[0]|some[1]|some[2]|some[3]|some[4]|some[5]|some[6]|some[7] == 0 {
			continue
		}
		for i, points := range some {
			c.out.deposit(first+at+i, points, points*sums[1], points*sums[2], points*sums[3])
			c.landed += uint64(points)
		}
	}
}

func (c *counter) flushTints(row [][4]uint32, first int) {
	for i := range row {
		if sums := &row[i]; sums[0] > 0 {
			c.out.deposit(first+i, sums[0], sums[1], sums[2], sums[3])
			c.landed += uint64(sums[0])
		}
	}
}
