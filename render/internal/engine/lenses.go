package engine

import (
	"cmp"
	"strings"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/frame"
)

const (
	// The middle of a scene in space is at middleDepth, and its box reaches radiusDepth each way.
	middleDepth = 1 << (device.DepthBits - 1)
	radiusDepth = 1 << (device.DepthBits - 3)
	// wallShade is the last shade. The others are the scale of values.
	wallShade = device.Shades - 1
)

// lenses returns the matrices that take a layer's coordinates to the rows of a deep piece: one for
// the layer, and then one for its projection on a wall, if it has that. The first has three more
// rows, which give the coordinate on each axis. In a flat picture the third of those is the value.
func (c *Composition) lenses(layer int) []form.Matrix {
	l := c.Subject[layer]
	dim := len(c.Subject.Form(layer).Frame)
	var lens form.Matrix
	if c.Subject.Space() {
		lens = deepRows(c.camera).After(c.camera.ToCube(l, dim))
	} else {
		lens = form.NewMatrix(device.DeepRows, dim)
		lens[device.RowX][l.Shown[0]-1] = 1
		lens[device.RowY][l.Shown[1]-1] = 1
		lens[device.RowW][dim] = 1
	}
	// The greatest value falls just short of the wall's shade.
	values := c.camera.Values
	scale := (wallShade - 0.01) / (values.High - values.Low)
	lens[device.RowValue][min(l.ValueCoordinate(), dim)-1] = scale
	lens[device.RowValue][dim] = -scale * values.Low
	for _, coordinate := range l.Shown {
		lens = append(lens, form.Identity(dim)[cmp.Or(coordinate, l.Value, 1)-1])
	}
	if !c.Subject.Space() || c.View.Camera.Wall == "" {
		return []form.Matrix{lens}
	}
	return []form.Matrix{lens, c.wallLens(layer, dim)}
}

// wallLens flattens a layer onto a far wall of the box.
func (c *Composition) wallLens(layer, dim int) form.Matrix {
	axis := strings.Index("xyz", c.View.Camera.Wall)
	toWall := c.camera.ToCube(c.Subject[layer], dim)
	clear(toWall[axis])
	toWall[axis][dim] = c.camera.Far(axis)
	lens := deepRows(c.camera).After(toWall)
	lens[device.RowValue][dim] = wallShade + 0.5
	return lens
}

// deepRows is the camera's projection in a device's order of rows and units of depth.
func deepRows(c *frame.Camera) form.Matrix {
	projection := c.Projection()
	m := form.NewMatrix(device.DeepRows, 3)
	m[device.RowX] = projection[frame.RowX]
	m[device.RowY] = projection[frame.RowY]
	m[device.RowW] = projection[frame.RowW]
	for axis := range 3 {
		m[device.RowDepth][axis] = radiusDepth * projection[frame.RowDepth][axis]
	}
	m[device.RowDepth][3] = middleDepth
	return m
}
