package write

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"slices"
)

const (
	// A GIF's delays are in hundredths of a second, and players lengthen any under 2.
	mostGIFRate = 50

	gifLoop    = "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	gifTrailer = "\x3b"
)

// writeGIF writes a GIF that loops.
func writeGIF(ctx context.Context, out *Output, film *Film) error {
	if film.FPS > mostGIFRate {
		slower := film.atRate(mostGIFRate)
		if slower.Frames < film.Frames {
			out.warnf("a GIF plays at most %d frames a second, so this one has %d of the %d frames", mostGIFRate, slower.Frames, film.Frames)
		}
		film = slower
	}
	return out.Stream(ctx, film.encodeGIF)
}

// atRate returns a film of the same duration at a lower rate, by leaving frames out.
func (f *Film) atRate(fps float64) *Film {
	step := f.FPS / fps
	return &Film{
		Frames: max(1, int(math.Round(float64(f.Frames)/step))),
		FPS:    fps,
		Frame:  func(i int) ([]byte, error) { return f.Frame(int(float64(i) * step)) },
	}
}

// encodeGIF gives the standard encoder one frame at a time and joins their blocks, because that
// encoder would need all the frames in memory at once.
func (f *Film) encodeGIF(w io.Writer) error {
	palette, err := f.palette()
	if err != nil {
		return err
	}
	// nearest holds each shade's place in the palette, or -1 until it is first needed.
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
				nearest[s] = int16(palette.Index(s.colour()))
			}
			frame.Pix[at] = uint8(nearest[s])
		}
		head, blocks, err := encodeGIFFrame(frame, f.hundredths(i+1)-f.hundredths(i))
		if err != nil {
			return err
		}
		if i == 0 {
			blocks = slices.Concat(head, []byte(gifLoop), blocks)
		}
		if _, err := w.Write(blocks); err != nil {
			return err
		}
	}
	_, err = io.WriteString(w, gifTrailer)
	return err
}

// hundredths is when a frame begins. To round the times and not the delays keeps the errors
// from adding up.
func (f *Film) hundredths(frame int) int { return int(math.Round(float64(frame) * 100 / f.FPS)) }

// encodeGIFFrame returns a GIF of one frame, as its header with the palette, and the frame's blocks.
func encodeGIFFrame(frame *image.Paletted, delay int) (head, blocks []byte, err error) {
	var buffer bytes.Buffer
	err = gif.EncodeAll(&buffer, &gif.GIF{
		Image:    []*image.Paletted{frame},
		Delay:    []int{delay},
		Disposal: []byte{gif.DisposalBackground},
		Config:   image.Config{ColorModel: frame.Palette, Width: frame.Rect.Dx(), Height: frame.Rect.Dy()},
	})
	if err != nil {
		return nil, nil, err
	}
	// The palette follows 13 bytes of header, whose byte 10 gives its size.
	file := buffer.Bytes()
	colours := 2 << (file[10] & 7)
	split := 13 + 3*colours
	return file[:split], file[split : len(file)-len(gifTrailer)], nil
}
