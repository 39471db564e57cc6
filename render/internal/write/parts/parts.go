// Package parts stores finished units of work: bands of a picture, or frames of a film.
// One format serves both for shards and for the file that a render resumes from.
//
// A file is a line of magic, and then records. A record is a 32-bit index, a 64-bit length,
// the data, and the CRC-32 of all three, big-endian. The first record is the header, as JSON.
package parts

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/frondlab/frond/render/internal/write"
)

const (
	magic = "frond part\n"
	// version is the newest format, and the one that is written.
	version = 1
	// headerIndex is the index of the first record. Those of units count from 0.
	headerIndex = -1
	// recordHead is the length of a record's index and length.
	recordHead = 12
)

// ErrNotAPart means that a file is something else.
var ErrNotAPart = errors.New("this is not a part that frond wrote")

var errBadHeader = errors.New("this part is damaged at its start")

// A Header says what work a file belongs to.
type Header struct {
	Version int `json:"version"`
	// Job is a hash of the scene and of how the work is divided.
	Job   string `json:"job"`
	Units int    `json:"units"`
	// Shard counts from 1, and Own lists its units.
	Shard  int   `json:"shard"`
	Shards int   `json:"shards"`
	Own    []int `json:"own"`
	// A picture has a Layout, and a film an FPS.
	Layout *write.Layout `json:"layout,omitempty"`
	FPS    float64       `json:"fps,omitempty"`
}

// IsFilm reports whether the units are frames, and not bands.
func (h *Header) IsFilm() bool { return h.Layout == nil }

// A File is an open part file.
type File struct {
	Header
	// Torn is set if the file goes on after its last good record.
	Torn bool

	file  *os.File
	where map[int]span // by unit
	end   int64        // of the last good record
}

// A span is where a record's data lies in the file.
type span struct{ offset, length int64 }

// Create begins a file, in place of any that is there.
func Create(path string, h Header) (*File, error) {
	h.Version = version
	text, err := json.Marshal(h)
	if err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, err
	}
	f := &File{Header: h, file: file, where: map[int]span{}}
	// One write, so that a run that is killed leaves the whole header or nothing.
	start := append([]byte(magic), slices.Concat(record(headerIndex, text)...)...)
	if err := f.append(start); err != nil {
		return nil, errors.Join(err, file.Close(), os.Remove(path))
	}
	return f, nil
}

// Open reads a file as far as its records are good. With flag os.O_RDWR, Add then
// writes over the rest.
func Open(path string, flag int) (*File, error) {
	file, err := os.OpenFile(path, flag, 0)
	if err != nil {
		return nil, err
	}
	f := &File{file: file, where: map[int]span{}, end: int64(len(magic))}
	if err := f.scan(); err != nil {
		_ = file.Close() // the first error is the one to report
		return nil, err
	}
	return f, nil
}

func (f *File) scan() error {
	in := bufio.NewReaderSize(f.file, 1<<16)
	if start, _ := in.Peek(len(magic)); string(start) != magic {
		return ErrNotAPart
	}
	_, _ = in.Discard(len(magic)) // they have been peeked at
	for {
		if _, err := in.Peek(1); err != nil {
			break
		}
		index, length, good := checkRecord(in)
		if !good {
			f.Torn = true
			break
		}
		f.where[index] = span{f.end + recordHead, length}
		f.end += recordHead + length + crc32.Size
	}
	return f.readHeader()
}

// checkRecord reads past a record, and reports whether it is whole and has the right checksum.
func checkRecord(in io.Reader) (index int, length int64, good bool) {
	sum := crc32.NewIEEE()
	var head [recordHead]byte
	if _, err := io.ReadFull(io.TeeReader(in, sum), head[:]); err != nil {
		return 0, 0, false
	}
	index = int(int32(binary.BigEndian.Uint32(head[:])))
	length = int64(binary.BigEndian.Uint64(head[4:]))
	if _, err := io.CopyN(sum, in, length); err != nil || length < 0 {
		return 0, 0, false
	}
	var stored [crc32.Size]byte
	_, err := io.ReadFull(in, stored[:])
	return index, length, err == nil && sum.Sum32() == binary.BigEndian.Uint32(stored[:])
}

func (f *File) readHeader() error {
	text, err := f.Read(headerIndex)
	if err != nil {
		return errBadHeader
	}
	delete(f.where, headerIndex)
	// A newer header may not decode, so its version is looked at first.
	err = json.Unmarshal(text, &f.Header)
	if f.Version > version {
		return fmt.Errorf("this part has version %d, and this frond reads %d; a newer frond may read it", f.Version, version)
	}
	if err != nil || !f.sensible() {
		return errBadHeader
	}
	return nil
}

// sensible reports whether the header's numbers are within the limits that frond writes to.
func (h *Header) sensible() bool {
	const maxCount, maxSide = 1 << 20, 1 << 18
	within := func(v, most int) bool { return v >= 1 && v <= most }
	if !within(h.Units, maxCount) || !within(h.Shards, maxCount) || !within(h.Shard, h.Shards) {
		return false
	}
	if h.IsFilm() {
		return h.FPS > 0
	}
	l := h.Layout
	return within(l.Width, maxSide) && within(l.Height, maxSide) && within(l.PlotWidth, l.Width) && (l.Bits == 8 || l.Bits == 16)
}

// record returns the head, the data and the checksum of a record.
func record(index int, data []byte) [][]byte {
	head := binary.BigEndian.AppendUint32(nil, uint32(index))
	head = binary.BigEndian.AppendUint64(head, uint64(len(data)))
	sum := crc32.Update(crc32.ChecksumIEEE(head), crc32.IEEETable, data)
	return [][]byte{head, data, binary.BigEndian.AppendUint32(nil, sum)}
}

// append writes after the last good record. The end moves only if every chunk is written.
func (f *File) append(chunks ...[]byte) error {
	at := f.end
	for _, chunk := range chunks {
		if _, err := f.file.WriteAt(chunk, at); err != nil {
			return err
		}
		at += int64(len(chunk))
	}
	f.end = at
	return nil
}

// Add stores a unit.
func (f *File) Add(unit int, data []byte) error {
	at := f.end + recordHead
	err := f.append(record(unit, data)...)
	if err == nil {
		f.where[unit] = span{at, int64(len(data))}
	}
	return err
}

// Trim drops what follows the last good record.
func (f *File) Trim() error {
	f.Torn = false
	return f.file.Truncate(f.end)
}

// Has reports whether a unit is stored.
func (f *File) Has(unit int) bool {
	_, ok := f.where[unit]
	return ok
}

// Count is the number of units stored.
func (f *File) Count() int { return len(f.where) }

// Read returns a unit.
func (f *File) Read(unit int) ([]byte, error) {
	at, ok := f.where[unit]
	if !ok {
		return nil, fmt.Errorf("unit %d is missing", unit+1)
	}
	data := make([]byte, at.length)
	_, err := f.file.ReadAt(data, at.offset)
	return data, err
}

// Close closes the file.
func (f *File) Close() error { return f.file.Close() }
