package axes

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/paint"
)

func whiteSheet(rect image.Rectangle) *paint.Sheet {
	picture, sheet := paint.Raster{Paper: color.RGBA{255, 255, 255, 255}}, &paint.Sheet{}
	picture.Reset(rect)
	sheet.On(&picture, rect, image.Point{})
	return sheet
}

// plainShare is how much of a pixel a line covers, half as wide to each side.
func plainShare(l Line, half float64, pixel [2]float64) float64 {
	along, other := 0, 1
	if math.Abs(l.To[1]-l.From[1]) > math.Abs(l.To[0]-l.From[0]) {
		along, other = 1, 0
	}
	if pixel[along] < math.Round(min(l.From[along], l.To[along])) || pixel[along] >= math.Round(max(l.From[along], l.To[along])) {
		return 0
	}
	slope := (l.To[other] - l.From[other]) / (l.To[along] - l.From[along])
	middle := l.From[other] + slope*(pixel[along]+0.5-l.From[along])
	return l.Strength * min(1, half+0.5-math.Abs(pixel[other]+0.5-middle)/math.Hypot(1, slope))
}

func TestABoxReachesEveryPixelNearItsLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		point := func() [2]float64 { return [2]float64{100*random.Float64() - 20, 220*random.Float64() - 20} }
		box := Box{Em: rapid.IntRange(10, 200).Draw(t, "em")}
		for range 4 {
			box.Lines = append(box.Lines, Line{point(), point(), random.Float64()})
		}
		rect := image.Rect(0, 7, 60, 170)
		got, want := whiteSheet(rect), whiteSheet(rect)
		box.Draw(got, &Pixels{}, 0x204060, false)
		for _, l := range box.Lines {
			for y := rect.Min.Y; y < rect.Max.Y; y++ {
				for x := range rect.Dx() {
					want.Blend(x, y, 0x204060, plainShare(l, max(1, float64(box.Em)/16)/2, [2]float64{float64(x), float64(y)}))
				}
			}
		}
		if !bytes.Equal(got.Pix, want.Pix) {
			t.Fatal("the pixels differ")
		}
	})
}
