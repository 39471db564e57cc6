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
	version     = 1
	headerIndex = 1<<32 - 1
	recordHead  = 12
)

// ErrNotAPart means that a file is something else.
var ErrNotAPart = errors.New("this is not a part that frond wrote")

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
	where map[int][2]int64 // the offset and length of each unit
	end   int64
}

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
	f := &File{Header: h, file: file, where: map[int][2]int64{}}
	// One write, so that a run that is killed leaves the whole header or nothing.
	if err := f.append(append([]byte(magic), slices.Concat(record(headerIndex, text)...)...)); err != nil {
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
	f := &File{file: file, where: map[int][2]int64{}, end: int64(len(magic))}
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
		head, sum := make([]byte, recordHead+4), crc32.NewIEEE()
		n, err := io.ReadFull(io.TeeReader(in, sum), head[:recordHead])
		length := int64(binary.BigEndian.Uint64(head[4:]) & (1<<62 - 1))
		if err == nil {
			_, err = io.CopyN(sum, in, length)
		}
		if err == nil {
			_, err = io.ReadFull(in, head[recordHead:])
		}
		if err != nil || sum.Sum32() != binary.BigEndian.Uint32(head[recordHead:]) {
			f.Torn = n > 0
			break
		}
		f.where[int(int32(binary.BigEndian.Uint32(head)))] = [2]int64{f.end + recordHead, length}
		f.end += recordHead + length + 4
	}
	text, err := f.Read(-1)
	if delete(f.where, -1); err != nil {
		return errors.New("this part is damaged at its start")
	}
	if err := json.Unmarshal(text, &f.Header); f.Version > version {
		return fmt.Errorf("this part has version %d, and this frond reads %d; a newer frond may read it", f.Version, version)
	} else if err != nil || !f.sensible() {
		return errors.New("this part is damaged at its start")
	}
	return nil
}

func (h *Header) sensible() bool {
	within := func(v, most int) bool { return v >= 1 && v <= most }
	kindOK := h.FPS > 0
	if l := h.Layout; l != nil {
		kindOK = within(l.Width, 1<<18) && within(l.Height, 1<<18) && within(l.PlotWidth, l.Width) && (l.Bits == 8 || l.Bits == 16)
	}
	return kindOK && within(h.Units, 1<<20) && within(h.Shards, 1<<20) && within(h.Shard, h.Shards)
}

// record returns the head, the data and the checksum of a record.
func record(index uint32, data []byte) [][]byte {
	head := binary.BigEndian.AppendUint32(nil, index)
	head = binary.BigEndian.AppendUint64(head, uint64(len(data)))
	sum := crc32.Update(crc32.ChecksumIEEE(head), crc32.IEEETable, data)
	return [][]byte{head, data, binary.BigEndian.AppendUint32(nil, sum)}
}

// append writes after the last good record. The end moves only if every part is written.
func (f *File) append(parts ...[]byte) error {
	at := f.end
	for _, part := range parts {
		if _, err := f.file.WriteAt(part, at); err != nil {
			return err
		}
		at += int64(len(part))
	}
	f.end = at
	return nil
}

// Add stores a unit.
func (f *File) Add(unit int, data []byte) error {
	at := f.end + recordHead
	err := f.append(record(uint32(unit), data)...)
	if err == nil {
		f.where[unit] = [2]int64{at, int64(len(data))}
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
	data := make([]byte, at[1])
	_, err := f.file.ReadAt(data, at[0])
	return data, err
}

// Close closes the file.
func (f *File) Close() error { return f.file.Close() }
