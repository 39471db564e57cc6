package paint

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/device"
)

// These tests hold the fast paths to methods that go one sample or one pixel at a time.

func seeded(t *rapid.T) *rand.Rand { return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)) }

// anySheet returns two blank sheets that are alike.
func anySheet(t *rapid.T, longest int) (got, want *Sheet) {
	side := rapid.OneOf(rapid.IntRange(1, longest), rapid.IntRange(longest/2, longest))
	rect := image.Rect(0, 0, side.Draw(t, "width"), side.Draw(t, "height")).Add(image.Pt(3, 5))
	paper := rapid.SampledFrom([]color.RGBA{{255, 255, 255, 255}, {20, 131, 77, 255}, {}}).Draw(t, "paper")
	deep := rapid.Bool().Draw(t, "deep")
	blank := func() *Sheet {
		picture, sheet := Raster{Paper: paper, Deep: deep}, &Sheet{}
		picture.Reset(rect)
		sheet.On(&picture, rect, image.Point{})
		return sheet
	}
	return blank(), blank()
}

// plainLay writes a colour of 16 bits over the paper.
func plainLay(sheet *Sheet, x, y int, colour [3]uint32, alpha uint32) {
	all := [4]uint32{colour[0], colour[1], colour[2], alpha}
	if sheet.Paper.A != 0 {
		for i, paper := range []uint8{sheet.Paper.R, sheet.Paper.G, sheet.Paper.B} {
			all[i] = (all[i]*alpha + 257*uint32(paper)*(0xffff-alpha) + 0x7fff) / 0xffff
		}
		all[3] = 0xffff
	}
	for i, v := range all {
		if sheet.Deep {
			binary.BigEndian.PutUint16(sheet.At(x, y)[2*i:], uint16(v))
		} else {
			sheet.At(x, y)[i] = uint8((v + 128) / 257)
		}
	}
}

// plainLight is Relief.light for the pixel x, y.
func plainLight(unit int, keys []uint32, cells image.Rectangle, x, y int) (kept, haze uint32) {
	depth := func(x, y int) int {
		least := device.Blank
		for i := range 4 {
			least = min(least, keys[(2*y+i/2-cells.Min.Y)*cells.Dx()+2*x+i%2-cells.Min.X])
		}
		return int(least >> (4 + device.ShadeBits))
	}
	own, around := depth(x, y), []int{depth(x-1, y), depth(x, y-1), depth(x+1, y), depth(x, y+1)}
	shadow := 0
	if own == int(far) {
		own = slices.Min(around)
	} else {
		for i, weight := range []int{2, 2, 1, 1} {
			shadow += weight * max(0, min(own-around[i], 4*unit))
		}
	}
	if own != int(far) {
		haze = uint32(max(0, min(own-26624, 14336)) / 128)
	}
	return uint32(256 * 14 * unit / (14*unit + shadow)), haze
}

// plainOwners finds the least rank to cover each sample of each pixel. Like Draw, it takes a mark
// on the edge of the cells not to be inner.
func plainOwners(pen *Pen, width float64, tile image.Rectangle, keys []uint32) map[image.Point]*[Full]uint32 {
	cells, owners := pen.Cells(tile), map[image.Point]*[Full]uint32{}
	for i, key := range keys {
		if key == device.Blank {
			continue
		}
		rank, nx, ny := device.Unpack(key)
		cell, diameter := cells.Min.Add(image.Pt(i%cells.Dx(), i/cells.Dx())), max(width, 1)
		if width > WideLine && cell.In(cells.Inset(1)) && max(keys[i-1], keys[i+1], keys[i-cells.Dx()], keys[i+cells.Dx()])>>4 <= rank {
			diameter = 1.5
		}
		x, y := float64(4*cell.X+nx)/8, float64(4*cell.Y+ny)/8
		near := image.Rect(int(x), int(y), int(x), int(y)).Inset(-pen.Reach - 1).Intersect(tile)
		for j := range near.Dx() * near.Dy() {
			at := near.Min.Add(image.Pt(j%near.Dx(), j/near.Dx()))
			samples := disc(x-float64(at.X), y-float64(at.Y), diameter*diameter/4+1.0/48)
			if samples != 0 && owners[at] == nil {
				owners[at] = (*[Full]uint32)(slices.Repeat([]uint32{math.MaxUint32}, Full))
			}
			for s := 0; samples != 0; s, samples = s+1, samples>>1 {
				if samples&1 != 0 {
					owners[at][s] = min(owners[at][s], rank)
				}
			}
		}
	}
	return owners
}

