package write

import (
	"image"
	"iter"
	"math/big"
)

// Points are the points of a measure that fall in a window.
type Points struct {
	// Window is x0, x1, y0, y1, and Size is that window in pixels.
	Window [4]*big.Rat
	Size   image.Point
	// InSpace says that each point has a Position, and Valued that it has a Value.
	InSpace, Valued bool
	// All yields the same points each time that it is called.
	All iter.Seq[Point]
}

// A Point is one of Points.
type Point struct {
	// X and Y are in pixels from the top left corner, which keeps their precision in a deep zoom.
	X, Y float64
	// Position is x, y and z.
	Position [3]float64
	// Value is that of a function on a fractal.
	Value float64
	// Address is the shortest word that reaches the point, and Map its last map, from 0.
	Address string
	Map     int
	// Colour is 0xRRGGBB.
	Colour uint32
}
