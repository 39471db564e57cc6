// Package pngfile writes PNGs that carry a scene, and reads the scene back. The standard
// encoder has no text chunks, uses one core, and needs the whole picture at once.
package pngfile

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/deflated"
)

// Signature begins every PNG.
const Signature = "\x89PNG\r\n\x1a\n"

// sceneKeyword, with its ending, begins the text chunk that holds the scene.
const sceneKeyword = "frond scene\x00"

// These are PNG's colour types.
const typeRGB, typeRGBA = 2, 6

const zlibHeader = "\x78\x5e"

// A Header describes an sRGB picture.
type Header struct {
	Width  int     `json:"width"`
	Height int     `json:"height"`
	Bits   int     `json:"bits"`
	Alpha  bool    `json:"alpha"`
	DPI    float64 `json:"dpi"` // 0 if unknown
	Scene  string  `json:"scene"`
}

// Channels is 3 or 4.
func (h *Header) Channels() int {
	if h.Alpha {
		return 4
	}
	return 3
}

// RowBytes is the length of a row, with the byte that names the filter.
func (h *Header) RowBytes() int { return 1 + h.Width*h.Channels()*h.Bits/8 }

// Deflate compresses rows of RGBA pixels. It leaves them unfiltered: on plain paper with
// fine detail, filters make the file larger as well as slower.
func (h *Header) Deflate(pix []byte, stride, rows int) deflated.Run {
	if h.Bits == 8 {
		return deflated.Pixels{Pix: pix, Stride: stride, Width: h.Width, Height: rows, Channels: h.Channels()}.Deflate()
	}
	return deflated.Rows(rows, h.RowBytes(), func(y int, to []byte) {
		from := pix[y*stride:][:8*h.Width]
		to[0] = 0
		if h.Alpha {
			copy(to[1:], from)
			return
		}
		for x := range h.Width {
			// The two bytes of alpha are overwritten by what follows.
			binary.LittleEndian.PutUint64(to[1+6*x:], binary.LittleEndian.Uint64(from[8*x:]))
		}
	})
}

// A Writer writes a PNG from runs of rows, top first. It keeps the first error.
type Writer struct {
	w     io.Writer
	adler uint32
	err   error
}

// NewWriter begins a PNG.
func NewWriter(w io.Writer, h *Header) *Writer {
	out := &Writer{w: w, adler: deflated.Empty.Adler}
	_, out.err = io.WriteString(w, Signature)
	colourType := byte(typeRGB)
	if h.Alpha {
		colourType = typeRGBA
	}
	out.chunk("IHDR", be32(uint32(h.Width)), be32(uint32(h.Height)), []byte{byte(h.Bits), colourType, 0, 0, 0})
	out.chunk("sRGB", []byte{0})
	if h.DPI > 0 {
		perMetre := be32(uint32(math.Round(h.DPI / 0.0254)))
		out.chunk("pHYs", perMetre, perMetre, []byte{1})
	}
	if h.Scene != "" {
		out.chunk("iTXt", []byte(sceneKeyword), []byte{0, 0, 0, 0}, []byte(h.Scene))
	}
	out.chunk("IDAT", []byte(zlibHeader))
	return out
}

// Add writes some rows.
func (w *Writer) Add(rows deflated.Run) error {
	for data := range slices.Chunk(rows.Data, 1<<20) {
		w.chunk("IDAT", data)
	}
	w.adler = rows.After(w.adler)
	return w.err
}

// Close ends the PNG.
func (w *Writer) Close() error {
	w.chunk("IDAT", []byte(deflated.End), be32(w.adler))
	w.chunk("IEND")
	return w.err
}

func (w *Writer) chunk(chunkType string, parts ...[]byte) {
	length := 0
	sum := crc32.ChecksumIEEE([]byte(chunkType))
	for _, part := range parts {
		length += len(part)
		sum = crc32.Update(sum, crc32.IEEETable, part)
	}
	w.write(append(be32(uint32(length)), chunkType...))
	for _, part := range parts {
		w.write(part)
	}
	w.write(be32(sum))
}

func (w *Writer) write(data []byte) {
	if w.err == nil && len(data) > 0 {
		_, w.err = w.w.Write(data)
	}
}

func be32(v uint32) []byte { return binary.BigEndian.AppendUint32(nil, v) }
