package engine

import (
	"cmp"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

const (
	// The middle of a scene in space is at middleDepth, and its box reaches radiusDepth each way.
	middleDepth, radiusDepth = 1 << (device.DepthBits - 1), 1 << (device.DepthBits - 3)
	// wallShade is the last. The others are the scale of values.
	wallShade = device.Shades - 1
)

// A camera takes a scene's coordinates to the window's. In space it first scales the scene's box
// to one about the origin whose corners are at distance 1.
type camera struct {
	scene.Camera
	space  bool
	values expr.Interval
	// box holds each axis's range, and half the size that it is scaled to.
	box  [3]expr.Interval
	half [3]float64
	// toward points from the scene to the camera.
	right, up, toward r3.Vec
}

// valueOf is the coordinate, from 0, that is shown as colour.
func valueOf(l model.Layer) int {
	if l.Value > 0 {
		return l.Value - 1
	}
	return max(l.Shown[2]-1, 0)
}

func newCamera(s Subject, view scene.View) *camera {
	c := &camera{Camera: view.Camera, space: s.Space()}
	for i := 0; i < len(s) && (c.space || s.valued(view)); i++ {
		box := spread(s[i])
		take := func(into *expr.Interval, from expr.Interval) {
			if i > 0 {
				from = expr.Interval{Low: min(into.Low, from.Low), High: max(into.High, from.High)}
			}
			*into = from
		}
		take(&c.values, box[valueOf(s[i])])
		for axis := 0; c.space && axis < 3; axis++ {
			take(&c.box[axis], box[s[i].Shown[axis]-1])
		}
	}
	if c.values.High-c.values.Low <= 1e-12*c.values.Size() {
		c.values = expr.Interval{Low: c.values.Low - 0.5, High: c.values.High + 0.5}
	}
	// The range is found to a thousandth, and a round number at its end should be on the scale.
	spare := 2e-3 * (c.values.High - c.values.Low)
	if c.values.Low, c.values.High = c.values.Low-spare, c.values.High+spare; c.space {
		c.shapeBox(s[0])
		sinAz, cosAz := math.Sincos(c.Azimuth * math.Pi / 180)
		sinEl, cosEl := math.Sincos(c.Elevation * math.Pi / 180)
		c.toward, c.right = r3.Vec{X: cosEl * cosAz, Y: cosEl * sinAz, Z: sinEl}, r3.Vec{X: -sinAz, Y: cosAz}
		c.up = r3.Cross(c.toward, c.right)
	}
	return c
}

// shapeBox keeps the proportions of the axes that measure one thing, and gives the others a
// share of the longest.
func (c *camera) shapeBox(l model.Layer) {
	free := func(axis int) bool {
		return l.Field != nil && l.Shown[axis] == 3 || l.Graph && (l.Shown[0] == 1 || l.Shown[1] == 1 || l.Shown[2] == 1)
	}
	longest := 0.0
	for axis, side := range c.box {
		if !free(axis) {
			longest = max(longest, side.High-side.Low)
		}
	}
	if longest == 0 {
		longest = 1
	}
	for axis, side := range c.box {
		length := side.High - side.Low
		spare := max(0.04*longest, (longest/5-length)/2)
		if free(axis) {
			spare = map[bool]float64{true: 0.04 * length, false: 0.5}[length > 1e-12*side.Size()]
		}
		c.box[axis] = expr.Interval{Low: side.Low - spare, High: side.High + spare}
		if c.half[axis] = (length + 2*spare) / longest; free(axis) {
			c.half[axis] = []float64{1.08, 0.8, 0.7}[axis]
		}
	}
	radius := r3.Norm(r3.Vec{X: c.half[0], Y: c.half[1], Z: c.half[2]})
	for axis := range c.half {
		c.half[axis] /= radius
	}
}

// far is the side of the box, -1 or 1, that is further from the camera along an axis.
func (c *camera) far(axis int) float64 {
	return -math.Copysign(1, []float64{c.toward.X, c.toward.Y, c.toward.Z}[axis])
}

// sight takes the cube [-1, 1]³, which stands for the box, to the rows of a deep piece.
func (c *camera) sight() form.Matrix {
	m := form.NewMatrix(device.DeepRows, 3)
	set := func(row int, v r3.Vec, times, constant float64) {
		copy(m[row], []float64{times * v.X * c.half[0], times * v.Y * c.half[1], times * v.Z * c.half[2], constant})
	}
	set(device.RowX, c.right, 1, 0)
	set(device.RowY, c.up, 1, 0)
	set(device.RowW, c.toward, -math.Sin(c.Perspective*math.Pi/360), 1)
	set(device.RowDepth, c.toward, -radiusDepth, middleDepth)
	return m
}

// see places a point of that cube in the window.
func (c *camera) see(p [3]float64) (x, y float64) {
	q := c.sight().Apply(p[:])
	return q[device.RowX] / q[device.RowW], q[device.RowY] / q[device.RowW]
}

// lenses returns a layer's, and then its wall's. Past the rows of a piece, the first has one for
// each axis; in a flat picture the third is the value.
func (c *camera) lenses(l model.Layer) []form.Matrix {
	dim := len(formOf(l).Frame)
	lens, cube := form.NewMatrix(device.DeepRows, dim), form.NewMatrix(3, dim)
	if c.space {
		for axis, side := range c.box {
			cube[axis][l.Shown[axis]-1], cube[axis][dim] = 2/(side.High-side.Low), -(side.High+side.Low)/(side.High-side.Low)
		}
		lens = c.sight().After(cube)
	} else {
		lens[device.RowX][l.Shown[0]-1], lens[device.RowY][l.Shown[1]-1], lens[device.RowW][dim] = 1, 1, 1
	}
	scale := (wallShade - 0.01) / (c.values.High - c.values.Low)
	lens[device.RowValue][min(valueOf(l), dim-1)], lens[device.RowValue][dim] = scale, -scale*c.values.Low
	for _, axis := range l.Shown {
		lens = append(lens, form.Identity(dim)[cmp.Or(axis, l.Value, 1)-1])
	}
	axis := strings.Index("xyz", c.Wall)
	if !c.space || c.Wall == "" {
		return []form.Matrix{lens}
	}
	clear(cube[axis])
	cube[axis][dim] = c.far(axis)
	wall := c.sight().After(cube)
	wall[device.RowValue][dim] = wallShade + 0.5
	return []form.Matrix{lens, wall}
}
