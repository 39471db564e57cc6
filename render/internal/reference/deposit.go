package reference

import (
	"image"
	"math"
)

// edgeDoubt is how near to a pixel's edge, in pixels, a renderer may put a point
// on either side. It matters for a measure so singular that a speck has real mass.
const edgeDoubt = 1.0 / 2048

// A Deposit is mass found in one block of pixels. Doubt is mass that may or may
// not be there: that of a part too light to subdivide, which a random point of it
// placed, or of a speck on the block's edge.
type Deposit struct {
	X, Y        int // in blocks
	Mass, Doubt float64
	Owner       Owner
}

// A depositor hands the mass of one owner at a time to the blocks of a picture.
type depositor struct {
	size    image.Point
	block   float64
	owner   Owner
	deposit func(Deposit)
}

// put deposits mass at a point in pixels, if that is in the picture.
func (d *depositor) put(x, y, mass, doubt float64) {
	if x >= 0 && y >= 0 && x < float64(d.size.X) && y < float64(d.size.Y) {
		d.deposit(Deposit{int(x / d.block), int(y / d.block), mass, doubt, d.owner})
	}
}

// putBox deposits the mass of a part, and reports true, if its box lies in one block or is a
// speck. The box must include edgeDoubt.
func (d *depositor) putBox(b box, mass float64) bool {
	x, y := (b.left+b.right)/2, (b.top+b.bottom)/2
	switch {
	case d.inOneBlock(b):
		d.put(x, y, mass, 0)
	case b.size() < 3*edgeDoubt:
		d.put(x, y, mass, 0)
		for _, side := range []float64{b.left, b.right} {
			d.put(side, b.top, 0, mass)
			d.put(side, b.bottom, 0, mass)
		}
	default:
		return false
	}
	return true
}

func (d *depositor) inOneBlock(b box) bool {
	return b.right < float64(d.size.X) && b.bottom < float64(d.size.Y) &&
		math.Floor(b.left/d.block) == math.Floor(b.right/d.block) &&
		math.Floor(b.top/d.block) == math.Floor(b.bottom/d.block)
}
