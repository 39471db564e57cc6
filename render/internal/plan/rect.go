package plan

import (
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// A rect is an interval across and one down, in pixels.
type rect [2][2]float64

// rectOf takes a rectangle that has so many units to a pixel.
func rectOf(r image.Rectangle, unit float64) rect {
	return rect{{float64(r.Min.X) / unit, float64(r.Max.X) / unit}, {float64(r.Min.Y) / unit, float64(r.Max.Y) / unit}}
}

func (r *rect) side(axis int) float64 { return r[axis][1] - r[axis][0] }

// size is the longer side.
func (r *rect) size() float64 { return greater(r.side(0), r.side(1)) }

// cells is about how many cells of ink the rectangle touches.
func (r *rect) cells() float64 {
	return (r.side(0)*device.CellsPerPixel + 1) * (r.side(1)*device.CellsPerPixel + 1)
}

func (r *rect) overlaps(s *rect) bool {
	return r[0][0] <= s[0][1] && r[0][1] >= s[0][0] && r[1][0] <= s[1][1] && r[1][1] >= s[1][0]
}

func (r *rect) inside(s *rect) bool {
	return r[0][0] >= s[0][0] && r[0][1] <= s[0][1] && r[1][0] >= s[1][0] && r[1][1] <= s[1][1]
}

// clipped is the part that lies in s, which it must overlap.
func (r *rect) clipped(s *rect) rect {
	return rect{
		{greater(r[0][0], s[0][0]), lesser(r[0][1], s[0][1])},
		{greater(r[1][0], s[1][0]), lesser(r[1][1], s[1][1])},
	}
}

func (r rect) grown(by float64) rect {
	return rect{{r[0][0] - by, r[0][1] + by}, {r[1][0] - by, r[1][1] + by}}
}

// distance is how far a point lies outside.
func (r *rect) distance(x, y float64) float64 {
	return max(r[0][0]-x, x-r[0][1], r[1][0]-y, y-r[1][1], 0)
}

// greater is max without its costly care for NaN.
func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// lesser is min without its costly care for NaN.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// limits say what can be seen: points in the rectangle and, in space, with W above nearest and a
// depth from 0 to furthest.
type limits struct {
	rect
	nearest, furthest float64
}

func limitsOf(r rect) limits { return limits{r, device.Nearest, 1 << device.DepthBits} }

// shrunk gives the limits for rows that are each divided by a power of 2. It allows for the
// rounding of such rows, whose entries may be near 1 however small the part.
func (l limits) shrunk(powers *[device.DeepRows]int) limits {
	const rounding = 1e-14
	for axis := range l.rect {
		power := powers[axis] - powers[device.RowW]
		l.rect[axis] = [2]float64{math.Ldexp(l.rect[axis][0], -power), math.Ldexp(l.rect[axis][1], -power)}
		if powers[axis] > 0 {
			l.rect[axis] = [2]float64{l.rect[axis][0] - rounding, l.rect[axis][1] + rounding}
		}
	}
	l.nearest = max(math.Ldexp(l.nearest, -powers[device.RowW]), 1e-100)
	l.furthest = max(math.Ldexp(l.furthest, -powers[device.RowDepth]), rounding)
	return l
}
