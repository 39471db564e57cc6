package explore

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/viewer/hud"
)

// Sizes in the panel, in points.
const (
	panelWidth   = 248
	padding      = 14
	rowHeight    = 24
	smallHeight  = 18
	footerHeight = 3 * smallHeight
)

// A control is a widget and what pressing it does.
type control struct {
	hud.Widget
	click  func()
	slider *slider
}

// Facts is what the window knows and the panel shows.
type Facts struct {
	Device, Rates string
}

// Panel returns the panel's widgets, and its place, which is empty if it is hidden.
func (e *Editor) Panel(facts Facts) (widgets []hud.Widget, box image.Rectangle) {
	for _, c := range e.controls(facts) {
		widgets = append(widgets, c.Widget)
	}
	return widgets, image.Rect(e.Picture().Max.X, 0, e.Size.X, e.Size.Y)
}

// Message is the latest thing that the editor has to say.
func (e *Editor) Message() string { return e.message }

// A column lays controls out down the panel.
type column struct {
	editor         *Editor
	left, right, y int
	controls       []control
}

// row takes the next strip of a height in points.
func (c *column) row(height float64) image.Rectangle {
	top := c.y
	c.y += c.editor.points(height)
	return image.Rect(c.left, top, c.right, c.y)
}

func (c *column) addText(kind hud.Kind, height float64, label, value string) {
	c.controls = append(c.controls, control{Widget: hud.Widget{Kind: kind, Box: c.row(height), Label: label, Value: value}})
}

// A button does what a key does.
type button struct{ label, key string }

func (c *column) addButtons(buttons ...button) {
	row := c.row(rowHeight + 6)
	for i, b := range buttons {
		box := row
		box.Min.X = c.left + i*row.Dx()/len(buttons)
		box.Max.X = c.left + (i+1)*row.Dx()/len(buttons)
		widget := hud.Widget{Kind: hud.Button, Box: box, Label: b.label}
		c.controls = append(c.controls, control{Widget: widget, click: func() { c.editor.Key(b.key) }})
	}
}

// addSliders adds those that fit above the footer, and says how many do not.
func (c *column) addSliders(sliders []slider) {
	lowest := c.editor.Size.Y - c.editor.points(2*rowHeight+footerHeight+padding)
	for i := range sliders {
		if left := len(sliders) - i; c.y > lowest && left > 1 {
			c.addText(hud.Small, rowHeight, fmt.Sprintf("scroll for %d more", left), "")
			return
		}
		s := &sliders[i]
		widget := hud.Widget{
			Kind:  hud.Slider,
			Box:   c.row(rowHeight),
			Label: s.label,
			Value: fmt.Sprintf("%.3g", s.value),
			Level: (s.value - s.low) / (s.high - s.low),
		}
		c.controls = append(c.controls, control{Widget: widget, slider: s})
	}
}

func (e *Editor) controls(facts Facts) []control {
	margin := e.points(padding)
	c := column{editor: e, left: e.Picture().Max.X + margin, right: e.Size.X - margin, y: margin}
	c.addText(hud.Heading, rowHeight+4, e.Title(), "")
	c.addText(hud.Fact, rowHeight-4, "dimension", e.doc.dimension)
	if a := e.view.Address; a != nil {
		c.addText(hud.Fact, rowHeight, "address", addressText(*a, e.doc.letters()))
	} else {
		c.addText(hud.Fact, rowHeight, "depth", fmt.Sprint(e.view.Depth))
	}
	c.addButtons(button{"shallower", "-"}, button{"deeper", "+"})
	c.addButtons(button{string(e.view.Style), "s"}, button{"colour: " + string(e.view.Color), "c"})
	c.addButtons(button{"fit", "f"}, button{"reset", "r"}, button{"help", "h"})
	c.row(8) // a gap

	sliders := e.sliders()
	c.addSliders(sliders[min(e.scroll, len(sliders)):])

	c.y = max(c.y, e.Size.Y-e.points(2*smallHeight+padding))
	c.addText(hud.Small, smallHeight, facts.Rates, "")
	c.addText(hud.Small, smallHeight, facts.Device, "")
	return c.controls
}

// pressPanel gives a drag to the control under the cursor, if there is one.
func (e *Editor) pressPanel(d *drag) {
	controls := e.controls(Facts{})
	i := slices.IndexFunc(controls, func(c control) bool { return image.Pt(int(e.x), int(e.y)).In(c.Box) })
	if i < 0 {
		return
	}
	c := controls[i]
	e.drag = d
	if c.slider == nil {
		d.move = func(_, _ float64) {}
		d.click = c.click
		return
	}
	track := c.Track()
	s := c.slider
	d.move = func(x, _ float64) {
		level := max(0, min(1, (x-float64(track.Min.X))/float64(track.Dx())))
		value := s.low + level*(s.high-s.low)
		s.set(math.Round(value*100) / 100)
	}
	d.moved = true
	d.move(e.x, e.y)
}
