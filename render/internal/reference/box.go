package reference

import "math"

// A box is a rectangle in pixels, with y down.
type box struct{ left, right, top, bottom float64 }

var (
	// nowhere holds no point, and everywhere holds them all.
	nowhere    = box{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}
	everywhere = box{math.Inf(-1), math.Inf(1), math.Inf(-1), math.Inf(1)}
)

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }
func (b box) size() float64   { return max(b.width(), b.height()) }

// with returns the least box that also holds a point.
func (b box) with(x, y float64) box {
	return box{min(b.left, x), max(b.right, x), min(b.top, y), max(b.bottom, y)}
}

// grown moves each side outwards.
func (b box) grown(across, down float64) box {
	return box{b.left - across, b.right + across, b.top - down, b.bottom + down}
}

// meets reports whether a box reaches the picture, or an apron of so many pixels round it.
func (b box) meets(p *Picture, apron int) bool {
	return b.right >= float64(-apron) && b.left < float64(p.Size.X+apron) &&
		b.bottom >= float64(-apron) && b.top < float64(p.Size.Y+apron)
}
