package gl

import (
	"context"
	"errors"
	"image"
	"slices"
	"testing"

	"github.com/frondlab/frond/render/internal/device"
)

func eachBackend(t *testing.T, test func(t *testing.T, b device.Backend)) {
	for name, open := range map[string]func() (device.Backend, error){"compute": OpenCompute, "vertex": OpenVertex} {
		t.Run(name, func(t *testing.T) {
			b, err := open()
			if err != nil {
				t.Fatal(err)
			}
			defer b.Close()
			test(t, b)
		})
	}
}

// onePixel sends every point of some full jobs to one pixel.
func onePixel(jobs int) *device.Work {
	job := device.Job{Offset: [2]float32{0.5, 0.5}, Origin: [2]int32{1, 0}, Size: [2]int32{1, 1}, Points: device.MaxJobPoints, Tag: 0xff0001}
	return &device.Work{
		Game: &device.Game{Maps: make([]device.Map, 1), Starts: make([][2]float32, 1<<device.StartBits)},
		Tile: image.Rect(0, 0, 2, 1), Colour: true,
		Jobs: slices.Values(slices.Repeat([]device.Job{job}, jobs)), Points: uint64(jobs) * device.MaxJobPoints,
	}
}

// 65 jobs pass 2^24, where a float stops counting, and their red passes 2^32.
func TestTheBrightestPixelLosesNothing(t *testing.T) {
	eachBackend(t, func(t *testing.T, b device.Backend) {
		w := onePixel(65)
		acc, err := b.Density(t.Context(), w)
		if err != nil {
			t.Fatal(err)
		}
		n := uint32(w.Points)
		if want := []uint32{0, 0, 0, 0, n, 255 * n, 0, n}; !slices.Equal(acc.Words, want) || !slices.Equal(acc.Carries, []uint32{5}) ||
			acc.Played != w.Points || acc.Missed != 0 {
			t.Errorf("got %+v, want words %v and one carry", acc, want)
		}
	})
}

func TestCancelledWorkStops(t *testing.T) {
	eachBackend(t, func(t *testing.T, b device.Backend) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if acc, err := b.Density(ctx, onePixel(1000)); !errors.Is(err, context.Canceled) || acc.Played > 0 {
			t.Errorf("played %d points, and returned %v", acc.Played, err)
		}
	})
}
