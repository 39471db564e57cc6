package reference

import (
	"math"
	"math/big"
	"strings"

	"gonum.org/v1/gonum/floats"
)

const (
	// nudge is added to each place in pixels. A point on the edge between two pixels belongs to
	// the right or lower one, and this keeps rounding from undoing that.
	nudge = 1.0 / (1 << 12)
	// A point in space is seen if it is at most sightRange before or behind the middle of the box,
	// and perspective magnifies it by less than maxMagnification.
	sightRange, maxMagnification = 4, 8
)

// A Camera says how the scene's coordinates become the window's.
type Camera struct {
	// Axes are the coordinates that are shown, from 1. The third is 0 in a flat picture, which
	// needs no other field.
	Axes [3]int
	// Box has the two ends of each axis. It is moved to the origin, and scaled to reach Half each way.
	Box  [3][2]float64
	Half [3]float64
	// The camera looks at the origin from a direction in degrees, with the third axis up.
	// Perspective is the angle that the unit ball fills, or 0 for parallel rays.
	Azimuth, Elevation, Perspective float64
	// Wall is "x", "y" or "z" to show also the set's projection along that axis on the far side of
	// the box.
	Wall string
}

// The rows of a projection. A point is at (X/w, Y/w) in pixels, where w = 1 − lean·Toward.
const rowX, rowY, rowToward = 0, 1, 2

func (c *Camera) inSpace() bool { return c.Axes[2] != 0 }

// lean is the reciprocal of the camera's distance.
func (c *Camera) lean() float64 {
	if !c.inSpace() {
		return 0
	}
	return math.Sin(c.Perspective / 2 * math.Pi / 180)
}

// nearest is the greatest Toward that is seen.
func (c *Camera) nearest() float64 { return min(sightRange, (1-1.0/maxMagnification)/c.lean()) }

// projections returns the rows that take a system's first node to a picture, and then any for the wall.
func (c *Camera) projections(s *System, p *Picture) []affine {
	if !c.inSpace() {
		return []affine{c.flatProjection(s, p)}
	}
	all := []affine{c.spaceProjection(s, p, -1)}
	if c.Wall != "" {
		all = append(all, c.spaceProjection(s, p, strings.Index("xyz", c.Wall)))
	}
	return all
}

// pixelAxis returns where pixel 0 begins along rowX or rowY, and the pixels in a unit of length.
func (p *Picture) pixelAxis(row int) (edge *big.Rat, pixels float64) {
	if row == rowX {
		return p.Window[0], float64(p.Size.X) / difference(p.Window[1], p.Window[0])
	}
	return p.Window[3], float64(p.Size.Y) / difference(p.Window[2], p.Window[3])
}

func newProjection(dim int) affine { return affine{dim, make([]float64, 3*(dim+1))} }

func (c *Camera) flatProjection(s *System, p *Picture) affine {
	m := newProjection(s.dim())
	for _, row := range []int{rowX, rowY} {
		coordinate := c.Axes[row] - 1
		edge, pixels := p.pixelAxis(row)
		m.row(row)[coordinate] = pixels * s.unit[coordinate]
		m.row(row)[m.dim] = pixels*difference(s.origin[coordinate], edge) + nudge
	}
	return m
}

// spaceProjection flattens one axis, from 0, onto its far wall; or none for -1.
func (c *Camera) spaceProjection(s *System, p *Picture, wall int) affine {
	sinA, cosA := math.Sincos(c.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(c.Elevation * math.Pi / 180)
	directions := [3][3]float64{
		rowX:      {-sinA, cosA, 0},
		rowY:      {-sinE * cosA, -sinE * sinA, cosE},
		rowToward: {cosE * cosA, cosE * sinA, sinE},
	}
	m := newProjection(s.dim())
	for axis, ends := range c.Box {
		// along gives a point's place along this axis of the scaled box.
		along := make([]float64, m.dim+1)
		if axis == wall {
			along[m.dim] = -math.Copysign(c.Half[axis], directions[rowToward][axis])
		} else {
			coordinate := c.Axes[axis] - 1
			scale := 2 * c.Half[axis] / (ends[1] - ends[0])
			along[coordinate] = scale * s.unit[coordinate]
			along[m.dim] = scale * (toFloat(s.origin[coordinate]) - (ends[0]+ends[1])/2)
		}
		for row, direction := range directions {
			floats.AddScaled(m.row(row), direction[axis], along)
		}
	}
	// The pixel is pixels·(X/w − edge) + nudge. Its constant part is multiplied by w, so that one
	// division gives it all.
	for _, row := range []int{rowX, rowY} {
		edge, pixels := p.pixelAxis(row)
		constant := nudge - pixels*toFloat(edge)
		floats.Scale(pixels, m.row(row))
		floats.AddScaled(m.row(row), -constant*c.lean(), m.row(rowToward))
		m.row(row)[m.dim] += constant
	}
	return m
}
