package explore

import (
	"fmt"
	"image"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/hud"
	"github.com/frondlab/frond/render/scene"
)

// Sizes in the panel, in points.
const panelWidth, padding, rowHeight = 248, 14, 24

// mostScale is the end of a scaling factor's slider.
const mostScale = 0.99

// A slider is a number that the mouse can set.
type slider struct {
	label            string
	value, low, high float64
	set              func(v float64)
}

// sliders lists the scene's constant parameters, then its scaling factors.
func (e *Editor) sliders() (all []slider) {
	params, loaded := e.doc.scene.Params(), e.saved.scene.Params()
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if v, ok := constant(params[name]); ok {
			// The range comes from the saved value, so it keeps still during a drag.
			home, _ := constant(loaded[name])
			reach := max(1, math.Ceil(2*math.Abs(home)-1))
			all = append(all, slider{name, v, -reach, reach, func(v float64) { e.setParam(name, v) }})
		}
	}
	if e.doc.subject[0].Kind != "interpolation" || e.doc.system() == nil || e.doc.letters() > maxHandles {
		return slices.Concat(all, e.factorSliders("scale"), e.factorSliders("pool"))
	}
	mean, each := 0.0, make([]slider, e.doc.letters())
	for n := range each {
		d, _ := e.doc.system().Map(n).At(1, 1).Float64()
		each[n] = slider{fmt.Sprint("d", n+1), d, -mostScale, mostScale, func(v float64) { e.setScale(n, v) }}
		mean += d / float64(len(each))
	}
	return slices.Concat(all, []slider{{"all d", mean, -mostScale, mostScale, func(v float64) { e.setScale(-1, v) }}}, each)
}

// factorSliders has one for each plain number of a key, if they are few.
func (e *Editor) factorSliders(key string) (all []slider) {
	rows := e.doc.scene.Rows(key)
	for n := 0; len(rows) <= maxFrames && n < len(rows); n++ {
		if d, ok := constant(strings.Join(rows[n], ",")); ok {
			all = append(all, slider{fmt.Sprint("d", n+1), d, -mostScale, mostScale, func(v float64) {
				e.edit(func(s *scene.Scene) error {
					return s.SetRows(key, slices.Replace(s.Rows(key), n, n+1, []string{short(v)}))
				})
			}})
		}
	}
	return all
}

func constant(text string) (float64, bool) {
	formula, err := expr.Parse(text)
	if err != nil {
		return 0, false
	}
	exact, err := formula.Value(64, nil)
	if err != nil {
		return 0, false
	}
	v, _ := exact.Float64()
	return v, math.Abs(v) < 1e100
}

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

func (e *Editor) controls(facts Facts) (all []control) {
	left, right, y := e.Picture().Max.X+e.points(padding), e.Size.X-e.points(padding), e.points(padding)
	row := func(height float64) image.Rectangle {
		y += e.points(height)
		return image.Rect(left, y-e.points(height), right, y)
	}
	text := func(kind hud.Kind, height float64, label, value string) {
		all = append(all, control{Widget: hud.Widget{Kind: kind, Box: row(height), Label: label, Value: value}})
	}
	buttons := func(pairs ...string) {
		box := row(rowHeight + 6)
		for i := range len(pairs) / 2 {
			part := image.Rect(left+2*i*box.Dx()/len(pairs), box.Min.Y, left+2*(i+1)*box.Dx()/len(pairs), box.Max.Y)
			all = append(all, control{Widget: hud.Widget{Kind: hud.Button, Box: part, Label: pairs[2*i]}, click: func() { e.Key(pairs[2*i+1]) }})
		}
	}
	text(hud.Heading, rowHeight+4, e.Title(), "")
	text(hud.Fact, rowHeight-4, "dimension", e.doc.dimension)
	if a := e.view.Address; a != nil {
		text(hud.Fact, rowHeight, "address", addressText(*a, e.doc.letters()))
	} else {
		text(hud.Fact, rowHeight, "depth", fmt.Sprint(e.view.Depth))
	}
	buttons("shallower", "-", "deeper", "+")
	buttons(string(e.view.Style), "s", "colour: "+string(e.view.Color), "c")
	buttons("fit", "f", "reset", "r", "help", "h")
	row(8)

	const footer = 3 * (rowHeight - 6)
	sliders := e.sliders()
	for i := min(e.scroll, len(sliders)); i < len(sliders); i++ {
		if y+e.points(2*rowHeight+footer+padding) > e.Size.Y && i < len(sliders)-1 {
			text(hud.Small, rowHeight, fmt.Sprintf("scroll for %d more", len(sliders)-i), "")
			break
		}
		s := &sliders[i]
		all = append(all, control{slider: s, Widget: hud.Widget{
			Kind: hud.Slider, Box: row(rowHeight), Label: s.label, Value: fmt.Sprintf("%.3g", s.value), Level: (s.value - s.low) / (s.high - s.low),
		}})
	}
	y = max(y, e.Size.Y-e.points(footer+padding-rowHeight+6))
	text(hud.Small, rowHeight-6, facts.Rates, "")
	text(hud.Small, rowHeight-6, facts.Device, "")
	return all
}

func (e *Editor) pressPanel(d *drag) {
	for _, c := range e.controls(Facts{}) {
		if !image.Pt(int(e.x), int(e.y)).In(c.Box) {
			continue
		}
		if c.slider == nil {
			d.move, d.click, e.drag = func(_, _ float64) {}, c.click, d
			return
		}
		track, s := c.Track(), c.slider
		d.move = func(x, _ float64) {
			level := max(0, min(1, (x-float64(track.Min.X))/float64(track.Dx())))
			s.set(math.Round((s.low+level*(s.high-s.low))*100) / 100)
		}
		d.moved, e.drag = true, d
		d.move(e.x, e.y)
	}
}
