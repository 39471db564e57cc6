// Package deflated compresses rows into runs that can be joined into one zlib stream
// without being opened. That lets threads, shards and resumed renders each do a part.
package deflated

import (
	"bytes"
	"hash/adler32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/frondlab/frond/render/internal/parallel"
)

const (
	// pieceBytes is about how much one thread deflates at a time. It is fixed, so the
	// bytes do not depend on the number of threads.
	pieceBytes = 1 << 18
	level      = 3
)

// End is the empty final block that ends a stream.
const End = "\x03\x00"

// A Run is deflate blocks that end on a byte, none of them final.
type Run struct {
	Data   []byte
	Adler  uint32
	Length uint64 // before compression
}

// Empty is the run of nothing.
var Empty = Run{Adler: 1}

type deflater struct {
	*flate.Writer
	raw []byte
}

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, level) // fails only on a bad level
	return &deflater{Writer: w}
}}

// Rows compresses rows of one length. Fill may write two bytes past the end of its row.
func Rows(count, length int, fill func(row int, to []byte)) Run {
	return inPieces(count, length, func(top, bottom int) Run {
		d := deflaters.Get().(*deflater)
		defer deflaters.Put(d)
		size := (bottom - top) * length
		if len(d.raw) < size+2 {
			d.raw = make([]byte, size+2)
		}
		for row := top; row < bottom; row++ {
			fill(row, d.raw[(row-top)*length:])
		}
		var out bytes.Buffer
		d.Reset(&out)
		// Writing to a bytes.Buffer cannot fail.
		_, _ = d.Write(d.raw[:size])
		_ = d.Flush()
		return Run{out.Bytes(), adler32.Checksum(d.raw[:size]), uint64(size)}
	})
}

// inPieces compresses rows of one length on every core, some at a time, and joins the runs.
func inPieces(count, length int, compress func(top, bottom int) Run) Run {
	rows := max(1, pieceBytes/length)
	pieces := make([]Run, (count+rows-1)/rows)
	parallel.Each(len(pieces), func(i int) { pieces[i] = compress(i*rows, min((i+1)*rows, count)) })
	whole, data := Empty, make([][]byte, len(pieces))
	for i, piece := range pieces {
		data[i] = piece.Data
		whole.Adler = piece.After(whole.Adler)
		whole.Length += piece.Length
	}
	whole.Data = bytes.Join(data, nil)
	return whole
}

// After is the Adler-32 of a text followed by the run, from that of the text.
func (r Run) After(first uint32) uint32 {
	carried := uint64(first&0xffff) + adlerModulus - 1
	low := (carried + uint64(r.Adler&0xffff)) % adlerModulus
	high := (uint64(first>>16) + uint64(r.Adler>>16) + carried*(r.Length%adlerModulus)) % adlerModulus
	return uint32(high<<16 | low)
}

// Open reads the rows back.
func (r Run) Open() io.Reader {
	return flate.NewReader(io.MultiReader(bytes.NewReader(r.Data), bytes.NewReader([]byte(End))))
}
