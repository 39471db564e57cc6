package paint

import (
	"image"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/kernel"
)

func newSheet(width, height int) *Sheet {
	return &Sheet{Size: image.Pt(width, height), Image: image.NewRGBA(image.Rect(0, 0, width, height)), Values: make([]float32, width*height)}
}

// drawLines draws level lines through the given nodes, the first on top.
func drawLines(width float64, colours []uint32, heights ...int) *Sheet {
	sheet, pen := newSheet(8, 80), NewPen(width)
	cells := pen.Cells(sheet.Image.Rect)
	keys := slices.Repeat([]uint32{kernel.Blank}, cells.Dx()*cells.Dy())
	for rank, y := range heights {
		for x := range cells.Dx() {
			keys[(y/kernel.NodesPerCell-cells.Min.Y)*cells.Dx()+x] = kernel.Key(uint32(rank), 2, int32(y))
		}
	}
	pen.Draw(sheet, sheet.Image.Rect, keys, colours)
	return sheet
}

func TestALineIsAsWideAsAsked(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.Float64Range(0.1, 12).Draw(t, "width")
		// The heights cross the seam between two bands.
		sheet := drawLines(width, []uint32{Black}, rapid.IntRange(230, 280).Draw(t, "height"))
		ink := 0.0
		for y := range sheet.Size.Y {
			ink += float64(sheet.Values[y*8+4])
		}
		if math.Abs(ink-width) > 0.08 {
			t.Fatalf("a column holds %v pixels of ink", ink)
		}
	})
}

func TestTheLeastRankIsOnTop(t *testing.T) {
	if got := drawLines(6, []uint32{0x102030, 0xff0000}, 160, 152).Image.RGBAAt(4, 18); got.R != 0x10 || got.G != 0x20 || got.B != 0x30 {
		t.Errorf("got %v", got)
	}
}

func TestCollectRestoresCarries(t *testing.T) {
	sheet := newSheet(1, 1)
	// 2^32 points, whose colours sum to 2·2^32, 0 and 2^32.
	total := Collect(sheet, sheet.Image.Rect, &kernel.Accumulator{Words: make([]uint32, 4), Carries: []uint32{1, 0, 3, 1}})
	if total != 1<<32 || sheet.Values[0] != 1<<32 || !slices.Equal(sheet.Image.Pix[:3], []byte{2, 0, 1}) {
		t.Errorf("total %d, value %v, colour %v", total, sheet.Values[0], sheet.Image.Pix)
	}
}

func TestToneDarkensWithTheCount(t *testing.T) {
	sheet := newSheet(5, 1)
	copy(sheet.Values, []float32{0, 1, 10, 100, 1000})
	Tone(sheet)
	for x := 1; x < 5; x++ {
		if pix := sheet.Image.Pix; pix[4*x] >= pix[4*x-4] || pix[0] != 255 || pix[16] != 0 {
			t.Fatalf("got %v", pix)
		}
	}
}

func TestABranchDiffersFromItsParentAndSiblings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		word := ifs.Word(rapid.SliceOfN(rapid.IntRange(0, 10), 0, 12).Draw(t, "word"))
		seen := map[uint32]bool{OfWord(word): true}
		for n := range 11 {
			seen[OfWord(append(word, n))] = true
		}
		if len(seen) != 12 {
			t.Fatalf("only %d colours", len(seen))
		}
	})
}
