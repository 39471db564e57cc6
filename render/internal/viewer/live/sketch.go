package live

import (
	"encoding/binary"
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/parallel"
)

// A cross is a cell and the four beside it, in the order of crossSteps.
type cross [5]uint32

var crossSteps = [5]image.Point{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}}

// A sketcher paints a draft of ink with a pixel for each cell, which is twice as fine as the pen.
// A key says where in its cell the mark lies, so lines are smooth even so.
type sketcher struct {
	*engine.Drawing
	// covers is how much of a cell, in 256ths, is inked by a mark in each cell of its cross, by
	// the mark's place.
	covers [5][16]uint32
}

// sketch paints the keys of a whole plot.
func sketch(raster *paint.Raster, d *engine.Drawing, keys []uint32) {
	s := sketcher{Drawing: d}
	for i, step := range crossSteps {
		for place := range uint32(16) {
			_, x, y := device.Unpack(place)
			distance := math.Hypot(float64(step.X)+float64(x-2)/device.NodesPerCell, float64(step.Y)+float64(y-2)/device.NodesPerCell)
			s.covers[i][place] = uint32(256 * d.Pen.Opacity * min(max(max(d.View.LineWidth, 1)/2+0.6-distance, 0), 1))
		}
	}
	size := d.Plot.Size().Mul(device.CellsPerPixel)
	raster.Reset(image.Rectangle{Max: size})
	apron := d.Pen.Reach * device.CellsPerPixel
	width := size.X + 2*apron
	const bandRows = 32
	parallel.Each((size.Y+bandRows-1)/bandRows, func(band int) {
		for y := band * bandRows; y < min((band+1)*bandRows, size.Y); y++ {
			first := (y+apron)*width + apron
			s.paintRow(raster.At(0, y), y, keys[first-width:][:size.X], keys[first-1:][:size.X+2], keys[first+width:][:size.X])
		}
	})
}

// paintRow takes the keys of a row with one more at each end, and those above and below it.
func (s *sketcher) paintRow(out []byte, y int, above, row, below []uint32) {
	for x := range above {
		if row[x]&row[x+1]&row[x+2]&above[x]&below[x] == device.Blank {
			continue
		}
		keys := cross{row[x+1], row[x], row[x+2], above[x], below[x]}
		key, alpha := s.strongest(&keys)
		colour, alpha := s.colourOf(&keys, key>>4, y, alpha)
		// Red and blue are blended in one product, and green in another.
		dark := ^colour
		colour = ^((dark&0xff00ff*alpha>>8)&0xff00ff | (dark&0xff00*alpha>>8)&0xff00)
		binary.BigEndian.PutUint32(out[4*x:], colour<<8|0xff)
	}
}

// strongest returns the key that gives the middle of a cross its colour, and how much it is covered.
func (s *sketcher) strongest(keys *cross) (key, cover uint32) {
	if max(keys[0], keys[1], keys[2], keys[3], keys[4]) != device.Blank {
		return keys[0], s.Pen.Strength()
	}
	for i, k := range keys {
		if c := s.covers[i][k&15]; k != device.Blank && c >= cover {
			key, cover = k, c
		}
	}
	return key, cover
}

// colourOf shades ink in space much as paint.Relief does.
func (s *sketcher) colourOf(keys *cross, rank uint32, y int, cover uint32) (colour, alpha uint32) {
	depth, shade := uint32(0), rank
	if s.Pen.Relief != 0 {
		depth, shade = rank>>device.ShadeBits, rank%device.Shades
	}
	if s.Sheet.RowColours != nil {
		colour = s.Sheet.RowColours[y/device.CellsPerPixel]
	} else {
		colour = s.Colours[shade]
	}
	if s.Pen.Relief == 0 {
		return colour, cover
	}
	unit := uint32(s.Pen.Relief) / device.CellsPerPixel
	behind := func(key uint32) uint32 { return min(depth-min(key>>(4+device.ShadeBits), depth), 4*unit) }
	shadow := 2*(behind(keys[1])+behind(keys[3])) + behind(keys[2]) + behind(keys[4])
	kept := 256 * 14 * unit / (14*unit + shadow)
	haze := uint32(min(max(int(depth)-26624, 0), 14336)) >> 7
	return (colour&0xff00ff*kept>>8)&0xff00ff | (colour&0xff00*kept>>8)&0xff00, cover * (256 - haze) / 256
}