func plainDraw(pen *Pen, width float64, sheet *Sheet, keys, colours []uint32) {
	for at, ranks := range plainOwners(pen, width, sheet.Rect, keys) {
		var count uint32
		var sums [3]uint32
		for _, rank := range ranks {
			if rank == math.MaxUint32 {
				continue
			}
			if pen.Relief != 0 {
				rank %= device.Shades
			}
			count++
			for c := range sums {
				sums[c] += colours[rank] >> (16 - 8*c) & 255
			}
		}
		kept, haze := uint32(256), uint32(0)
		if pen.Relief != 0 {
			kept, haze = plainLight(int(pen.Relief), keys, pen.Cells(sheet.Rect), at.X, at.Y)
		}
		for c := range sums {
			sums[c] = sums[c] * 257 / count * kept / 256
		}
		plainLay(sheet, at.X, at.Y, sums, count*pen.Strength()*0xffff/(256*Full)*(256-haze)/256)
		sheet.values(at.X, at.Y)[0] = float32(count) * float32(pen.Opacity) / Full
	}
}

func TestDrawGivesEachSampleToItsLeastRank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.SampledFrom([]float64{0.3, 1, 1.25, 1.97, 2, 2.42, 3, 3.1, 6}).Draw(t, "line width")
		longest := 130
		if width > WideLine {
			longest = 32 // one band, whose edges are the tile's
		}
		got, want := anySheet(t, longest)
		pen, random := NewPen(width), seeded(t)
		pen.Relief = rapid.SampledFrom([]Relief{0, 0, 30}).Draw(t, "relief")
		colours := make([]uint32, rapid.SampledFrom([]int{1, 3, 40, 3000}).Draw(t, "ranks"))
		for i := range colours {
			colours[i] = random.Uint32N(1 << 24)
		}
		cells := pen.Cells(got.Rect)
		keys := slices.Repeat([]uint32{device.Blank}, cells.Dx()*cells.Dy())
		share := rapid.SampledFrom([]float64{0.001, 0.1, 0.5, 4}).Draw(t, "marks for each cell")
		for range min(int(share*float64(len(keys))), 8000) {
			rank := random.Uint32N(uint32(len(colours)))
			if pen.Relief != 0 {
				rank = rank%device.Shades | (30000+random.Uint32N(3000))<<device.ShadeBits
			}
			at := random.IntN(len(keys))
			keys[at] = min(keys[at], device.Key(rank, random.Int32(), random.Int32()))
		}
		pen.Draw(got, got.Rect, keys, colours)
		plainDraw(pen, width, want, keys, colours)
		if !bytes.Equal(got.Pix, want.Pix) || !slices.Equal(got.Values, want.Values) {
			t.Fatal("the sheets differ")
		}
	})
}

func TestMeanColourIsExact(t *testing.T) {
	for count := uint32(1); count <= Full; count++ {
		for sum := range 255*count + 1 {
			want := sum * 257 / count
			if got := meanColour(uint64(sum)*spread(0x010101), count); got != (rgb{want, want, want}) {
				t.Fatalf("%d over %d gives %v, not %d", sum, count, got, want)
			}
		}
	}
}

func TestCollectAndHistogramCountEveryPixel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		got, want := anySheet(t, 400)
		random, channels := seeded(t), rapid.SampledFrom([]int{1, 4}).Draw(t, "channels")
		acc := &device.Accumulator{Words: make([]uint32, channels*len(got.Values))}
		var total uint64
		var gotLevels, wantLevels Histogram
		for i := range want.Values {
			count := uint64(random.Uint32N(1<<24) >> random.IntN(40))
			if count == 0 {
				continue
			}
			acc.Words[i*channels], want.Values[i] = uint32(count), float32(count)
			total += count
			wantLevels[math.Float32bits(float32(count))>>levelShift]++
			for c := range channels - 1 {
				sum := random.Uint64N(255*count + 1)
				acc.Words[i*channels+1+c] = uint32(sum)
				want.Pix[i*want.pixelBytes()+c] = uint8(math.Round(float64(sum) / float64(count)))
			}
		}
		if Collect(got, got.Rect, acc) != total || !bytes.Equal(got.Pix, want.Pix) || !slices.Equal(got.Values, want.Values) {
			t.Fatal("the sheets differ")
		}
		gotLevels.Add(got)
		if gotLevels != wantLevels {
			t.Fatal("the histograms differ")
		}
	})
}

func TestApplyPaintsEveryPixelThatHasPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		got, want := anySheet(t, 80)
		random, rarity := seeded(t), rapid.IntRange(1, 40).Draw(t, "rarity")
		for i := range got.Values {
			if random.IntN(rarity) == 0 {
				got.Values[i] = float32(1 + random.IntN(100))
			}
		}
		var h Histogram
		h.Add(got)
		tone := NewTone(&h, 1, Grade{Gamma: 1, Palette: NewPalette("magma", got.Paper), Plain: true})
		tone.Apply(got, got.Rect)
		for i, count := range got.Values {
			// A count this small is exactly that of its level.
			if shade := tone.Shades[math.Float32bits(count)>>levelShift]; count > 0 {
				colour := [3]uint32{shade.Colour >> 16 * 257, shade.Colour >> 8 & 255 * 257, shade.Colour & 255 * 257}
				plainLay(want, want.Rect.Min.X+i%want.Rect.Dx(), want.Rect.Min.Y+i/want.Rect.Dx(), colour, shade.Alpha)
			}
		}
		if !bytes.Equal(got.Pix, want.Pix) {
			t.Fatal("the pixels differ")
		}
	})
}
