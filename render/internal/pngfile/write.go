// Package pngfile writes PNGs that carry a scene, and reads the scene back.
//
// The standard encoder has no text chunks and uses one core. Here bands of rows
// are deflated side by side; the bands are fixed, so the bytes do not depend on
// the number of threads.
package pngfile

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"image"
	"io"
	"runtime"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/frondlab/frond/render/internal/parallel"
)

// Signature begins every PNG.
const Signature = "\x89PNG\r\n\x1a\n"

const (
	// sceneKeyword, with its ending, begins the text chunk that holds the scene.
	sceneKeyword = "frond scene\x00"
	// bandBytes is about how much is deflated as one piece.
	bandBytes = 1 << 18
	level     = 4
)

// Write encodes an opaque picture as 8-bit sRGB.
func Write(w io.Writer, picture *image.RGBA, scene []byte) error {
	width, height := picture.Rect.Dx(), picture.Rect.Dy()
	out := chunkWriter{w: w}
	_, out.err = io.WriteString(w, Signature)
	out.chunk("IHDR", be32(uint32(width)), be32(uint32(height)), []byte{8, 2, 0, 0, 0})
	out.chunk("sRGB", []byte{0})
	out.chunk("iTXt", []byte(sceneKeyword), []byte{0, 0, 0, 0}, scene)

	rows := max(1, bandBytes/(3*width))
	bands := make([]band, 8*runtime.GOMAXPROCS(0))
	head, sum := []byte{0x78, 0x5e}, uint32(1)
	for top := 0; top < height && out.err == nil; top += rows * len(bands) {
		round := bands[:min(len(bands), (height-top+rows-1)/rows)]
		parallel.Each(len(round), func(i int) {
			round[i].deflate(picture, top+i*rows, min(top+(i+1)*rows, height))
		})
		for i := range round {
			out.chunk("IDAT", head, round[i].deflated.Bytes())
			head, sum = nil, joinAdler(sum, round[i].adler, round[i].length)
		}
	}
	// An empty final block ends the stream.
	out.chunk("IDAT", []byte{3, 0}, be32(sum))
	out.chunk("IEND")
	return out.err
}

type band struct {
	deflated bytes.Buffer
	adler    uint32
	length   int
}

type deflater struct {
	*flate.Writer
	raw []byte
}

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, level) // fails only on a bad level
	return &deflater{Writer: w}
}}

// deflate leaves the rows unfiltered: on white paper with fine detail, filters
// make the file larger as well as slower.
func (b *band) deflate(picture *image.RGBA, top, bottom int) {
	d := deflaters.Get().(*deflater)
	defer deflaters.Put(d)
	width := picture.Rect.Dx()
	b.length = (bottom - top) * (1 + 3*width)
	if len(d.raw) <= b.length {
		d.raw = make([]byte, b.length+1)
	}
	for y := top; y < bottom; y++ {
		from, to := picture.Pix[y*picture.Stride:][:4*width], d.raw[(y-top)*(1+3*width):]
		to[0] = 0
		for x := range width {
			// The fourth byte is overwritten by what follows.
			binary.LittleEndian.PutUint32(to[1+3*x:], binary.LittleEndian.Uint32(from[4*x:]))
		}
	}
	b.adler = adler32.Checksum(d.raw[:b.length])
	b.deflated.Reset()
	d.Reset(&b.deflated)
	// Writing to a bytes.Buffer cannot fail.
	_, _ = d.Write(d.raw[:b.length])
	_ = d.Flush()
}

// joinAdler is the Adler-32 of two texts joined, from theirs and the second's length.
func joinAdler(first, second uint32, length int) uint32 {
	const modulus = 65521
	carried := uint64(first&0xffff) + modulus - 1
	low := (carried + uint64(second&0xffff)) % modulus
	high := (uint64(first>>16) + uint64(second>>16) + carried*uint64(length)) % modulus
	return uint32(high<<16 | low)
}

// A chunkWriter keeps the first error.
type chunkWriter struct {
	w   io.Writer
	err error
}

func (c *chunkWriter) chunk(kind string, parts ...[]byte) {
	data := append(make([]byte, 4), kind...)
	for _, part := range parts {
		data = append(data, part...)
	}
	binary.BigEndian.PutUint32(data, uint32(len(data)-8))
	if c.err == nil {
		_, c.err = c.w.Write(append(data, be32(crc32.ChecksumIEEE(data[4:]))...))
	}
}

func be32(v uint32) []byte { return binary.BigEndian.AppendUint32(nil, v) }
