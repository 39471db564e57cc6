package explore

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
)

const (
	// reach is how near, in points, the cursor must come to a handle or a curve.
	reach = 8
	// slop is how far it may move in a click.
	slop = 3
	// wheelStep is the zoom of one notch.
	wheelStep = 1.25
	// maxFrames is the most maps whose frames are drawn.
	maxFrames = 24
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
}

// A drag is what the held button does.
type drag struct {
	x, y          float64 // where it began
	move          func(x, y float64)
	click         func()
	moved, edited bool
}

// A handle is a data point, or a grip on a map's frame.
type handle struct {
	x, y        float64
	point       int // -1 for a grip
	frame, grip int
}

func (e *Editor) handles() (all []handle) {
	for i, p := range e.dataPoints() {
		x, y := e.pixel(p)
		all = append(all, handle{x: x, y: y, point: i})
	}
	for n := 0; e.showsFrames() && n < e.doc.letters(); n++ {
		for grip, at := range frameGrips {
			x, y := e.onFrame(n, at)
			all = append(all, handle{x, y, -1, n, grip})
		}
	}
	return all
}

// showsFrames is true only while the cursor is over the plot, so that the picture is
// otherwise seen alone.
func (e *Editor) showsFrames() bool {
	return e.frames && (e.overPlot() || e.drag != nil && e.drag.edited) && e.doc.letters() <= maxFrames &&
		e.doc.system() != nil && e.doc.subject[0].Kind == "affine" && e.view.Axes == [3]int{1, 2}
}

func (e *Editor) overPlot() bool { return e.inside && image.Pt(int(e.x), int(e.y)).In(e.Plot) }

func (e *Editor) nearestHandle() (found handle, ok bool) {
	least := reach * e.Scale
	for _, h := range e.handles() {
		if d := math.Hypot(h.x-e.x, h.y-e.y); d < least && e.overPlot() {
			found, least, ok = h, d, true
		}
	}
	return found, ok
}

// Move tells the editor where the cursor is.
func (e *Editor) Move(x, y float64) {
	e.x, e.y, e.inside = x, y, true
	if d := e.drag; d == nil {
		e.hover()
	} else if d.moved = d.moved || math.Hypot(x-d.x, y-d.y) > slop*e.Scale; d.moved {
		d.move(x, y)
	}
}

// Leave tells it that the cursor has left the window.
func (e *Editor) Leave() { e.inside, e.hovered = false, nil }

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
	if _, onHandle := e.nearestHandle(); onHandle || e.drag != nil || e.drawing == nil || !e.overPlot() {
		return
	}
	if c, ok := e.drawing.Plan.Pick(e.x-float64(e.Plot.Min.X), e.y-float64(e.Plot.Min.Y), reach*e.Scale/2); ok {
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
	switch lastX, lastY := e.x, e.y; {
	case onHandle && h.point >= 0:
		d.move = func(x, y float64) { e.movePoint(h.point, x+h.x-d.x, y+h.y-d.y) }
	case onHandle:
		d.move = func(x, y float64) { e.moveGrip(h.frame, h.grip, x+h.x-d.x, y+h.y-d.y) }
	default:
		d.move = func(x, y float64) {
			if e.Space() && !e.panning {
				e.orbit(x-lastX, y-lastY)
			} else {
				e.pan(x-lastX, y-lastY)
			}
			lastX, lastY = x, y
		}
		d.click = func() {
			if e.hovered != nil && (e.view.Depth > 0 || e.view.Address != nil) {
				e.isolate()
			}
		}
	}
	e.drag = d
}

// Release ends it.
func (e *Editor) Release() {
	d := e.drag
	if e.drag = nil; d != nil && !d.moved && d.click != nil {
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
	if notches = max(-10, min(notches, 10)); e.x >= float64(e.Picture().Max.X) {
		e.scroll = max(0, min(e.scroll-int(math.Copysign(math.Ceil(math.Abs(notches)), notches)), len(e.sliders())-1))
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

// A Line is a line with round ends, or a dot, to draw over the plot.
type Line struct {
	Ends   [4]float64
	Radius float64
	Colour color.RGBA
}

// Handles returns the frames of the maps, and a ring on the handle under the cursor.
func (e *Editor) Handles() (lines []Line) {
	ring := func(h handle, radius float64, c color.RGBA) {
		at := [4]float64{h.x, h.y, h.x, h.y}
		lines = append(lines, Line{at, radius * e.Scale, c}, Line{at, (radius - 1.75) * e.Scale, color.RGBA{255, 255, 255, 255}})
	}
	palette := paint.NewPalette(e.view.Figure.Palette, color.RGBA{})
	colourOf := func(n int) color.RGBA {
		c := palette.OfMap(n)
		return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255}
	}
	near := func(x, y float64) bool { return math.Abs(x)+math.Abs(y) < 1e6 }
	corners := [5][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}}
	for n := 0; e.showsFrames() && n < e.doc.letters(); n++ {
		for side := range 4 {
			x0, y0 := e.onFrame(n, corners[side])
			if x1, y1 := e.onFrame(n, corners[side+1]); near(x0, y0) && near(x1, y1) {
				lines = append(lines, Line{[4]float64{x0, y0, x1, y1}, 0.5 * e.Scale, colourOf(n)})
			}
		}
	}
	for _, h := range e.handles() {
		if h.point < 0 && near(h.x, h.y) {
			ring(h, 4.5, colourOf(h.frame))
		}
	}
	if h, ok := e.nearestHandle(); ok {
		ring(h, 7, colourOf(h.frame))
	}
	return lines
}

// Tip returns what to say beside the cursor, and where that is.
func (e *Editor) Tip() (lines []string, at image.Point) {
	at = image.Pt(int(e.x), int(e.y))
	if h, ok := e.nearestHandle(); ok {
		name := fmt.Sprint("point ", h.point+1)
		if h.point < 0 {
			name = fmt.Sprint("map ", h.frame+1)
		}
		return []string{name, e.coordinates(h.x, h.y)}, at
	}
	if e.hovered == nil {
		return nil, at
	}
	word, place := e.hovered.Branch.Word(), e.coordinates(e.x, e.y)
	if e.Space() {
		place = fmt.Sprint("map ", e.hovered.Map+1)
	}
	if len(word) == 0 {
		return []string{"the attractor", "probability 1", place}, at
	}
	letters := e.doc.invertible()
	chance := fmt.Sprintf("probability 1/%.0f", math.Pow(float64(letters), float64(len(word))))
	if len(chance) > len("probability 1/1000000") {
		chance = fmt.Sprintf("probability 1/%d^%d", letters, len(word))
	}
	text := word.Text(e.doc.letters())
	if len(text) > 48 {
		text = text[:32] + "…" + text[len(text)-12:]
	}
	return []string{"address " + text, chance, place}, at
}

// countInvertible counts the maps that a word may use.
func countInvertible(m *model.Model) (count int) {
	graph := m.System != nil && m.System.IsGraph()
	for _, w := range m.Maps {
		var regular bool
		if graph {
			regular = w.At(1, 1).Sign() != 0 // the matrix is triangular, and x is never flattened
		} else {
			_, regular = w.Inverse()
		}
		if regular {
			count++
		}
	}
	return cmp.Or(count, m.Letters)
}
