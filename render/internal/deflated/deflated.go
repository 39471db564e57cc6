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

// Rows compresses rows of one length. Fill may write one byte past the end of its row.
func Rows(count, length int, fill func(row int, to []byte)) Run {
	rows := max(1, pieceBytes/length)
	pieces := make([]Run, (count+rows-1)/rows)
	parallel.Each(len(pieces), func(i int) {
		d := deflaters.Get().(*deflater)
		defer deflaters.Put(d)
		size := (min((i+1)*rows, count) - i*rows) * length
		if len(d.raw) <= size {
			d.raw = make([]byte, size+1)
		}
		for row := range size / length {
			fill(i*rows+row, d.raw[row*length:])
		}
		var out bytes.Buffer
		d.Reset(&out)
		// Writing to a bytes.Buffer cannot fail.
		_, _ = d.Write(d.raw[:size])
		_ = d.Flush()
		pieces[i] = Run{out.Bytes(), adler32.Checksum(d.raw[:size]), uint64(size)}
	})
	whole := Empty
	for _, piece := range pieces {
		whole.Data, whole.Adler, whole.Length = append(whole.Data, piece.Data...), piece.After(whole.Adler), whole.Length+piece.Length
	}
	return whole
}

// After is the Adler-32 of a text followed by the run, from that of the text.
func (r Run) After(first uint32) uint32 {
	const modulus = 65521
	carried := uint64(first&0xffff) + modulus - 1
	low := (carried + uint64(r.Adler&0xffff)) % modulus
	high := (uint64(first>>16) + uint64(r.Adler>>16) + carried*(r.Length%modulus)) % modulus
	return uint32(high<<16 | low)
}

// Open reads the rows back.
func (r Run) Open() io.Reader {
	return flate.NewReader(io.MultiReader(bytes.NewReader(r.Data), bytes.NewReader([]byte(End))))
}
