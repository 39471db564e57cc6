package paint

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// far is the depth of a blank cell.
const far = device.Blank >> (4 + device.ShadeBits)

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
	own, unit := depthAt(keys, at, width), uint32(r)
	left, right := depthAt(keys, at-2, width), depthAt(keys, at+2, width)
	above, below := depthAt(keys, at-2*width, width), depthAt(keys, at+2*width, width)
	cast := func(depth uint32) uint32 { return min(own-min(depth, own), 4*unit) }
	shadow := 2*(cast(left)+cast(above)) + cast(right) + cast(below)
	if own == far {
		own, shadow = min(left, right, above, below), 0
	}
	if own != far {
		// The scene's box reaches 8192 each way from 32768.
		haze = uint32(max(0, min(int(own)-26624, 14336))) >> 7
	}
	return 256 * 14 * unit / (14*unit + shadow), haze
}
