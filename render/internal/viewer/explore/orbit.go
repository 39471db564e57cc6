package explore

import (
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// degreesPerPoint is how far a drag turns the camera.
const degreesPerPoint = 0.4

// perspectiveAngle is the perspective that a key turns on, in degrees.
const perspectiveAngle = 35

// orbit turns the scene as if it were held under the cursor.
func (e *Editor) orbit(dx, dy float64) {
	c := &e.view.Camera
	azimuth := math.Remainder(c.Azimuth-dx*degreesPerPoint/e.Scale, 360)
	elevation := max(-90, min(90, c.Elevation+dy*degreesPerPoint/e.Scale))
	// Tenths of a degree keep a saved scene short.
	c.Azimuth = math.Round(10*azimuth) / 10
	c.Elevation = math.Round(10*elevation) / 10
	e.changed()
}

// nextAxes goes between a flat picture and one in space.
func (e *Editor) nextAxes() {
	if e.doc.own().Coordinates < 3 || e.doc.hasOverlays() {
		e.Say("This scene has no other view.")
		return
	}
	if e.Space() {
		e.view.Axes[2] = 0
	} else {
		third := 1
		for slices.Contains(e.view.Axes[:2], third) {
			third++
		}
		e.view.Axes[2] = third
	}
	e.fit()
}

func (e *Editor) togglePerspective() {
	if !e.Space() {
		return
	}
	if e.view.Camera.Perspective == 0 {
		e.view.Camera.Perspective = perspectiveAngle
	} else {
		e.view.Camera.Perspective = 0
	}
	e.fit()
}

// Space reports whether the picture is of three dimensions.
func (e *Editor) Space() bool { return e.view.Axes[2] != 0 }

// Box is the axis box that goes with a picture's view, in the present window; or nil.
func (e *Editor) Box(drawn scene.View) *axes.Box {
	view := e.view
	view.Camera = drawn.Camera
	return engine.Box(e.subject(), view, e.Plot.Size())
}
