package gl

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"testing"
	"time"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/cpu"
)

// drawn is all that a device says of a tile.
type drawn struct {
	device.Accumulator
	// ceilings has those before the first batch of ink, and after each.
	ceilings [][]uint32
}

func draw(t testing.TB, d device.Device, c device.Canvas, batches ...*device.Batch) (result drawn) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	noteCeilings := func() {
		if c.Ink {
			ceilings, err := d.Ceilings()
			check(err)
			result.ceilings = append(result.ceilings, slices.Clone(ceilings))
		}
	}
	check(d.Begin(c))
	noteCeilings()
	for _, b := range batches {
		check(d.Splat(t.Context(), b))
		noteCeilings()
	}
	var err error
	result.Accumulator, err = d.Finish()
	check(err)
	slices.Sort(result.Carries)
	return result
}

// differences is "" if two tiles are the same.
func differences(got, want drawn) string {
	switch {
	case len(got.Words) != len(want.Words):
		return fmt.Sprintf("there are %d words, want %d", len(got.Words), len(want.Words))
	case got.Played != want.Played || got.Missed != want.Missed:
		return fmt.Sprintf("played %d and missed %d, want %d and %d", got.Played, got.Missed, want.Played, want.Missed)
	case !slices.Equal(got.Carries, want.Carries):
		return fmt.Sprintf("the carries are %v, want %v", got.Carries, want.Carries)
	}
	for i, word := range want.Words {
		if got.Words[i] != word {
			return fmt.Sprintf("word %d is %#x, want %#x", i, got.Words[i], word)
		}
	}
	if !slices.EqualFunc(got.ceilings, want.ceilings, slices.Equal) {
		return "the ceilings differ"
	}
	return ""
}

var canvases = []device.Canvas{{Ink: true}, {}, {Colour: true}}

// Each device draws every tile, so that anything left from the last would show.
func TestPicturesAreTheProcessorsExactly(t *testing.T) {
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		var played, missed uint64
		for seed := range rounds(120, 3) {
			m := newMaker(seed)
			c, dim := canvases[seed%3], []int{2, 5, 6, device.MaxDim}[seed/3%4]
			c.Tile = m.tile()
			g := m.game(dim, 2, 3)
			first, second := m.sowing(g, 3, 3000), m.sowing(g, 3, 300)
			deep := dim > 5
			batches := []*device.Batch{
				m.batch(first, c, 1+m.IntN(30), deep, deep),
				m.batch(second, c, m.IntN(3), deep, false),
				m.batch(first, c, 1+m.IntN(30), deep && dim != 6, false),
			}
			want := draw(t, twin, c, batches...)
			if wrong := differences(draw(t, d, c, batches...), want); wrong != "" {
				t.Fatalf("seed %d, width %d, on %+v: %s", seed, dim, c, wrong)
			}
			if !c.Ink {
				played, missed = played+want.Played, missed+want.Missed
			}
		}
		if missed < played/10 || missed > played*9/10 {
			t.Errorf("%d of %d points missed, which tests only one side of the clipping", missed, played)
		}
	})
}

func TestEveryWidthSplatsExactly(t *testing.T) {
	vertex, compute, twin := mustOpen(t, OpenVertex), mustOpen(t, OpenCompute), mustOpen(t, cpu.Open)
	for dim := 2; dim <= rounds(device.MaxDim, 3); dim++ {
		m := newMaker(dim)
		c := device.Canvas{Ink: true, Tile: m.tile()}
		b := m.batch(m.sowing(m.game(dim, 1, 3), 3, 500), c, 40, dim%2 == 1, false)
		want := draw(t, twin, c, b)
		if wrong := differences(draw(t, vertex, c, b), want) + differences(draw(t, compute, c, b), want); wrong != "" {
			t.Errorf("width %d: %s", dim, wrong)
		}
	}
}

func TestDenseInkLowersTheCeilings(t *testing.T) {
	m := newMaker(1)
	c := device.Canvas{Ink: true, Tile: image.Rect(-3, 5, 34, 26)}
	b := &device.Batch{Sowing: m.sowing(m.game(2, 1, 2), 0, 0)}
	for y := range c.Tile.Dy() {
		origin := c.Bounds().Min.Add(image.Pt(0, y*device.NodesPerCell))
		b.Pieces = append(b.Pieces, device.Piece{
			Origin: [2]int32{int32(origin.X), int32(origin.Y)}, Size: [2]int32{256, 1}, Count: 256, Tag: uint32(y),
		})
		b.Rows = append(b.Rows, 1, 0, 0.5, 0, 0, 0.5)
	}
	top := &device.Batch{Sowing: b.Sowing, Pieces: b.Pieces[:9], Rows: b.Rows}
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		got := draw(t, d, c, top, b)
		if wrong := differences(got, draw(t, twin, c, top, b)); wrong != "" {
			t.Error(wrong)
		}
		if slices.Contains(got.ceilings[2], device.Blank) || !slices.Contains(got.ceilings[1], device.Blank) {
			t.Errorf("the ceilings are %x", got.ceilings)
		}
	})
}

