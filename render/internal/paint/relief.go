package paint

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// far is the depth of a blank cell.
const far = device.Blank >> (4 + device.ShadeBits)

// Haze grows between these depths. The scene's box reaches 8192 each way from 32768.
const hazeFrom, hazeTo = 32768 - 6144, 32768 + 8192

// A Relief shades ink in space, as shaders/relief.glsl does: a pixel is darker where its
// neighbours are nearer, more so above and to the left, and fades into the paper with distance.
// It is the depth of one pixel, or 0 for a flat picture.
type Relief uint32

// shadeMask has the bits of a rank that index its colour.
func (r Relief) shadeMask() uint32 {
	if r == 0 {
		return math.MaxUint32
	}
	return device.Shades - 1
}

// depthAt is the least depth in the pixel whose first cell is keys[at].
func depthAt(keys []uint32, at, width int) uint32 {
	return min(keys[at], keys[at+1], keys[at+width], keys[at+width+1]) >> (4 + device.ShadeBits)
}

// light returns how much of its colour a pixel keeps, and how much of the paper shows, in
// 256ths. The pixel's first cell is keys[at], and rows are width apart.
func (r Relief) light(keys []uint32, at, width int) (kept, haze uint32) {
	unit := uint32(r)
	own := depthAt(keys, at, width)
	left, right := depthAt(keys, at-2, width), depthAt(keys, at+2, width)
	above, below := depthAt(keys, at-2*width, width), depthAt(keys, at+2*width, width)
	// A neighbour casts a shadow by how much nearer it is, up to four pixels' depth.
	cast := func(depth uint32) uint32 { return min(own-min(depth, own), 4*unit) }
	shadow := 2*(cast(left)+cast(above)) + cast(right) + cast(below)
	if own == far {
		// Ink has spread here from a neighbour, whose depth it takes.
		own = min(left, right, above, below)
		shadow = 0
	}
	if own != far {
		haze = uint32(max(0, min(int(own), hazeTo)-hazeFrom)) >> 7
	}
	return 256 * 14 * unit / (14*unit + shadow), haze
}
