package render

import (
	"maps"
	"slices"
	"time"

	"github.com/frondlab/frond/render/internal/write/parts"
)

// A spool keeps units in memory only for the first heldTime and heldBytes of a run.
const heldTime, heldBytes = time.Second / 2, 4 << 20

// A spool is a resume file that holds its first units in memory. A run that is soon over then
// need not write them and read them back, and one that is killed loses at most heldTime.
type spool struct {
	*parts.File
	began time.Time
	held  map[int][]byte
	// added counts the bytes of all this run's units.
	added int
}

func newSpool(file *parts.File) *spool {
	return &spool{File: file, began: time.Now(), held: map[int][]byte{}}
}

// add takes a unit, whose data must not change afterwards.
func (s *spool) add(unit int, data []byte) error {
	s.held[unit] = data
	s.added += len(data)
	if s.added <= heldBytes && time.Since(s.began) <= heldTime {
		return nil
	}
	return s.flush()
}

// flush writes the units that are held.
func (s *spool) flush() error {
	for _, unit := range slices.Sorted(maps.Keys(s.held)) {
		if err := s.Add(unit, s.held[unit]); err != nil {
			return err
		}
		delete(s.held, unit)
	}
	return nil
}

// read returns a unit, whether it is held or written.
func (s *spool) read(unit int) ([]byte, error) {
	if data, ok := s.held[unit]; ok {
		return data, nil
	}
	return s.Read(unit)
}
