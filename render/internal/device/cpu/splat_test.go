package cpu

import (
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/device"
)

func someCanvas(t *rapid.T) device.Canvas {
	corner := image.Pt(rapid.IntRange(-20, 1000).Draw(t, "left"), rapid.IntRange(-20, 1000).Draw(t, "top"))
	size := image.Pt(rapid.IntRange(1, 40).Draw(t, "width"), rapid.IntRange(1, 40).Draw(t, "height"))
	ink := rapid.Bool().Draw(t, "ink")
	return device.Canvas{Tile: image.Rectangle{corner, corner.Add(size)}, Ink: ink, Colour: !ink && rapid.Bool().Draw(t, "colour")}
}

// someBatch has pieces of few points and of many, in boxes that cross the canvas's edges. Some share
// a box. With a great stretch its points overflow.
func someBatch(t *rapid.T, canvas device.Canvas, stretch float64) *device.Batch {
	const cloudSize = 2048
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	dim := rapid.SampledFrom([]int{2, 2, 3, 5, device.MaxDim}).Draw(t, "dim")
	b := &device.Batch{Sowing: &device.Sowing{Game: someGame(random, dim, stretch)}, Deep: rapid.Bool().Draw(t, "deep")}
	b.Sowing.Add(device.Cloud{Count: cloudSize, Seed: random.Uint32()})
	if b.Deep && !canvas.Ink && rapid.Bool().Draw(t, "palette") {
		for range device.Shades {
			b.Palette = append(b.Palette, random.Uint32N(1<<24))
		}
	}
	addRow := func(middle, spread float64) {
		for range dim {
			b.Rows = append(b.Rows, between(random, -spread, spread))
		}
		b.Rows = append(b.Rows, float32(middle))
	}
	bounds := canvas.Bounds()
	var piece device.Piece
	for i := range rapid.IntRange(1, 12).Draw(t, "pieces") {
		if i == 0 || random.IntN(2) == 0 {
			piece.Origin = [2]int32{int32(bounds.Min.X - 8 + random.IntN(bounds.Dx()+8)), int32(bounds.Min.Y - 8 + random.IntN(bounds.Dy()+8))}
			piece.Size = [2]int32{1 + random.Int32N(60), 1 + random.Int32N(60)}
			piece.Tag = random.Uint32N(1 << 24)
		}
		piece.Count = 1 + random.Uint32N(1<<random.IntN(12))
		piece.First = random.Uint32N(cloudSize - piece.Count + 1)
		b.Pieces = append(b.Pieces, piece)
		for _, side := range piece.Size {
			addRow(float64(side)/2, float64(side))
		}
		if b.Deep {
			addRow(device.Shades/2, 2*device.Shades)
			addRow(0.8, 1.5)
			addRow(1<<(device.DepthBits-1), 1<<(device.DepthBits+1))
		}
	}
	return b
}

// splatPlainly does what package device describes, one point at a time.
func splatPlainly(canvas device.Canvas, b *device.Batch, sown []float32) device.Accumulator {
	acc := device.Accumulator{Words: make([]uint32, canvas.Words()), Played: b.Points()}
	if canvas.Ink {
		acc.Words = slices.Repeat([]uint32{device.Blank}, canvas.Words())
	} else {
		acc.Missed = acc.Played
	}
	for i, piece := range b.Pieces {
		for index := piece.First; index < piece.First+piece.Count; index++ {
			values := applyRows(b.RowsOf(i), pointAt(b.Sowing, sown, index))
			x, y, tag := values[device.RowX], values[device.RowY], piece.Tag
			if b.Deep {
				w, depth := values[device.RowW], values[device.RowDepth]
				if w <= device.Nearest || depth < 0 || depth >= 1<<device.DepthBits {
					continue
				}
				x, y = x/w, y/w
				shade := uint32(min(max(values[device.RowValue], 0), device.Shades-1))
				if canvas.Ink {
					tag = uint32(depth)*device.Shades + shade
				} else if b.Palette != nil {
					tag = b.Palette[shade]
				}
			}
			at := piece.Box().Min.Add(image.Pt(int(math.Floor(float64(x))), int(math.Floor(float64(y)))))
			if at.In(piece.Box()) && at.In(canvas.Bounds()) {
				plotPlainly(&acc, canvas, at.Sub(canvas.Bounds().Min), tag)
			}
		}
	}
	return acc
}

func plotPlainly(acc *device.Accumulator, canvas device.Canvas, at image.Point, tag uint32) {
	if canvas.Ink {
		cell := &acc.Words[at.Y/device.NodesPerCell*canvas.Tile.Dx()+at.X/device.NodesPerCell]
		*cell = min(*cell, device.Key(tag, int32(at.X), int32(at.Y)))
		return
	}
	acc.Missed--
	pixel := acc.Words[(at.Y*canvas.Tile.Dx()+at.X)*canvas.Channels():][:canvas.Channels()]
	amounts := []uint32{1, tag >> 16, tag >> 8 & 255, tag & 255}
	for channel := range pixel {
		pixel[channel] += amounts[channel]
	}
}

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	Fatal(...any)
	Context() context.Context
}

func drawTile(t tester, d device.Device, canvas device.Canvas, batches ...*device.Batch) device.Accumulator {
	err := d.Begin(canvas)
	for _, b := range batches {
		err = errors.Join(err, d.Splat(t.Context(), b))
	}
	acc, finished := d.Finish()
	if err != nil || finished != nil {
		t.Fatal(err, finished)
	}
	acc.Words = slices.Clone(acc.Words)
	return acc
}

