package paint

import "github.com/frondlab/frond/render/internal/device"

// far is the depth of a blank cell.
const far = device.Blank >> (4 + device.ShadeBits)

// A Relief shades ink in space, as shaders/relief.glsl does: a pixel is darker where its
// neighbours are nearer, more so above and to the left, and fades into the paper with distance.
// It is the depth of one pixel, or 0 for a flat picture.
type Relief uint32

// shade finds a rank's colour.
func (r Relief) shade(rank uint32) uint32 {
	if r == 0 {
		return rank
	}
	return rank % device.Shades
}

// light returns how much of its colour a pixel keeps, and how much of the paper shows, in
// 256ths. The pixel's first cell is keys[at], and rows are width apart.
func (r Relief) light(keys []uint32, at, width int) (kept, haze uint32) {
	depthAt := func(at int) uint32 {
		return min(keys[at], keys[at+1], keys[at+width], keys[at+width+1]) >> (4 + device.ShadeBits)
	}
	own, unit := depthAt(at), uint32(r)
	nearest, shadow := own, uint32(0)
	for i, step := range [4]int{-2, 2, -2 * width, 2 * width} {
		depth := depthAt(at + step)
		nearest, shadow = min(nearest, depth), shadow+uint32(2-i%2)*min(own-min(depth, own), 4*unit)
	}
	if own == far {
		own, shadow = nearest, 0
	}
	if own != far {
		// The scene's box reaches 8192 each way from 32768.
		haze = uint32(max(0, min(int(own)-26624, 14336))) >> 7
	}
	return 256 * 14 * unit / (14*unit + shadow), haze
}
