package write

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"math"
	"os"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/frondlab/frond/render/internal/paint"
)

// exrColours are the channels that every file has, in the order of their names.
var exrColours = []string{"A", "B", "G", "R"}

// writeEXR writes OpenEXR scan lines of float32, each deflated alone: premultiplied
// linear R, G, B and A, and for a bare picture its mass or coverage.
func writeEXR(ctx context.Context, out *Output, r *Raster) error {
	channels := slices.Clone(exrColours)
	if r.exrHasValues() {
		channels = append(channels, r.Values)
	}
	header := r.exrHeader(channels)
	return out.file(ctx, func(file *os.File) error {
		// A table of where each line begins follows the header, and is written last.
		offsets := make([]byte, 0, 8*r.Height)
		at := int64(len(header) + 8*r.Height)
		body := bufio.NewWriterSize(io.NewOffsetWriter(file, at), 1<<16)
		var packer exrPacker
		err := r.eachEXRLine(len(channels), func(y int, line []byte) error {
			block := packer.pack(y, line)
			offsets = binary.LittleEndian.AppendUint64(offsets, uint64(at))
			at += int64(len(block))
			if _, err := body.Write(block); err != nil {
				return err
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
		if err := body.Flush(); err != nil {
			return err
		}
		_, err = file.WriteAt(append(header, offsets...), 0)
		return err
	})
}

// exrHasValues reports whether there is a value for every pixel.
func (l *Layout) exrHasValues() bool {
	return l.Values != "" && l.PlotWidth == l.Width && l.PlotHeight == l.Height
}

// eachEXRLine inflates the bands, and gives visit each row as a scan line.
func (r *Raster) eachEXRLine(channels int, visit func(y int, line []byte) error) error {
	pixelRow := make([]byte, r.RowBytes())
	line := make([]byte, 4*r.Width*channels)
	var valueRow []byte
	if r.exrHasValues() {
		valueRow = make([]byte, 4*r.Width)
	}
	y := 0
	for band, err := range r.Bands {
		if err != nil {
			return err
		}
		pixels, values := band.Pixels.Open(), band.Values.Open()
		for range band.Pixels.Length / uint64(len(pixelRow)) {
			if _, err := io.ReadFull(pixels, pixelRow); err != nil {
				return err
			}
			if _, err := io.ReadFull(values, valueRow); err != nil {
				return err
			}
			// The first byte names PNG's filter.
			r.exrLine(line, pixelRow[1:], valueRow)
			if err := visit(y, line); err != nil {
				return err
			}
			y++
		}
	}
	return nil
}

// words returns numbers as little-endian bytes.
func words(values ...uint32) (out []byte) {
	for _, v := range values {
		out = binary.LittleEndian.AppendUint32(out, v)
	}
	return out
}

func (l *Layout) exrHeader(names []string) []byte {
	const magic, version, float, zipScanLine = 20000630, 2, 2, 2
	header := words(magic, version)
	add := func(name, kind string, value []byte) {
		header = slices.Concat(header, []byte(name+"\x00"+kind+"\x00"), words(uint32(len(value))), value)
	}
	var channels []byte
	for _, name := range names {
		channels = slices.Concat(channels, []byte(name+"\x00"), words(float, 0, 1, 1))
	}
	one := math.Float32bits(1)
	window := words(0, 0, uint32(l.Width-1), uint32(l.Height-1))
	add("channels", "chlist", append(channels, 0))
	add("compression", "compression", []byte{zipScanLine})
	add("dataWindow", "box2i", window)
	add("displayWindow", "box2i", window)
	add("lineOrder", "lineOrder", []byte{0})
	add("pixelAspectRatio", "float", words(one))
	add("screenWindowCenter", "v2f", words(0, 0))
	add("screenWindowWidth", "float", words(one))
	add("frondScene", "string", []byte(l.Scene))
	if l.DPI > 0 {
		add("xDensity", "float", words(math.Float32bits(float32(l.DPI))))
	}
	return append(header, 0)
}

// exrLine lays a row out by channels, in the order of their names.
func (l *Layout) exrLine(line, pixels, values []byte) {
	channels := l.Channels()
	channel := func(x, c int) uint16 {
		if l.Bits == 8 {
			return uint16(pixels[x*channels+c]) * 257
		}
		return binary.BigEndian.Uint16(pixels[2*(x*channels+c):])
	}
	put := func(plane, x int, v float32) {
		binary.LittleEndian.PutUint32(line[4*(plane*l.Width+x):], math.Float32bits(v))
	}
	for x := range l.Width {
		alpha := float32(1)
		if l.Alpha {
			alpha = float32(channel(x, 3)) / 0xffff
		}
		put(0, x, alpha)
		for c := range 3 {
			put(3-c, x, paint.Linear(channel(x, c))*alpha)
		}
		if values != nil {
			put(4, x, float32(l.value(values, x)))
		}
	}
}

// An exrPacker compresses scan lines, and keeps its memory between them.
type exrPacker struct {
	shuffled []byte
	out      bytes.Buffer
	zip      *zlib.Writer
}

// pack makes a line's block. OpenEXR puts the even bytes first, and deflates the
// differences between neighbours; a line that would grow is stored as it is.
func (p *exrPacker) pack(y int, line []byte) []byte {
	if p.zip == nil {
		p.zip, _ = zlib.NewWriterLevel(nil, 3) // fails only on a bad level
		p.shuffled = make([]byte, len(line))
	}
	for i, b := range line {
		p.shuffled[i/2+i%2*len(line)/2] = b
	}
	for i := len(line) - 1; i > 0; i-- {
		p.shuffled[i] += 128 - p.shuffled[i-1]
	}
	p.out.Reset()
	p.zip.Reset(&p.out)
	// Writing to a bytes.Buffer cannot fail.
	_, _ = p.zip.Write(p.shuffled)
	_ = p.zip.Close()
	if p.out.Len() < len(line) {
		line = p.out.Bytes()
	}
	return append(words(uint32(y), uint32(len(line))), line...)
}
