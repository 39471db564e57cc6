package explore

import (
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/plan"
)

const (
	// reach is how near, in points, the cursor must come to a handle or a curve.
	reach = 8
	// slop is how far it may move in a click.
	slop = 3
	// wheelStep is the zoom of one notch.
	wheelStep = 1.25
)

// Modifiers are the keys held with the wheel.
type Modifiers struct{ Shift, Control bool }

// pointer is the state of the mouse.
type pointer struct {
	x, y    float64
	inside  bool
	drag    *drag
	hovered *plan.Copy
	drawing *engine.Drawing // of the present Version, once there is one
	located []handle        // its data points, once they are needed
}

// forgetPicture drops what was found in a picture that is no longer the one shown.
func (p *pointer) forgetPicture() {
	p.hovered = nil
	p.drawing = nil
	p.located = nil
}

// A drag is what the held button does.
type drag struct {
	x, y          float64 // where it began
	move          func(x, y float64)
	click         func()
	movesView     bool // it pans or orbits, and holds no handle
	moved, edited bool
}

// A handle is a data point, or a grip on a map's frame.
type handle struct {
	x, y        float64
	point       int // -1 for a grip
	frame, grip int
}

func (h handle) isPoint() bool { return h.point >= 0 }

func (e *Editor) handles() []handle {
	if e.offers(model.MapHandles) {
		return e.gripHandles()
	}
	return e.pointHandles()
}

// pointHandles locates the data points once for each Version, since exact arithmetic on thousands
// of them is too slow to repeat as the cursor moves.
func (e *Editor) pointHandles() []handle {
	if e.located == nil {
		for i, p := range e.dataPoints() {
			x, y := e.pixel(p)
			e.located = append(e.located, handle{x: x, y: y, point: i})
		}
	}
	return e.located
}

func (e *Editor) gripHandles() (all []handle) {
	for n := range e.shownFrames() {
		for grip, at := range frameGrips {
			x, y := e.onFrame(n, at)
			all = append(all, handle{x: x, y: y, point: -1, frame: n, grip: grip})
		}
	}
	return all
}

func (e *Editor) overPlot() bool { return e.inside && image.Pt(int(e.x), int(e.y)).In(e.Plot) }

func (e *Editor) nearestHandle() (found handle, ok bool) {
	if !e.overPlot() || e.drag != nil && e.drag.movesView {
		return handle{}, false
	}
	least := reach * e.Scale
	for _, h := range e.handles() {
		if d := math.Hypot(h.x-e.x, h.y-e.y); d < least {
			least = d
			found, ok = h, true
		}
	}
	return found, ok
}

// Move tells the editor where the cursor is.
func (e *Editor) Move(x, y float64) {
	e.x, e.y = x, y
	e.inside = true
	d := e.drag
	if d == nil {
		e.hover()
		return
	}
	if math.Hypot(x-d.x, y-d.y) > slop*e.Scale {
		d.moved = true
	}
	if d.moved {
		d.move(x, y)
	}
}

// Leave tells it that the cursor has left the window.
func (e *Editor) Leave() {
	e.inside = false
	e.hovered = nil
}

// Drawn gives it the plan of the present version, in which to find what is under the
// cursor. It reports whether that has found something.
func (e *Editor) Drawn(d *engine.Drawing) bool {
	if d == e.drawing {
		return false
	}
	e.drawing = d
	e.hover()
	return e.hovered != nil
}

func (e *Editor) hover() {
	e.hovered = nil
	_, onHandle := e.nearestHandle()
	if onHandle || e.drag != nil || e.drawing == nil || !e.overPlot() {
		return
	}
	x, y := e.x-float64(e.Plot.Min.X), e.y-float64(e.Plot.Min.Y)
	if c, ok := e.drawing.Plan.Pick(x, y, reach*e.Scale/2); ok {
		e.hovered = &c
	}
}

// Press begins a click or a drag of the first button.
func (e *Editor) Press() {
	if e.question != nil || e.Help {
		e.Help = false
		return
	}
	d := &drag{x: e.x, y: e.y}
	if !image.Pt(int(e.x), int(e.y)).In(e.Picture()) {
		e.pressPanel(d)
		return
	}
	h, onHandle := e.nearestHandle()
	// A handle keeps its offset from the cursor, so that it does not jump when it is taken.
	dx, dy := h.x-e.x, h.y-e.y
	switch {
	case onHandle && h.isPoint():
		d.move = func(x, y float64) { e.movePoint(h.point, x+dx, y+dy) }
	case onHandle:
		d.move = func(x, y float64) { e.moveGrip(h.frame, h.grip, x+dx, y+dy) }
	default:
		d.movesView = true
		d.move = e.viewMover()
		d.click = func() {
			if e.hovered != nil && e.showsContinuations() {
				e.isolate()
			}
		}
	}
	e.drag = d
}

// viewMover returns what pans or orbits the picture as the cursor moves on from where it is.
func (e *Editor) viewMover() func(x, y float64) {
	lastX, lastY := e.x, e.y
	return func(x, y float64) {
		if e.Space() && !e.panning {
			e.orbit(x-lastX, y-lastY)
		} else {
			e.pan(x-lastX, y-lastY)
		}
		lastX, lastY = x, y
	}
}

// Release ends the click or the drag.
func (e *Editor) Release() {
	d := e.drag
	e.drag = nil
	if d != nil && !d.moved && d.click != nil {
		d.click()
	}
}

// RightClick deletes the data point under the cursor, or else adds one there.
func (e *Editor) RightClick() {
	if !e.overPlot() || e.drag != nil || e.question != nil || e.dataPoints() == nil {
		return
	}
	if h, ok := e.nearestHandle(); ok {
		e.deletePoint(h.point)
	} else {
		e.addPoint(e.x, e.y)
	}
}

// Wheel zooms about the cursor, in for positive notches, or scrolls the panel.
func (e *Editor) Wheel(notches float64, held Modifiers) {
	notches = max(-10, min(notches, 10))
	if e.x >= float64(e.Picture().Max.X) {
		rows := int(math.Copysign(math.Ceil(math.Abs(notches)), notches))
		e.scroll = max(0, min(e.scroll-rows, len(e.sliders())-1))
		return
	}
	wider := math.Pow(wheelStep, -notches)
	higher := wider
	if held.Shift {
		higher = 1
	} else if held.Control {
		wider = 1
	}
	e.zoom(e.x, e.y, wider, higher)
}
