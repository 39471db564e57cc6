package axes

import (
	"image"
	"math"
	"math/big"
)

// DrawDots marks data points on a plot as black dots, of a radius in pixels or
// less where they are close. Points too close to tell apart are not marked.
func DrawDots(plot *image.RGBA, window [4]*big.Rat, points [][2]*big.Rat, radius float64) {
	along := func(v, from, to *big.Rat, pixels int) float64 {
		t, _ := new(big.Rat).Quo(new(big.Rat).Sub(v, from), new(big.Rat).Sub(to, from)).Float64()
		return t * float64(pixels)
	}
	size := plot.Rect.Size()
	first, last := along(points[0][0], window[0], window[1], size.X), along(points[len(points)-1][0], window[0], window[1], size.X)
	if fits := math.Abs(last-first) / float64(len(points)-1) / 2.5; fits < radius/2 {
		return
	} else if fits < radius {
		radius = fits
	}
	for _, p := range points {
		x, y := along(p[0], window[0], window[1], size.X), along(p[1], window[3], window[2], size.Y)
		if x < -radius || y < -radius || x > float64(size.X)+radius || y > float64(size.Y)+radius {
			continue
		}
		box := image.Rect(int(x-radius)-1, int(y-radius)-1, int(x+radius)+2, int(y+radius)+2).Intersect(image.Rectangle{Max: size})
		for row := box.Min.Y; row < box.Max.Y; row++ {
			for column := box.Min.X; column < box.Max.X; column++ {
				paper := min(1, max(0, math.Hypot(float64(column)+0.5-x, float64(row)+0.5-y)-radius+0.5))
				rgb := plot.Pix[row*plot.Stride+4*column:][:3]
				for i, v := range rgb {
					rgb[i] = uint8(float64(v)*paper + 0.5)
				}
			}
		}
	}
}
