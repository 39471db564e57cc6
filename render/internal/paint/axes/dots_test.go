package axes

import (
	"image"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDotsAreAllThePointsThatTouchThePlot(t *testing.T) {
	const radius = 4
	random, plot := rand.New(rand.NewPCG(1, 1)), image.Pt(300, 200)
	var points [][2]*big.Rat
	for n := range int64(200) {
		points = append(points, [2]*big.Rat{big.NewRat(n, 1), big.NewRat(random.Int64N(100), 1)})
	}
	for range 100 {
		left := random.Int64N(19000)
		window := [4]*big.Rat{big.NewRat(left, 100), big.NewRat(left+100+random.Int64N(1000), 100), big.NewRat(10, 1), big.NewRat(90, 1)}
		var want []Dot
		for _, p := range points {
			x, y := Locate(plot, window, p)
			if x > -radius && y > -radius && x < float64(plot.X+radius) && y < float64(plot.Y+radius) {
				want = append(want, Dot{x, y, radius})
			}
		}
		if got := Dots(plot, window, points, radius); !slices.Equal(got, want) {
			t.Fatalf("the window %v has the dots %v, but should have %v", window, got, want)
		}
	}
}
