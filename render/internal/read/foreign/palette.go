package foreign

import (
	"encoding/hex"
	"math"
	"math/big"
	"slices"
	"strings"
)

const paletteSize = 256

// pack makes 0xRRGGBB of three numbers times a factor.
func pack(channels []*big.Rat, factor float64) (rgb uint32) {
	for _, c := range channels[:3] {
		rgb = rgb<<8 | uint32(math.Round(min(max(float(c)*factor, 0), 255)))
	}
	return rgb
}

// blend goes from colour a at t = 0 to b at t = 1.
func blend(a, b uint32, t float64) (rgb uint32) {
	for shift := 0; shift < 24; shift += 8 {
		rgb |= uint32(math.Round((1-t)*float64(a>>shift&255)+t*float64(b>>shift&255))) << shift
	}
	return rgb
}

// Resample spreads any number of colours over a palette.
func Resample(colours []uint32) []uint32 {
	out := make([]uint32, paletteSize)
	for i := range out {
		at := float64(i*(len(colours)-1)) / (paletteSize - 1)
		j := int(at)
		out[i] = blend(colours[j], colours[min(j+1, len(colours)-1)], at-float64(j))
	}
	return out
}

// palette reads the colours, in any of flam3's three notations.
func (r *flameReader) palette(flame *element) {
	given := map[int]uint32{}
	_, builtIn := flame.get("palette")
	for _, e := range flame.children {
		var colours []uint32
		switch e.name {
		case "color":
			index := r.whole(e, "index", r.number(e, "index", neg(one)), 0, paletteSize-1)
			if _, ok := e.get("rgba"); ok {
				given[index] = pack(r.numbers(e, "rgba", zero, zero, zero, zero), 1)
			} else {
				given[index] = pack(r.numbers(e, "rgb", zero, zero, zero), 1)
			}
		case "colors":
			data, _ := e.get("data")
			colours = r.hexColours(e, data, "0RGB")
		case "palette":
			format, _ := e.get("format")
			if _, old := e.get("index0"); old {
				builtIn = true
			} else if format == "RGBA" {
				colours = r.hexColours(e, string(e.content), format)
			} else {
				colours = r.hexColours(e, string(e.content), "RGB")
			}
		}
		if len(colours) > paletteSize {
			colours = Resample(colours)
		}
		for i, c := range colours {
			given[i] = c
		}
	}
	if len(given) == 0 {
		if builtIn {
			r.warn("the flame names one of flam3's own palettes by number, so its colours will differ; save it with its palette to keep them")
		}
		return
	}
	r.Gradient = fillGaps(given)
}

// fillGaps makes a palette of some of its colours. As flam3 does, it blends across gaps, and round
// from the last colour to the first.
func fillGaps(given map[int]uint32) (palette []uint32) {
	nearest := func(i, step int) (uint32, int) {
		for distance := 0; ; distance++ {
			if rgb, ok := given[(i+step*distance+paletteSize)%paletteSize]; ok {
				return rgb, distance
			}
		}
	}
	for i := range paletteSize {
		a, behind := nearest(i, -1)
		b, ahead := nearest(i, 1)
		palette = append(palette, blend(a, b, float64(behind)/float64(max(behind+ahead, 1))))
	}
	return palette
}

// hexColours reads colours with a byte for each letter of the layout.
func (r *flameReader) hexColours(e *element, digits, layout string) (colours []uint32) {
	data, err := hex.DecodeString(strings.Join(strings.Fields(digits), ""))
	if err != nil || len(data)%len(layout) != 0 {
		r.fail(e, "expected %d hexadecimal digits for each colour of this palette; mend it, or remove it for the default colours", 2*len(layout))
		return nil
	}
	for c := range slices.Chunk(data, len(layout)) {
		c = c[strings.IndexByte(layout, 'R'):]
		colours = append(colours, uint32(c[0])<<16|uint32(c[1])<<8|uint32(c[2]))
	}
	if count := float(r.number(e, "count", zero)); count > float64(len(colours)) {
		r.fail(e, "this palette has %d colours but its count is %g; mend it, or remove it for the default colours", len(colours), count)
	}
	return colours
}

// recolour makes the gradient show at c what it showed at speed·colour + (1−speed)·c.
func (r *flameReader) recolour(colour, speed float64) {
	before := slices.Clone(r.Gradient)
	for i := range r.Gradient {
		at := speed*colour*paletteSize + (1-speed)*(float64(i)+0.5)
		r.Gradient[i] = before[0]
		if at > 0 {
			r.Gradient[i] = before[int(min(at, paletteSize-1))]
		}
	}
}
