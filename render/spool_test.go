package render

import (
	"bytes"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/write/parts"
)

func TestASpoolReturnsEveryUnitAndHoldsFew(t *testing.T) {
	path := filepath.Join(t.TempDir(), "film.resume")
	rapid.Check(t, func(t *rapid.T) {
		file, err := parts.Create(path, parts.Header{})
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = file.Close() }()
		s := newSpool(file)
		var units [][]byte
		for unit, size := range rapid.SliceOfN(rapid.SampledFrom([]int{0, 1, 1000, heldBytes / 2}), 1, 5).Draw(t, "sizes") {
			units = append(units, bytes.Repeat([]byte{byte(unit)}, size))
			if err := s.add(unit, units[unit]); err != nil {
				t.Fatal(err)
			}
		}
		unwritten := 0
		for unit, want := range units {
			if got, err := s.read(unit); err != nil || !bytes.Equal(got, want) {
				t.Fatalf("unit %d differs: %v", unit, err)
			}
			if !file.Has(unit) {
				unwritten += len(want)
			}
		}
		if err := s.flush(); err != nil || unwritten > heldBytes || file.Count() != len(units) {
			t.Fatalf("%d bytes were held, and then %d units were written: %v", unwritten, file.Count(), err)
		}
	})
}
