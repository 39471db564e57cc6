package frame

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

// The rows of a Projection. A point is seen at (X/W, Y/W) in the window.
const (
	RowX = iota
	RowY
	RowW
	// RowDepth is the distance behind the middle of the box, from -1 to 1 within it.
	RowDepth
	projectionRows
)

// A Camera takes a scene in space to the window. It scales the scene's box to one about the origin
// whose corners are at distance 1, and looks at that. Its methods take points of the cube
// [-1, 1]³, which stands for the box.
//
// The camera of a flat picture has only Values.
type Camera struct {
	// Values is the range that the scale of colours spans, if points are coloured by value.
	Values expr.Interval
	// Box is the range of each axis, in the scene's coordinates.
	Box [3]expr.Interval

	// half is half of each side of the box, once scaled.
	half [3]float64
	// These are unit vectors. toward points from the scene to the camera.
	right, up, toward r3.Vec
	// nearness is 1 over the camera's distance, and 0 if the view is orthographic.
	nearness float64
}

// NewCamera returns the camera of a view.
func NewCamera(s Subject, view scene.View) *Camera {
	c := new(Camera)
	if s.Space() || s.Valued(view) {
		c.measure(s)
	}
	c.padValues()
	if s.Space() {
		c.shapeBox(s[0])
		c.aim(view.Camera)
	}
	return c
}

// measure sets Values and Box to hold every layer.
func (c *Camera) measure(s Subject) {
	for i, l := range s {
		take := func(into *expr.Interval, from expr.Interval) {
			if i > 0 {
				from = union(*into, from)
			}
			*into = from
		}
		ranges := s.ranges(i)
		take(&c.Values, ranges[l.ValueCoordinate()-1])
		if s.Space() {
			for axis, coordinate := range l.Shown {
				take(&c.Box[axis], ranges[coordinate-1])
			}
		}
	}
}

// isFlat reports whether an interval's length is no more than rounding.
func isFlat(i expr.Interval) bool { return length(i) <= 1e-12*i.Size() }

func (c *Camera) padValues() {
	if isFlat(c.Values) {
		c.Values = grown(c.Values, 0.5)
	}
	// The range is found to a thousandth, and a round number at its end should be on the scale.
	spare := 2e-3 * length(c.Values)
	c.Values = grown(c.Values, spare)
}

// shapeBox pads the box, and chooses its proportions. The axes that measure one thing keep
// theirs. Any other axis is free, and gets a fixed share of the longest.
func (c *Camera) shapeBox(l model.Layer) {
	freeShares := [3]float64{1.08, 0.8, 0.7}
	free := func(axis int) bool { return l.OverX() || l.IsValueOnFractal(l.Shown[axis]) }
	longest := 0.0
	for axis, side := range c.Box {
		if !free(axis) {
			longest = max(longest, length(side))
		}
	}
	if longest == 0 {
		longest = 1
	}
	for axis, side := range c.Box {
		var spare float64
		switch {
		case !free(axis):
			spare = max(0.04*longest, (longest/5-length(side))/2)
			c.half[axis] = (length(side) + 2*spare) / longest
		case isFlat(side):
			spare = 0.5
			c.half[axis] = freeShares[axis]
		default:
			spare = float64(0.04 * length(side)) // the conversion keeps this from fusing with a sum
			c.half[axis] = freeShares[axis]
		}
		c.Box[axis] = grown(side, spare)
	}
	radius := r3.Norm(r3.Vec{X: c.half[0], Y: c.half[1], Z: c.half[2]})
	for axis := range c.half {
		c.half[axis] /= radius
	}
}

func (c *Camera) aim(from scene.Camera) {
	sinAzimuth, cosAzimuth := math.Sincos(from.Azimuth * math.Pi / 180)
	sinElevation, cosElevation := math.Sincos(from.Elevation * math.Pi / 180)
	c.toward = r3.Vec{X: cosElevation * cosAzimuth, Y: cosElevation * sinAzimuth, Z: sinElevation}
	c.right = r3.Vec{X: -sinAzimuth, Y: cosAzimuth}
	c.up = r3.Cross(c.toward, c.right)
	c.nearness = math.Sin(from.Perspective * math.Pi / 360)
}

// Half returns half of each side of the box, once it is scaled.
func (c *Camera) Half() [3]float64 { return c.half }

// Far returns the side of the cube, -1 or 1, that is further from the camera along an axis.
func (c *Camera) Far(axis int) float64 {
	toward := [3]float64{c.toward.X, c.toward.Y, c.toward.Z}
	return -math.Copysign(1, toward[axis])
}

// ToCube returns the matrix that takes a layer's coordinates, of which there are dim, to the cube.
func (c *Camera) ToCube(l model.Layer, dim int) form.Matrix {
	m := form.NewMatrix(3, dim)
	for axis, side := range c.Box {
		m[axis][l.Shown[axis]-1] = 2 / length(side)
		m[axis][dim] = -(side.High + side.Low) / length(side)
	}
	return m
}

// Projection returns the matrix that takes the cube to RowX, RowY, RowW and RowDepth.
func (c *Camera) Projection() form.Matrix {
	row := func(along r3.Vec, times, constant float64) []float64 {
		v := r3.Scale(times, along)
		return []float64{v.X * c.half[0], v.Y * c.half[1], v.Z * c.half[2], constant}
	}
	m := make(form.Matrix, projectionRows)
	m[RowX] = row(c.right, 1, 0)
	m[RowY] = row(c.up, 1, 0)
	m[RowW] = row(c.toward, -c.nearness, 1)
	m[RowDepth] = row(c.toward, -1, 0)
	return m
}

// See places a point of the cube in the window.
func (c *Camera) See(p [3]float64) (x, y float64) {
	q := c.Projection().Apply(p[:])
	return q[RowX] / q[RowW], q[RowY] / q[RowW]
}
