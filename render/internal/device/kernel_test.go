package device

import (
	"math"
	"testing"
	"unsafe"

	"pgregory.net/rapid"
)

// The offsets are those that the std140 and std430 rules give the GLSL structs.
func TestLayouts(t *testing.T) {
	var (
		m    Map
		j    Job
		s    Stroke
		step Step
	)
	for name, c := range map[string][2][8]uintptr{
		"Map": {{unsafe.Offsetof(m.Offset), unsafe.Offsetof(m.Limit), unsafe.Offsetof(m.Alias), unsafe.Sizeof(m)}, {16, 24, 28, 32}},
		"Job": {{
			unsafe.Offsetof(j.Offset), unsafe.Offsetof(j.Origin), unsafe.Offsetof(j.Size), unsafe.Offsetof(j.Seed),
			unsafe.Offsetof(j.Points), unsafe.Offsetof(j.Tag), unsafe.Sizeof(j),
		}, {16, 24, 32, 40, 48, 52, 64}},
		"Stroke": {
			{unsafe.Offsetof(s.From), unsafe.Offsetof(s.Stride), unsafe.Offsetof(s.Count), unsafe.Offsetof(s.Rank), unsafe.Sizeof(s)},
			{8, 16, 24, 28, 32},
		},
		"Step": {{unsafe.Offsetof(step.Choice), unsafe.Offsetof(step.Start), unsafe.Sizeof(step)}, {8, 12, 16}},
	} {
		if c[0] != c[1] {
			t.Errorf("%s is laid out as %v, want %v", name, c[0], c[1])
		}
	}
}

func TestKeysUnpackAndOrderByRank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rank, x, y := rapid.Uint32Range(0, 1<<24).Draw(t, "rank"), rapid.Int32().Draw(t, "x"), rapid.Int32().Draw(t, "y")
		key := Key(rank, x, y)
		if r, nx, ny := Unpack(key); r != rank || nx != int(x&3) || ny != int(y&3) || key >= Key(rank+1, 1, 1) || key < Key(rank, 1, 1) {
			t.Fatalf("key %#x unpacks to %d, %d, %d", key, r, nx, ny)
		}
	})
}

func TestAliasTableGivesEachMapItsChance(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		counts := rapid.SliceOfN(rapid.IntRange(0, 100), RegisterMaps, 40).Draw(t, "weights")
		weights, sum := []float64{1}, 1.0
		for _, count := range counts {
			weights, sum = append(weights, float64(count)), sum+float64(count)
		}
		for n := range weights {
			weights[n] /= sum
		}
		g := Game{Maps: make([]Map, len(weights))}
		g.SetChances(weights)
		got := make([]float64, len(weights))
		for n, m := range g.Maps {
			kept := float64(m.Limit) / (1 << 32)
			got[n] += kept / float64(len(got))
			got[m.Alias] += (1 - kept) / float64(len(got))
		}
		for n := range got {
			if math.Abs(got[n]-weights[n]) > 1e-8 {
				t.Fatalf("map %d has chance %v, want %v", n+1, got[n], weights[n])
			}
		}
	})
}