func sameTile(a, b device.Accumulator) bool {
	return slices.Equal(a.Words, b.Words) && a.Played == b.Played && a.Missed == b.Missed
}

// One device draws every tile, so what one left behind would show in the next.
func TestEveryKernelPlotsWhatTheContractSays(t *testing.T) {
	for _, v := range variants() {
		d := &processor{variant: v}
		rapid.Check(t, func(t *rapid.T) {
			canvas := someCanvas(t)
			b := someBatch(t, canvas, 1)
			if got, want := drawTile(t, d, canvas, b), splatPlainly(canvas, b, mustSow(t, b.Sowing)); !sameTile(got, want) {
				t.Fatalf("%s gives\n%v, want\n%v", v.name, got, want)
			}
		})
	}
}

func TestEveryKernelAgreesOnInfinitiesAndNaN(t *testing.T) {
	if len(variants()) == 1 {
		t.Skip("this processor has only the portable kernel")
	}
	rapid.Check(t, func(t *rapid.T) {
		canvas := someCanvas(t)
		b := someBatch(t, canvas, rapid.SampledFrom([]float64{1, 3, 1e5, 1e9}).Draw(t, "stretch"))
		for range rapid.IntRange(0, 4).Draw(t, "spoilt") {
			odd := rapid.SampledFrom([]float64{math.Inf(1), math.Inf(-1), math.NaN(), 1e30, 0}).Draw(t, "number")
			b.Rows[rapid.IntRange(0, len(b.Rows)-1).Draw(t, "place")] = float32(odd)
		}
		all := variants()
		want := drawTile(t, &processor{variant: all[len(all)-1]}, canvas, b)
		for _, v := range all[:len(all)-1] {
			if got := drawTile(t, &processor{variant: v}, canvas, b); !sameTile(got, want) {
				t.Fatalf("%s gives\n%v, and the portable kernel\n%v", v.name, got, want)
			}
		}
	})
}

func TestOrderAndBatchesChangeNothing(t *testing.T) {
	d := &processor{variant: variants()[0]}
	rapid.Check(t, func(t *rapid.T) {
		canvas := someCanvas(t)
		whole := someBatch(t, canvas, 1)
		var singles []*device.Batch
		for i := range whole.Pieces {
			single := *whole
			single.Pieces, single.Rows = whole.Pieces[i:i+1], whole.RowsOf(i)
			singles = append(singles, &single)
		}
		shuffled := rapid.Permutation(singles).Draw(t, "order")
		if !sameTile(drawTile(t, d, canvas, shuffled...), drawTile(t, d, canvas, whole)) {
			t.Fatal("the tiles differ")
		}
	})
}

func TestAnAbandonedTileLeavesNothingBehind(t *testing.T) {
	d := &processor{variant: variants()[0]}
	rapid.Check(t, func(t *rapid.T) {
		abandoned, canvas := someCanvas(t), someCanvas(t)
		if err := errors.Join(d.Begin(abandoned), d.Splat(t.Context(), someBatch(t, abandoned, 1))); err != nil {
			t.Fatal(err)
		}
		b := someBatch(t, canvas, 1)
		if !sameTile(drawTile(t, d, canvas, b), splatPlainly(canvas, b, mustSow(t, b.Sowing))) {
			t.Fatal("the next tile is wrong")
		}
	})
}

func TestACeilingIsTheGreatestKeyOfItsBlock(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		canvas := someCanvas(t)
		canvas.Ink, canvas.Colour = true, false
		d := &processor{variant: variants()[0]}
		if err := d.Begin(canvas); err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		across, width := (canvas.Tile.Dx()+device.Block-1)/device.Block, canvas.Tile.Dx()
		want := make([]uint32, across*((canvas.Tile.Dy()+device.Block-1)/device.Block))
		for i := range canvas.Words() {
			if random.IntN(100) > 0 {
				d.words[i] = random.Uint32()
			}
			block := i/width/device.Block*across + i%width/device.Block
			want[block] = max(want[block], d.words[i])
		}
		if got, err := d.Ceilings(); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v and %v, want %v", got, err, want)
		}
	})
}

// All the points fall on one pixel, and there are so many that its red wraps twice and its green once.
func TestAWordThatWrapsIsListed(t *testing.T) {
	const pieces, colour = 520, 0xff8001
	b := &device.Batch{Sowing: &device.Sowing{Game: &device.Game{Dim: 2}}}
	b.Sowing.Add(device.Cloud{Order: device.Ruler, Count: device.MaxPiecePoints})
	for range pieces {
		b.Pieces = append(b.Pieces, device.Piece{Size: [2]int32{2, 1}, Count: device.MaxPiecePoints, Tag: colour})
		b.Rows = append(b.Rows, 0, 0, 1.5, 0, 0, 0.5)
	}
	acc := drawTile(t, &processor{variant: variants()[0]}, device.Canvas{Tile: image.Rect(0, 0, 2, 1), Colour: true}, b)
	var sums [8]uint64
	for i, word := range acc.Words {
		sums[i] = uint64(word)
	}
	for _, i := range acc.Carries {
		sums[i] += 1 << 32
	}
	const points = pieces * device.MaxPiecePoints
	if sums != [8]uint64{4: points, 0xff * points, 0x80 * points, points} || len(acc.Carries) != 3 {
		t.Errorf("the words are %v, and the carries %v", acc.Words, acc.Carries)
	}
}
