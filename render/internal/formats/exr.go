package formats

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"

	"github.com/klauspost/compress/zlib"

	"github.com/frondlab/frond/render/internal/paint"
)

var le = binary.LittleEndian

// WriteEXR writes OpenEXR scan lines of float32, each deflated alone: premultiplied
// linear R, G, B and A, and for a bare picture its mass or coverage.
func (l *Layout) WriteEXR(file *os.File, bands Bands) error {
	names := []string{"A", "B", "G", "R"}
	if l.Values != "" && l.PlotWidth == l.Width && l.PlotHeight == l.Height {
		names = append(names, l.Values)
	}
	header := l.exrHeader(names)
	// The table of where each line begins is filled in last.
	at, table := int64(len(header)+8*l.Height), make([]byte, 0, 8*l.Height)
	out := bufio.NewWriterSize(io.NewOffsetWriter(file, at), 1<<16)
	pixelRow, valueRow, line := make([]byte, l.RowBytes()), make([]byte, 4*l.Width), make([]byte, 4*l.Width*len(names))
	var packer exrPacker
	for band, err := range bands {
		pixels, values := band.Pixels.Open(), band.Values.Open()
		for left := band.Pixels.Length / uint64(len(pixelRow)); err == nil && left > 0; left-- {
			if _, err = io.ReadFull(pixels, pixelRow); err == nil && len(names) > 4 {
				_, err = io.ReadFull(values, valueRow)
			}
			if err != nil {
				break
			}
			l.exrLine(line, pixelRow[1:], valueRow)
			block := packer.pack(len(table)/8, line)
			table, at = le.AppendUint64(table, uint64(at)), at+int64(len(block))
			_, err = out.Write(block)
		}
		if err != nil {
			return err
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	_, err := file.WriteAt(append(header, table...), 0)
	return err
}

func (l *Layout) exrHeader(names []string) []byte {
	const float, zipScanLine = 2, 2
	words := func(values ...uint32) (out []byte) {
		for _, v := range values {
			out = le.AppendUint32(out, v)
		}
		return out
	}
	header, one := words(20000630, 2), math.Float32bits(1)
	add := func(name, kind string, value []byte) {
		header = append(le.AppendUint32(append(header, name+"\x00"+kind+"\x00"...), uint32(len(value))), value...)
	}
	var channels []byte
	for _, name := range names {
		channels = append(append(channels, name+"\x00"...), words(float, 0, 1, 1)...)
	}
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
	put := func(plane, x int, v float32) { le.PutUint32(line[4*(plane*l.Width+x):], math.Float32bits(v)) }
	for x := range l.Width {
		alpha := float32(1)
		if l.Alpha {
			alpha = float32(channel(x, 3)) / 0xffff
		}
		put(0, x, alpha)
		for c := range 3 {
			put(3-c, x, paint.Linear(channel(x, c))*alpha)
		}
		if len(line) > 16*l.Width {
			put(4, x, float32(l.value(values, x)))
		}
	}
}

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
	return append(le.AppendUint32(le.AppendUint32(nil, uint32(y)), uint32(len(line))), line...)
}
