package cpu

import (
	"image"
	"math"
	"slices"
	"testing"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/kernel"
)

func TestPlayerIsLaidOutAsTheAssemblyExpects(t *testing.T) {
	var p player
	got := []uintptr{
		unsafe.Offsetof(p.y), unsafe.Offsetof(p.state), unsafe.Offsetof(p.increment), unsafe.Offsetof(p.table),
		unsafe.Offsetof(p.job), unsafe.Offsetof(p.maps), unsafe.Offsetof(p.stride), unsafe.Offsetof(p.outside),
	}
	if want := []uintptr{512, 1024, 1536, 2048, 2496, 2560, 2564, 2568}; !slices.Equal(got, want) {
		t.Errorf("offsets %v, want %v", got, want)
	}
}

// Some of the games overflow, so the kernels must also agree on infinities and NaN.
func TestEveryKernelPlotsTheSamePoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := func(count int, size float32) []float32 {
			return rapid.SliceOfN(rapid.Float32Range(-size, size), count, count).Draw(t, "numbers")
		}
		g := &kernel.Game{Starts: make([][2]float32, 1<<kernel.StartBits)}
		stretch := rapid.SampledFrom([]float32{0.6, 0.6, 1e9}).Draw(t, "stretch")
		for range rapid.IntRange(1, 10).Draw(t, "maps") {
			g.Maps = append(g.Maps, kernel.Map{Linear: [4]float32(numbers(4, stretch)), Offset: [2]float32(numbers(2, 1))})
		}
		g.SetChances(slices.Repeat([]float64{1 / float64(len(g.Maps))}, len(g.Maps)))
		job := kernel.Job{
			Linear: [4]float32(numbers(4, 30)), Offset: [2]float32{20, 15}, Size: [2]int32{40, 30},
			Seed: [2]uint32{rapid.Uint32().Draw(t, "seed")}, Points: rapid.Uint32Range(1, 5000).Draw(t, "points"),
		}
		var want []uint32
		(&backend{}).newPlayer(g).playEach(&job, func(x, y int32) { want = append(want, uint32(y*40+x)) })
		for _, v := range variants() {
			var got []uint32
			played := (&backend{kernel: v}).newPlayer(g).play(&job, 40, math.MaxUint32, func(places []uint32) { got = append(got, places...) })
			if got = slices.DeleteFunc(got, func(p uint32) bool { return p == math.MaxUint32 }); played != uint64(job.Points) || !slices.Equal(got, want) {
				t.Fatalf("%s plots other points", v.name)
			}
		}
	})
}

func TestAWordThatWrapsIsListed(t *testing.T) {
	c := counts{tile: image.Rect(0, 0, 2, 1), channels: 1}
	c.Words = []uint32{0, math.MaxUint32 - 1}
	if c.deposit(&hand{}, 1, 0, 5, 0); c.Words[1] != 3 || !slices.Equal(c.Carries, []uint32{1}) {
		t.Errorf("words %v, carries %v", c.Words, c.Carries)
	}
}
