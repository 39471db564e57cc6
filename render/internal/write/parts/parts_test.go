package parts

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// create writes a shard of a film, and returns the length of the file after its header and after
// each of its units.
func create(path string, h Header, units [][]byte) (ends []int) {
	h.FPS = 30
	f := must(Create(path, h))
	ends = append(ends, int(must(os.Stat(path)).Size()))
	for i, data := range units {
		must(0, f.Add(h.Own[i], data))
		ends = append(ends, int(must(os.Stat(path)).Size()))
	}
	must(0, f.Close())
	return ends
}

func TestDamageLosesOnlyTheUnitsFromThereOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "part")
	rapid.Check(t, func(t *rapid.T) {
		units := rapid.SliceOfN(rapid.SliceOfN(rapid.Byte(), 0, 40), 3, 3).Draw(t, "units")
		ends := create(path, Header{Units: 3, Shard: 1, Shards: 1, Own: []int{0, 1, 2}}, units)
		file := must(os.ReadFile(path))
		at := rapid.IntRange(ends[0], len(file)-1).Draw(t, "place")
		if rapid.Bool().Draw(t, "cut") {
			file = file[:at]
		} else {
			file[at] ^= rapid.ByteMin(1).Draw(t, "bits")
		}
		must(0, os.WriteFile(path, file, 0o600))

		f := must(Open(path, os.O_RDWR))
		if torn := !slices.Contains(ends, len(file)) || at < len(file); f.Torn != torn {
			t.Fatalf("Torn is %v", f.Torn)
		}
		must(0, f.Trim())
		for unit, data := range units {
			if f.Has(unit) != (ends[unit+1] <= at) {
				t.Fatalf("with damage at %d of %v, Has(%d) is %v", at, ends, unit, f.Has(unit))
			}
			if !f.Has(unit) {
				must(0, f.Add(unit, data))
			}
		}
		must(0, f.Close())

		set := must(Gather([]string{path}))
		for unit, want := range units {
			if !bytes.Equal(must(set.Read(unit)), want) {
				t.Fatalf("unit %d differs after resuming", unit)
			}
		}
	})
}

func TestBadHeadersAreNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "part")
	withHeader := func(text string) []byte {
		return append([]byte(magic), slices.Concat(record(headerIndex, []byte(text))...)...)
	}
	for _, c := range []struct {
		file []byte
		want string
	}{
		{[]byte("x,y\n"), "not a part"},
		{[]byte(magic), "damaged at its start"},
		{withHeader(`{"version": 1, "units": 1, "shard": 2, "shards": 1, "fps": 30}`), "damaged at its start"},
		{withHeader(`{"version": 2, "units": "many"}`), "a newer frond"},
	} {
		must(0, os.WriteFile(path, c.file, 0o600))
		if _, err := Open(path, os.O_RDONLY); err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrNotAPart) != (c.want == "not a part") {
			t.Errorf("%q: got %v, want %q", c.file, err, c.want)
		}
	}
}

func TestShardsThatLeaveAUnitOutAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	create("1", Header{Job: "a", Units: 2, Shard: 1, Shards: 2, Own: []int{0}}, [][]byte{nil})
	create("2", Header{Job: "a", Units: 2, Shard: 2, Shards: 2, Own: []int{0}}, [][]byte{nil})
	if _, err := Gather([]string{"1", "2"}); err == nil || !strings.Contains(err.Error(), "no shard has unit 2") {
		t.Errorf("got %v", err)
	}
}

// The greedy rule leaves no two shards further apart than the costliest unit.
func TestDivideGivesEachUnitOnceAndBalances(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		costs := rapid.SliceOfN(rapid.Uint64Range(0, 1000), 1, 40).Draw(t, "costs")
		loads := make([]uint64, rapid.IntRange(1, 9).Draw(t, "shards"))
		owners := make([]int, len(costs))
		for shard := range loads {
			for _, unit := range Divide(costs, shard+1, len(loads)) {
				owners[unit]++
				loads[shard] += costs[unit] + 1
			}
		}
		if slices.Min(owners) != 1 || slices.Max(owners) != 1 || slices.Max(loads)-slices.Min(loads) > slices.Max(costs)+1 {
			t.Fatalf("the units have %v owners, and the loads are %v", owners, loads)
		}
	})
}
