package engine

import (
	"image"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// How dark the lines of an axis box are.
const edgeStrength, gridStrength = 0.55, 0.13

// Box returns the axis box of a scene in space, in pixels of its plot: the three walls behind
// the set, and labels along three edges. It is nil for a flat picture, or a bare one.
func Box(s frame.Subject, view scene.View, plot image.Point) *axes.Box {
	if !s.Space() || !frame.HasAxes(view) {
		return nil
	}
	return axisBox(frame.NewCamera(s, view), s, view, plot)
}

func axisBox(camera *frame.Camera, s frame.Subject, view scene.View, plot image.Point) *axes.Box {
	b := boxBuilder{Box: &axes.Box{Em: emOf(view)}, camera: camera, window: frame.Edges(view.Window), plot: plot}
	for axis := range 3 {
		for _, edge := range []boxEdge{backEdge, outerEdges[0], outerEdges[1]} {
			b.addLine(b.onEdge(axis, edge, -1), b.onEdge(axis, edge, 1), edgeStrength)
		}
		b.addScale(axis, axisName(s[0], view, axis))
	}
	return b.Box
}

// A boxEdge is one of the four edges along an axis. For each of the two other axes it has 1 if it
// is on the far side, and -1 if it is on the near side.
type boxEdge [2]float64

// Two far walls meet at the back edge, and each ends at an outer edge.
var (
	backEdge   = boxEdge{1, 1}
	outerEdges = [2]boxEdge{{1, -1}, {-1, 1}}
)

type boxBuilder struct {
	*axes.Box
	camera *frame.Camera
	window [4]*big.Rat
	plot   image.Point
}

// pixel places a point of the camera's cube in the plot.
func (b boxBuilder) pixel(p [3]float64) [2]float64 {
	x, y := b.camera.See(p)
	across, down := axes.Locate(b.plot, b.window, [2]*big.Rat{new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y)})
	return [2]float64{across, down}
}

// onEdge returns the pixel at t, from -1 to 1, along an edge.
func (b boxBuilder) onEdge(axis int, edge boxEdge, t float64) [2]float64 {
	var p [3]float64
	p[axis] = t
	for i, side := range edge {
		other := (axis + 1 + i) % 3
		p[other] = side * b.camera.Far(other)
	}
	return b.pixel(p)
}

func (b boxBuilder) addLine(from, to [2]float64, strength float64) {
	b.Lines = append(b.Lines, axes.Line{From: from, To: to, Strength: strength})
}

// labelledEdge chooses the lower of the outer edges, or for the upright axis the left one.
func (b boxBuilder) labelledEdge(axis int) boxEdge {
	first, second := b.onEdge(axis, outerEdges[0], 0), b.onEdge(axis, outerEdges[1], 0)
	takeSecond := second[1] > first[1]
	if axis == 2 {
		takeSecond = second[0] < first[0]
	}
	if takeSecond {
		return outerEdges[1]
	}
	return outerEdges[0]
}

// addScale adds an axis's grid lines, their labels and its name, unless it is seen end on.
func (b boxBuilder) addScale(axis int, name string) {
	const mostLabels = 7
	em := float64(b.Em)
	edge := b.labelledEdge(axis)
	from, to := b.onEdge(axis, edge, -1), b.onEdge(axis, edge, 1)
	length := math.Hypot(to[0]-from[0], to[1]-from[1])
	if math.IsNaN(length) || length <= 3*em {
		return
	}
	// The labels stand off at a right angle, away from the middle of the box.
	outwards := [2]float64{(to[1] - from[1]) / length, (from[0] - to[0]) / length}
	middle := b.pixel([3]float64{})
	if (from[0]-middle[0])*outwards[0]+(from[1]-middle[1])*outwards[1] < 0 {
		outwards = [2]float64{-outwards[0], -outwards[1]}
	}
	side := b.camera.Box[axis]
	widest := 0.0
	for _, mark := range axes.Marks(side.Low, side.High, min(mostLabels, length/(4*em))) {
		t := 2*mark.Height - 1
		for _, outer := range outerEdges {
			b.addLine(b.onEdge(axis, backEdge, t), b.onEdge(axis, outer, t), gridStrength)
		}
		widest = max(widest, b.Label(mark.Label, b.onEdge(axis, edge, t), outwards, 0.4*em))
	}
	b.Label(name, b.onEdge(axis, edge, 0), outwards, widest+0.5*em)
}

// axisName is the label that the view gives an axis, or else the name of its coordinate.
func axisName(l model.Layer, view scene.View, axis int) string {
	if given := [3]string{view.Figure.XLabel, view.Figure.YLabel}[axis]; given != "" {
		return given
	}
	switch coordinate := l.Shown[axis]; {
	case l.IsValueOnFractal(coordinate):
		return "value"
	case l.Parametric:
		return "txyz"[coordinate-1 : coordinate]
	case coordinate <= 3:
		return "xyz"[coordinate-1 : coordinate]
	}
	return ""
}
