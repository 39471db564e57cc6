package formats

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"io"
	"math"
	"slices"
)

// A Film is PNG files of one size, which can be read in any order.
type Film struct {
	Frames int
	FPS    float64
	Frame  func(i int) ([]byte, error)
}

// A shade is a colour to 6 bits a channel, or clear.
type shade uint32

const clearShade shade = 1 << 18

func (f *Film) shades(i int) (shades []shade, size image.Point, err error) {
	file, err := f.Frame(i)
	if err != nil {
		return nil, size, err
	}
	frame, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, size, err
	}
	size = frame.Bounds().Size()
	shades = make([]shade, size.X*size.Y)
	for i := range shades {
		c := frame.(image.RGBA64Image).RGBA64At(i%size.X, i/size.X)
		if shades[i] = clearShade; c.A >= 0x8000 {
			level := func(v uint16) shade { return shade(min(63, uint32(v)*64/uint32(c.A))) }
			shades[i] = level(c.R)<<12 | level(c.G)<<6 | level(c.B)
		}
	}
	return shades, size, nil
}

func (s shade) channel(i int) int { return int(s>>(12-6*i)&63) * 255 / 63 }

// palette serves every frame, so that none flickers. It is the median cut of the shades
// in a few frames, after the commonest, which is kept exactly.
func (f *Film) palette() (color.Palette, error) {
	const samples = 8
	counts := make([]float64, clearShade+1)
	for sample := range min(samples, f.Frames) {
		shades, _, err := f.shades(sample * (f.Frames - 1) / max(1, min(samples, f.Frames)-1))
		if err != nil {
			return nil, err
		}
		for _, s := range shades {
			counts[s]++
		}
	}
	commonest := shade(slices.Index(counts[:clearShade], slices.Max(counts[:clearShade])))
	boxes := [][]shade{{commonest}, nil}
	for s := range clearShade {
		if counts[s] > 0 && s != commonest {
			boxes[1] = append(boxes[1], s)
		}
	}
	// spread is how much a box would gain from a cut, and the channel to cut.
	spread := func(box []shade) (most float64, along int, mean color.RGBA) {
		var means [3]uint8
		for channel := range means {
			var weight, sum, squares float64
			for _, s := range box {
				w, v := math.Sqrt(counts[s]+1), float64(s.channel(channel))
				weight, sum, squares = weight+w, sum+w*v, squares+w*v*v
			}
			if means[channel] = uint8(sum/max(weight, 1) + 0.5); len(box) > 1 && squares-sum*sum/weight > most {
				most, along = squares-sum*sum/weight, channel
			}
		}
		return most, along, color.RGBA{means[0], means[1], means[2], 255}
	}
	gains := []float64{0, math.Inf(1)}
	for i := 1; len(boxes) < 255 && len(boxes[i]) > 1; i = slices.Index(gains, slices.Max(gains)) {
		box := boxes[i]
		_, along, _ := spread(box)
		slices.SortStableFunc(box, func(a, b shade) int { return cmp.Compare(a.channel(along), b.channel(along)) })
		boxes, gains = append(boxes, box[len(box)/2:]), append(gains, 0)
		boxes[i] = box[:len(box)/2]
		for _, half := range []int{i, len(boxes) - 1} {
			gains[half], _, _ = spread(boxes[half])
		}
	}
	var palette color.Palette
	for _, box := range boxes {
		_, _, mean := spread(box)
		palette = append(palette, mean)
	}
	if counts[clearShade] > 0 {
		palette = append(palette, color.RGBA{})
	}
	return palette, nil
}

// WriteGIF writes a GIF that loops. The standard encoder needs all the frames at once, so
// it is given one at a time, and their blocks are joined.
func (f *Film) WriteGIF(w io.Writer) error {
	const loop, trailer = "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00", "\x3b"
	palette, err := f.palette()
	if err != nil {
		return err
	}
	nearest := slices.Repeat([]int16{-1}, int(clearShade)+1)
	nearest[clearShade] = int16(palette.Index(color.RGBA{}))
	for i := range f.Frames {
		shades, size, err := f.shades(i)
		if err != nil {
			return err
		}
		frame := image.NewPaletted(image.Rectangle{Max: size}, palette)
		for at, s := range shades {
			if nearest[s] < 0 {
				nearest[s] = int16(palette.Index(color.RGBA{uint8(s.channel(0)), uint8(s.channel(1)), uint8(s.channel(2)), 255}))
			}
			frame.Pix[at] = uint8(nearest[s])
		}
		// Delays are in hundredths of a second, and players slow down any under 2.
		delay := max(2, int(math.Round(float64(i+1)*100/f.FPS)-math.Round(float64(i)*100/f.FPS)))
		var file bytes.Buffer
		if err := gif.EncodeAll(&file, &gif.GIF{
			Image: []*image.Paletted{frame}, Delay: []int{delay}, Disposal: []byte{gif.DisposalBackground},
			Config: image.Config{ColorModel: palette, Width: size.X, Height: size.Y},
		}); err != nil {
			return err
		}
		one := file.Bytes()
		head := 13 + 3<<(one[10]&7+1)
		blocks := one[head : len(one)-len(trailer)]
		if i == 0 {
			blocks = slices.Concat(one[:head], []byte(loop), blocks)
		}
		if _, err := w.Write(blocks); err != nil {
			return err
		}
	}
	_, err = io.WriteString(w, trailer)
	return err
}
