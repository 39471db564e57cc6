package frame

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/scene"
)

func length(i expr.Interval) float64 { return i.High - i.Low }

// grown moves both ends of an interval outwards.
func grown(i expr.Interval, by float64) expr.Interval {
	return expr.Interval{Low: i.Low - by, High: i.High + by}
}

// union is the least interval that holds both.
func union(a, b expr.Interval) expr.Interval {
	return expr.Interval{Low: min(a.Low, b.Low), High: max(a.High, b.High)}
}

// An extent is a window in the making: an interval in x and one in y.
type extent [2]expr.Interval

func emptyExtent() extent {
	empty := expr.Interval{Low: math.Inf(1), High: math.Inf(-1)}
	return extent{empty, empty}
}

// include widens the extent to hold a point.
func (e *extent) include(x, y float64) {
	e[0] = union(e[0], expr.Interval{Low: x, High: x})
	e[1] = union(e[1], expr.Interval{Low: y, High: y})
}

// surrounds reports whether a point is inside the extent, and not on its edge.
func (e *extent) surrounds(x, y float64) bool {
	return e[0].Low < x && x < e[0].High && e[1].Low < y && y < e[1].High
}

func (e *extent) longest() float64 { return max(length(e[0]), length(e[1])) }

// dropRounding flattens a side whose length is no more than the rounding of its ends.
func (e *extent) dropRounding() {
	for axis, side := range e {
		if length(side) < 1e-11*max(-side.Low, side.High) {
			e[axis].High = side.Low
		}
	}
}

// pad leaves a border, and gives a flat set some height or width. The axes of a graph measure
// different things, so each has a border of its own. A set that fills a bare picture also takes
// that picture's shape.
func (e *extent) pad(graph bool, view scene.View) {
	longest := e.longest()
	if longest == 0 {
		longest = 1
	}
	for axis, side := range e {
		switch {
		case !graph:
			e[axis] = grown(side, max(0.03*longest, (longest/4-length(side))/2))
		case length(side) == 0:
			e[axis] = grown(side, longest/2)
		default:
			e[axis] = grown(side, 0.04*length(side))
		}
	}
	keepsShape := !graph && !view.Stretch
	if keepsShape && view.Width > 0 && !HasAxes(view) {
		e.squarePixels(float64(view.Width), float64(view.Height))
	}
}

// squarePixels widens one side, so that the extent has the shape of a picture of this size.
func (e *extent) squarePixels(width, height float64) {
	pixel := max(length(e[0])/width, length(e[1])/height)
	e[0] = grown(e[0], (pixel*width-length(e[0]))/2)
	e[1] = grown(e[1], (pixel*height-length(e[1]))/2)
}

// window returns origin + unit·e, in decimals that give each side's length to four digits.
func (e *extent) window(unit *big.Rat, origin [2]*big.Rat) *scene.Window {
	scaled := func(v float64) *big.Rat {
		r := new(big.Rat).SetFloat64(v)
		return r.Mul(r, unit)
	}
	edge := func(axis int, v float64) *big.Rat {
		lastDigit := int(math.Floor(decimal.Log10(scaled(length(e[axis]))))) - 3
		return decimal.Round(new(big.Rat).Add(scaled(v), origin[axis]), lastDigit)
	}
	return &scene.Window{
		X0: edge(0, e[0].Low), X1: edge(0, e[0].High),
		Y0: edge(1, e[1].Low), Y1: edge(1, e[1].High),
	}
}
