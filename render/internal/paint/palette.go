// Package paint turns accumulators into colour.
package paint

import (
	"github.com/lucasb-eyer/go-colorful"

	"github.com/frondlab/frond/ifs"
)

// Black is the attractor's colour. Colours are sRGB, as 0xRRGGBB.
const Black = 0x000000

// branches are far apart in hue or lightness, and dark enough for a thin line on
// white.
var branches = [...]uint32{
	0x1f5fc4, 0xd62f26, 0x1c8f3a, 0xe88600, 0x8a3cc2, 0x009fb0,
	0xd63a96, 0x7a5224, 0x7f9a00, 0x2a2f8f, 0x9c1c45, 0x4f9bea,
}

// OfMap is the colour of a map.
func OfMap(n int) uint32 {
	order := [len(branches)]int{0, 2, 3, 4, 1, 5, 6, 7, 8, 9, 10, 11}
	return branches[order[n%len(order)]]
}

// OfWord is the colour of what a word adds to its parent. It differs from the
// parent's and, up to 11 maps, from the siblings'. It depends on the word alone,
// so a branch keeps its colour as the window moves.
func OfWord(word ifs.Word) uint32 {
	if len(word) == 0 {
		return Black
	}
	index, hash := len(branches)-1, uint32(0)
	for _, n := range word {
		index = (index + 1 + (n+int(hash>>16))%(len(branches)-1)) % len(branches)
		hash = (hash + uint32(n) + 1) * 0x9e3779b1
	}
	return branches[index]
}

// OfValue is the colour of a height from 0 to 1. Lightness rises evenly, from
// violet through teal to a yellow that still shows on white.
func OfValue(t float64) uint32 {
	r, g, b := colorful.OkLch(0.36+0.42*t, 0.135, 305-205*t).Clamped().RGB255()
	return uint32(r)<<16 | uint32(g)<<8 | uint32(b)
}
