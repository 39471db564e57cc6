package paint

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
)

var plain = NewPalette("default", color.RGBA{255, 255, 255, 255})

func newSheet(width, height int) *Sheet {
	picture, sheet := Raster{Paper: color.RGBA{255, 255, 255, 255}}, &Sheet{}
	picture.Reset(image.Rect(0, 0, width, height))
	sheet.On(&picture, picture.Rect, image.Point{})
	return sheet
}

// drawLines draws level lines through the given nodes, the first on top.
func drawLines(width float64, colours []uint32, heights ...int) *Sheet {
	sheet, pen := newSheet(8, 80), NewPen(width)
	cells := pen.Cells(sheet.Rect)
	keys := slices.Repeat([]uint32{device.Blank}, cells.Dx()*cells.Dy())
	for rank, y := range heights {
		for x := range cells.Dx() {
			keys[(y/device.NodesPerCell-cells.Min.Y)*cells.Dx()+x] = device.Key(uint32(rank), 2, int32(y))
		}
	}
	pen.Draw(sheet, sheet.Rect, keys, colours)
	return sheet
}

func TestALineIsAsWideAsAsked(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.Float64Range(0.1, 12).Draw(t, "width")
		// The heights cross the seam between two bands.
		sheet := drawLines(width, []uint32{0}, rapid.IntRange(230, 280).Draw(t, "height"))
		ink := 0.0
		for y := range sheet.Rect.Dy() {
			ink += float64(sheet.Values[y*8+4])
		}
		if math.Abs(ink-width) > 0.08 {
			t.Fatalf("a column holds %v pixels of ink", ink)
		}
	})
}

func TestTheLeastRankIsOnTop(t *testing.T) {
	if got := drawLines(6, []uint32{0x102030, 0xff0000}, 160, 152).Image().(*image.RGBA).RGBAAt(4, 18); got.R != 0x10 || got.G != 0x20 || got.B != 0x30 {
		t.Errorf("got %v", got)
	}
}

func TestCollectRestoresCarries(t *testing.T) {
	sheet := newSheet(1, 1)
	// 2^32 points, whose colours sum to 2·2^32, 0 and 2^32.
	total := Collect(sheet, sheet.Rect, &device.Accumulator{Words: make([]uint32, 4), Carries: []uint32{1, 0, 3, 1}})
	if total != 1<<32 || sheet.Values[0] != 1<<32 || !slices.Equal(sheet.Pix[:3], []byte{2, 0, 1}) {
		t.Errorf("total %d, value %v, colour %v", total, sheet.Values[0], sheet.Pix)
	}
}

func TestToneDarkensWithTheCount(t *testing.T) {
	sheet := newSheet(5, 1)
	copy(sheet.Values, []float32{0, 1, 10, 100, 1000})
	var h Histogram
	h.Add(sheet)
	NewTone(&h, 1, Grade{Exposure: 2, Gamma: 1, Palette: plain, Plain: true}).Apply(sheet, sheet.Rect)
	for x := 1; x < 5; x++ {
		if pix := sheet.Pix; pix[4*x] >= pix[4*x-4] || pix[0] != 255 || pix[16] != 0 {
			t.Fatalf("got %v", pix)
		}
	}
}

func TestABranchDiffersFromItsParentAndSiblings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		word := ifs.Word(rapid.SliceOfN(rapid.IntRange(0, 10), 0, 12).Draw(t, "word"))
		seen := map[uint32]bool{plain.OfWord(word): true}
		for n := range 11 {
			seen[plain.OfWord(append(word, n))] = true
		}
		if len(seen) != 12 {
			t.Fatalf("only %d colours", len(seen))
		}
	})
}

// Half black and half white is a linear 0.5, which sRGB writes as 188.
func TestShrinkingAveragesInLinearLight(t *testing.T) {
	for _, times := range []int{2, 4} {
		small, large := newSheet(8, 8), newSheet(8*times, 8*times)
		for x := 0; x < 8*times; x += 2 {
			large.Fill(image.Rect(x, 0, x+1, 8*times), 0)
		}
		if small.Shrink(small.Rect, large, times, 1); !slices.Equal(small.At(4, 4)[:4], []byte{188, 188, 188, 255}) {
			t.Errorf("%d times: got %v", times, small.At(4, 4)[:4])
		}
	}
}

func TestSmoothingSpreadsOnlySparsePoints(t *testing.T) {
	sheet := newSheet(30, 9)
	sheet.values(5, 4)[0], sheet.values(20, 4)[0] = 1, 100
	var h Histogram
	h.Add(sheet)
	NewTone(&h, 1, Grade{Exposure: 4, Gamma: 1, Palette: plain, Plain: true}).Smooth(sheet, sheet.Rect, 4)
	if near, far, dense := sheet.At(8, 4)[0], sheet.At(10, 4)[0], sheet.At(21, 4)[0]; near == 255 || far != 255 || dense != 255 {
		t.Errorf("got %d and %d by the lone point, and %d by the dense one", near, far, dense)
	}
}

func TestRampsRiseInLightness(t *testing.T) {
	for _, name := range []string{"default", "viridis", "cividis", "magma"} {
		p, last := NewPalette(name, color.RGBA{}), -1.0
		for i := range 33 {
			lightness, _, _ := toColorful(p.OfValue(float64(i) / 32)).OkLab()
			if lightness <= last {
				t.Errorf("%s darkens at %d/32", name, i)
			}
			last = lightness
		}
	}
}
