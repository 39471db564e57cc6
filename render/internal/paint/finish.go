package paint

import (
	"encoding/binary"
	"image"
	"image/color"
	"math/bits"

	"github.com/frondlab/frond/render/internal/device"
)

// finish writes to the sheet the pixels of a row that have ink, whose bits are set in inked.
// The row begins at the point from.
func (ink *inking) finish(from image.Point, pixels []pixel, inked uint64) {
	if inked == 0 {
		return
	}
	sheet := ink.sheet
	if !sheet.Unmeasured {
		ink.measure(sheet.values(from.X, from.Y), pixels, inked)
	}
	switch {
	case sheet.Unseen: // nothing to paint
	case ink.Relief == 0 && sheet.RowColours == nil && !sheet.Deep && sheet.Paper.A != 0:
		layPlainly(sheet.At(from.X, from.Y), pixels, inked, ink.Strength(), sheet.Paper)
	default:
		ink.lay(from, pixels, inked)
	}
}

// measure writes the coverage of the inked pixels.
func (ink *inking) measure(values []float32, pixels []pixel, inked uint64) {
	opacity := float32(ink.Opacity)
	for ; inked != 0; inked &= inked - 1 {
		x := bits.TrailingZeros64(inked)
		values[x] = float32(bits.OnesCount64(pixels[x].covered)) * opacity / Full
	}
}

// alphaOf is the alpha, in 16 bits, of so many samples of a pen of some Strength.
func alphaOf(count, strength uint32) uint32 { return count * strength * 0xffff / (256 * Full) }

// lay paints the inked pixels.
func (ink *inking) lay(from image.Point, pixels []pixel, inked uint64) {
	sheet := ink.sheet
	strength := ink.Strength()
	out := sheet.At(from.X, from.Y)
	size := sheet.pixelBytes()
	firstCell := len(ink.keys) - len(ink.keysFrom(from.Mul(device.CellsPerPixel)))
	for ; inked != 0; inked &= inked - 1 {
		x := bits.TrailingZeros64(inked)
		count := uint32(bits.OnesCount64(pixels[x].covered))
		colour := meanColour(pixels[x].sums, count)
		alpha := alphaOf(count, strength)
		if sheet.RowColours != nil {
			colour = channels(sheet.RowColours[from.Y])
		}
		if ink.Relief != 0 {
			kept, haze := ink.Relief.light(ink.keys, firstCell+device.CellsPerPixel*x, ink.cells.Dx())
			colour = rgb{colour.r * kept / 256, colour.g * kept / 256, colour.b * kept / 256}
			alpha = alpha * (256 - haze) / 256
		}
		sheet.lay(out[x*size:], colour, alpha)
	}
}

// layPlainly is inking.lay for the commonest picture: flat, in its own colours, with 8 bits on
// opaque paper.
func layPlainly(out []byte, pixels []pixel, inked uint64, strength uint32, paper color.RGBA) {
	for ; inked != 0; inked &= inked - 1 {
		x := bits.TrailingZeros64(inked)
		count := uint32(bits.OnesCount64(pixels[x].covered))
		c := meanColour(pixels[x].sums, count)
		alpha := alphaOf(count, strength)
		binary.BigEndian.PutUint32(out[4*x:4*x+4], over(c.r, paper.R, alpha)<<24|over(c.g, paper.G, alpha)<<16|over(c.b, paper.B, alpha)<<8|255)
	}
}

// shares holds 257·2^32/count, rounded up. Multiplying a sum by it divides exactly, since no
// sum reaches 2^14.
var shares = func() (table [Full + 1]uint64) {
	for count := uint64(1); count <= Full; count++ {
		table[count] = (257<<32 + count - 1) / count
	}
	return table
}()

// meanColour returns the mean of so many samples, from a pixel's sums.
func meanColour(sums uint64, count uint32) rgb {
	share := shares[count]
	red, green, blue := sums>>32, sums>>16&0xffff, sums&0xffff
	return rgb{uint32(red * share >> 32), uint32(green * share >> 32), uint32(blue * share >> 32)}
}
