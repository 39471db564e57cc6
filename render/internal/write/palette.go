package write

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
)

// A shade is a colour to 6 bits a channel, or clearShade.
type shade uint32

const clearShade shade = 1 << 18

func shadeOf(c color.RGBA64) shade {
	if c.A < 0x8000 {
		return clearShade
	}
	level := func(v uint16) shade { return shade(min(63, uint32(v)*64/uint32(c.A))) }
	return level(c.R)<<12 | level(c.G)<<6 | level(c.B)
}

// channel returns red, green or blue, from 0 to 255.
func (s shade) channel(i int) int { return int(s>>(12-6*i)&63) * 255 / 63 }

func (s shade) colour() color.RGBA {
	return color.RGBA{uint8(s.channel(0)), uint8(s.channel(1)), uint8(s.channel(2)), 255}
}

// shades returns the pixels of a frame, row by row.
func (f *Film) shades(frame int) (shades []shade, size image.Point, err error) {
	file, err := f.Frame(frame)
	if err != nil {
		return nil, size, err
	}
	decoded, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, size, err
	}
	pixels := decoded.(image.RGBA64Image)
	size = pixels.Bounds().Size()
	shades = make([]shade, size.X*size.Y)
	for i := range shades {
		shades[i] = shadeOf(pixels.RGBA64At(i%size.X, i/size.X))
	}
	return shades, size, nil
}

// palette chooses one palette for the whole film, so that no colour flickers, from a few frames.
func (f *Film) palette() (color.Palette, error) {
	samples := min(8, f.Frames)
	counts := make(histogram, clearShade+1)
	for sample := range samples {
		shades, _, err := f.shades(sample * (f.Frames - 1) / max(1, samples-1))
		if err != nil {
			return nil, err
		}
		for _, s := range shades {
			counts[s]++
		}
	}
	var palette color.Palette
	for _, box := range counts.medianCut(255) {
		palette = append(palette, box.mean)
	}
	if counts[clearShade] > 0 {
		palette = append(palette, color.RGBA{})
	}
	return palette, nil
}

// A histogram counts the pixels of each shade.
type histogram []float64

// A colourBox is some shades that share one colour of a palette.
type colourBox struct {
	shades []shade
	mean   color.RGBA
	// spread is the greatest sum of squared errors in one channel, and widest is that channel.
	spread float64
	widest int
}

// medianCut divides the opaque shades into at most so many boxes. The commonest shade, which is
// mostly the background, has a box of its own.
func (h histogram) medianCut(most int) []colourBox {
	opaque := h[:clearShade]
	commonest := shade(slices.Index(opaque, slices.Max(opaque)))
	var others []shade
	for s := range clearShade {
		if h[s] > 0 && s != commonest {
			others = append(others, s)
		}
	}
	boxes := []colourBox{h.box([]shade{commonest}), h.box(others)}
	for len(boxes) < most {
		worst := 0
		for i, box := range boxes {
			if box.spread > boxes[worst].spread {
				worst = i
			}
		}
		shades, channel := boxes[worst].shades, boxes[worst].widest
		if len(shades) < 2 {
			break
		}
		slices.SortStableFunc(shades, func(a, b shade) int { return cmp.Compare(a.channel(channel), b.channel(channel)) })
		boxes[worst] = h.box(shades[:len(shades)/2])
		boxes = append(boxes, h.box(shades[len(shades)/2:]))
	}
	return boxes
}

// box measures some shades. It weighs each by the root of its count, so that rare ones matter too.
func (h histogram) box(shades []shade) colourBox {
	box := colourBox{shades: shades}
	var means [3]uint8
	for channel := range means {
		var weight, sum, squares float64
		for _, s := range shades {
			w, v := math.Sqrt(h[s]+1), float64(s.channel(channel))
			weight += w
			sum += w * v
			squares += w * v * v
		}
		means[channel] = uint8(sum/max(weight, 1) + 0.5)
		spread := squares - sum*sum/weight
		if len(shades) > 1 && spread > box.spread {
			box.spread = spread
			box.widest = channel
		}
	}
	box.mean = color.RGBA{means[0], means[1], means[2], 255}
	return box
}
