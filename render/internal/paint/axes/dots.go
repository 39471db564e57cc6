package axes

import (
	"image"
	"math"
	"math/big"
)

// A Dot marks a data point, in pixels from the plot's corner.
type Dot struct {
	X, Y, Radius float64
}

// Locate returns a point's place on a plot.
func Locate(plot image.Point, window [4]*big.Rat, p [2]*big.Rat) (x, y float64) {
	along := func(v, from, to *big.Rat, pixels int) float64 {
		t, _ := new(big.Rat).Quo(new(big.Rat).Sub(v, from), new(big.Rat).Sub(to, from)).Float64()
		return t * float64(pixels)
	}
	return along(p[0], window[0], window[1], plot.X), along(p[1], window[3], window[2], plot.Y)
}

// widened moves the ends of an interval apart, each by at least a share of its length.
func widened(from, to *big.Rat, share float64) (newFrom, newTo *big.Rat) {
	by := new(big.Rat).Sub(to, from)
	by.Mul(by, big.NewRat(int64(math.Ceil(min(share, 1e6)*16)), 16))
	return new(big.Rat).Sub(from, by), new(big.Rat).Add(to, by)
}

// Dots returns the dots that are in view, of this radius or less where they are
// close. Points too close to tell apart are not marked.
func Dots(plot image.Point, window [4]*big.Rat, points [][2]*big.Rat, radius float64) (dots []Dot) {
	if len(points) == 0 {
		return nil
	}
	fits := spread(plot, window, points) / float64(len(points)-1) / 2.5
	if fits < radius/2 {
		return nil
	}
	// A lone point has no spacing, so fits is NaN, which min would pass on.
	if fits < radius {
		radius = fits
	}
	// Placing a point exactly is slow, and most of a long table is far to one side.
	from, to := widened(window[0], window[1], (radius+1)/float64(plot.X))
	for _, p := range points {
		if p[0].Cmp(from) == p[0].Cmp(to) {
			continue
		}
		x, y := Locate(plot, window, p)
		if x > -radius && y > -radius && x < float64(plot.X)+radius && y < float64(plot.Y)+radius {
			dots = append(dots, Dot{x, y, radius})
		}
	}
	return dots
}

// spread estimates how many pixels the points span, from the first, the middle one and the last.
func spread(plot image.Point, window [4]*big.Rat, points [][2]*big.Rat) (pixels float64) {
	// The points of a longer table are told apart by x alone.
	const few = 16
	x0, y0 := Locate(plot, window, points[0])
	for _, i := range []int{len(points) / 2, len(points) - 1} {
		x, y := Locate(plot, window, points[i])
		pixels = max(pixels, math.Abs(x-x0))
		if len(points) < few {
			pixels = max(pixels, math.Abs(y-y0))
		}
	}
	return pixels
}
