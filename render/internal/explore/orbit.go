package explore

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

// degreesPerPoint is how far a drag turns the camera.
const degreesPerPoint = 0.4

// orbit turns the scene as if it were held under the cursor.
func (e *Editor) orbit(dx, dy float64) {
	c := &e.view.Camera
	c.Azimuth = math.Round(10*math.Remainder(c.Azimuth-dx*degreesPerPoint/e.Scale, 360)) / 10
	c.Elevation = math.Round(10*max(-90, min(90, c.Elevation+dy*degreesPerPoint/e.Scale))) / 10
	e.changed()
}

// nextAxes goes between a flat picture and one in space.
func (e *Editor) nextAxes() {
	own := e.doc.subject[0]
	if own.Coordinates < 3 || len(e.doc.subject) > 1 {
		e.Say("This scene has no other view.")
		return
	}
	if e.Space() {
		e.view.Axes[2] = 0
	} else {
		e.view.Axes[2] = 1 + slices.IndexFunc([]int{1, 2, 3}, func(axis int) bool { return !slices.Contains(e.view.Axes[:2], axis) })
	}
	e.fit()
}

func (e *Editor) nextLens() {
	if c := &e.view.Camera; e.Space() {
		c.Perspective = map[bool]float64{true: 35}[c.Perspective == 0]
		e.fit()
	}
}

// Space reports whether the picture is of three dimensions.
func (e *Editor) Space() bool { return e.view.Axes[2] != 0 }

// cameraSettings lists the axes and the camera as flags.
func (e *Editor) cameraSettings() (flags [][2]string) {
	if v := e.view; e.doc.subject[0].Coordinates > 2 {
		shown := slices.DeleteFunc(v.Axes[:], func(axis int) bool { return axis == 0 })
		flags = append(flags, [2]string{"axes", strings.ReplaceAll(strings.Trim(fmt.Sprint(shown), "[]"), " ", ",")})
	}
	if c := e.view.Camera; e.Space() {
		flags = append(flags, [2]string{"camera", fmt.Sprint(c.Azimuth, ",", c.Elevation)}, [2]string{"perspective", fmt.Sprint(c.Perspective)})
	}
	return flags
}

// Box is the axis box that goes with a picture's view, in the present window; or nil.
func (e *Editor) Box(drawn scene.View) *axes.Box {
	view := e.view
	view.Camera = drawn.Camera
	return engine.Box(e.subject(), view, e.Plot.Size())
}
