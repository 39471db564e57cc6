// Package paint turns accumulators into colour. Colours are sRGB, as 0xRRGGBB.
package paint

import (
	"image/color"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/frondlab/frond/ifs"
)

// A Palette gives colours to words, maps and values.
type Palette struct {
	// Plain is the attractor's colour: black, or white on a dark background.
	Plain uint32
	// Ramp is set for a palette that is a scale from dark to light.
	Ramp bool
	// branches are the colours of words and maps, and scale those of values.
	branches, scale []uint32
	// mapOrder, if not nil, is the order in which maps take the branches' colours.
	mapOrder []int
}

var (
	// The default colours are far apart in hue or lightness, and dark enough for a thin
	// line on white. The others, which colour-blind readers can tell apart, are Okabe and
	// Ito's without its yellow and black, and Paul Tol's muted scheme.
	categories = map[string][]uint32{
		"default": {
			0x1f5fc4, 0xd62f26, 0x1c8f3a, 0xe88600, 0x8a3cc2, 0x009fb0, 0xd63a96, 0x7a5224, 0x7f9a00, 0x2a2f8f, 0x9c1c45, 0x4f9bea,
		},
		"okabe-ito": {0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9},
		"tol":       {0x332288, 0xcc6677, 0x117733, 0x999933, 0xaa4499, 0x44aa99, 0x882255, 0x88ccee, 0xddcc77},
	}
	// Nine even samples of each of Matplotlib's perceptual colour maps.
	ramps = map[string][]uint32{
		"viridis": {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
		"cividis": {0x00224e, 0x1a386f, 0x434e6c, 0x61656f, 0x7d7c78, 0x9b9476, 0xbcae6c, 0xdec958, 0xfee838},
		"magma":   {0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf},
	}
)

// NewPalette returns a named palette for use on a background.
func NewPalette(name string, paper color.RGBA) *Palette {
	p := &Palette{branches: categories[name], scale: ramps[name]}
	if lightness, _, _ := toColorful(Pack(paper)).OkLab(); paper.A != 0 && lightness < 0.55 {
		p.Plain = 0xffffff
	}
	p.Ramp = p.scale != nil
	switch {
	case p.Ramp:
		// Neighbours come from far apart, and not from the ends, which are near white or black.
		p.branches = []uint32{p.scale[2], p.scale[6], p.scale[4], p.scale[1], p.scale[5], p.scale[3], p.scale[7]}
	case name == "default":
		// The first two maps are blue and green, and red comes later.
		p.mapOrder = []int{0, 2, 3, 4, 1, 5, 6, 7, 8, 9, 10, 11}
		for i := range 9 {
			t := float64(i) / 8
			p.scale = append(p.scale, fromColorful(colorful.OkLch(0.36+0.42*t, 0.135, 305-205*t)))
		}
	default:
		p.scale = ramps["cividis"]
	}
	return p
}

// SetScale replaces the scale of values by two or more colours, evenly spaced.
func (p *Palette) SetScale(colours []uint32) { p.scale = colours }

// Pack writes a colour as 0xRRGGBB.
func Pack(c color.RGBA) uint32 { return uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B) }

func toColorful(c uint32) colorful.Color {
	return colorful.Color{R: float64(c>>16) / 255, G: float64(c>>8&255) / 255, B: float64(c&255) / 255}
}

func fromColorful(c colorful.Color) uint32 {
	r, g, b := c.Clamped().RGB255()
	return Pack(color.RGBA{R: r, G: g, B: b})
}

// OfMap is the colour of a map.
func (p *Palette) OfMap(n int) uint32 {
	n %= len(p.branches)
	if p.mapOrder != nil {
		n = p.mapOrder[n]
	}
	return p.branches[n]
}

// OfWord is the colour of what a word adds to its parent. It differs from the
// parent's and, while there are colours enough, from the siblings'. It depends on the
// word alone, so a branch keeps its colour as the window moves.
func (p *Palette) OfWord(word ifs.Word) uint32 {
	if len(word) == 0 {
		return p.Plain
	}
	count := len(p.branches)
	index := count - 1
	var hash uint32
	for _, n := range word {
		// The step is never 0 or a whole round, and is another for each sibling.
		step := 1 + (n+int(hash>>16))%(count-1)
		index = (index + step) % count
		hash = (hash + uint32(n) + 1) * 0x9e3779b1
	}
	return p.branches[index]
}

// OfValue is the colour of a height from 0 to 1. Its lightness rises evenly.
func (p *Palette) OfValue(t float64) uint32 {
	at := t * float64(len(p.scale)-1)
	i := min(int(at), len(p.scale)-2)
	return fromColorful(toColorful(p.scale[i]).BlendOkLab(toColorful(p.scale[i+1]), at-float64(i)))
}