// onePixel sends every point of some full pieces to one pixel of a box.
func onePixel(pieces int, side int32) (device.Canvas, *device.Batch) {
	s := &device.Sowing{Game: newMaker(1).game(2, 1, 2)}
	s.Add(device.Cloud{Count: device.MaxPiecePoints})
	piece := device.Piece{Origin: [2]int32{1, 0}, Size: [2]int32{side, side}, Count: device.MaxPiecePoints, Tag: 0xff0001}
	return device.Canvas{Tile: image.Rect(0, 0, 100, 100), Colour: true}, &device.Batch{
		Sowing: s, Pieces: slices.Repeat([]device.Piece{piece}, pieces), Rows: slices.Repeat([]float32{0, 0, 0.5, 0, 0, 0.5}, pieces),
	}
}

// 259 pieces pass 2^24, where a float stops counting, and their red passes 2^32. The box is the
// largest patch, so that these are also the longest loops.
func TestTheBrightestPixelLosesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("draws 17 million vertices")
	}
	c, b := onePixel(259, 64)
	n := uint32(b.Points())
	want := drawn{Accumulator: device.Accumulator{Words: make([]uint32, c.Words()), Carries: []uint32{5}, Played: b.Points()}}
	copy(want.Words[4:], []uint32{n, 255 * n, 0, n})
	eachDevice(t, func(t *testing.T, d, _ device.Device) {
		got := draw(t, d, c, b)
		if wrong := differences(got, want); wrong != "" {
			t.Error(wrong)
		}
		if got.Draws < 2 {
			t.Errorf("%d points took %d draws, with no care for a driver's watchdog", n, got.Draws)
		}
	})
}

// With so many pieces in a dispatch, runs of shaders/private.comp are of the greatest length. Each
// span begins within a quartet, and every pixel of the largest patch is hit, so that every loop is
// at its longest.
func TestTheLongestRunsAreCountedToTheirEnds(t *testing.T) {
	if testing.Short() {
		t.Skip("counts 8 million points")
	}
	const pieces, count = 128, device.MaxPiecePoints - 1
	g := newMaker(1).graph(2, 1, 1)
	g.Nodes, g.Edges, g.Budget = nil, nil, 16*device.BitCost
	g.AddNode([]float64{0.25, 0.25, 0.25, 0.25})
	for _, corner := range [][2]float32{{0, 0}, {0.5, 0}, {0, 0.5}, {0.5, 0.5}} {
		g.Matrices = append(g.Matrices, 0.5, 0, corner[0], 0, 0.5, corner[1])
	}
	s := &device.Sowing{Game: g}
	s.Add(device.Cloud{Count: device.MaxPiecePoints})
	piece := device.Piece{Size: [2]int32{64, 64}, First: 1, Count: count, Tag: 0x123456}
	b := &device.Batch{Sowing: s, Pieces: slices.Repeat([]device.Piece{piece}, pieces), Rows: slices.Repeat([]float32{64, 0, 0, 0, 64, 0}, pieces)}
	c := device.Canvas{Tile: image.Rect(0, 0, 64, 64), Colour: true}
	d := mustOpen(t, openAs(true)).(*driver)
	d.pacers[splatting(privateStage, c, b)] = &pacer{aim: time.Hour, limit: mostPoints}
	want := draw(t, mustOpen(t, cpu.Open), c, b)
	if wrong := differences(draw(t, d, c, b), want); wrong != "" || slices.Contains(want.Words, 0) {
		t.Errorf("%s; some pixel is empty: %v", wrong, slices.Contains(want.Words, 0))
	}
}

func TestCancelledWorkStopsAndLeavesNothingBehind(t *testing.T) {
	c, b := onePixel(3, 80)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		// The first round is cancelled while sowing, and the second while splatting.
		for range 2 {
			if err := errors.Join(d.Begin(c), d.Splat(cancelled, b)); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v, want it cancelled", err)
			}
			if acc, err := d.Finish(); err != nil || acc.Played > 0 {
				t.Errorf("played %d points, and returned %v", acc.Played, err)
			}
			if wrong := differences(draw(t, d, c, b), draw(t, twin, c, b)); wrong != "" {
				t.Error(wrong)
			}
		}
	})
}
