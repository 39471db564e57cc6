//go:build cgo && !egl

package window

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/internal/viewer/explore"
	"github.com/frondlab/frond/render/internal/viewer/hud"
)

// fade is how pale the picture goes behind a highlight.
const fade = 0.72

// farOff is the number of pixels beyond which float32 cannot place a line or a picture.
const farOff = 1e6

// overlay keeps what the host has drawn, to draw again only what changes.
type overlay struct {
	painter *hud.Painter
	pixels  axes.Pixels
	// margins is an image of the axes, and panel one of the widgets.
	margins, panel *image.RGBA
	axes           *axes.Axes
	widgets        []hud.Widget
	boxless        bool // for comparing a frame with a bare picture
}

// compose puts a frame together.
func (v *viewer) compose() (err error) {
	e := v.editor
	o := &v.overlay
	if o.painter == nil || o.painter.Scale != e.Scale {
		o.painter, err = hud.NewPainter(e.Scale)
		if err != nil {
			return err
		}
		o.panel = nil
	}
	if err := v.screen.BeginFrame(e.Size, e.Dark); err != nil {
		return err
	}
	return errors.Join(v.drawPicture(), v.drawHandles(), v.drawPanel(), v.drawNotes())
}

// drawPicture draws what frond render would.
func (v *viewer) drawPicture() error {
	e := v.editor
	over := v.placeOf(v.painter.Shown)
	lit := v.painter.Lit != ""
	faded := float32(0)
	if lit {
		faded = fade
	}
	err := errors.Join(v.screen.Show(gl.Main, e.Plot, over, faded, false), v.drawBox())
	if lit {
		err = errors.Join(err, v.screen.Show(gl.Highlight, e.Plot, over, 0, true))
	}
	for _, dot := range e.Dots() {
		x, y := dot.X+float64(e.Plot.Min.X), dot.Y+float64(e.Plot.Min.Y)
		disc := gl.Line{Ends: [4]float64{x, y, x, y}, Radius: dot.Radius, Colour: color.RGBA{A: 255}}
		err = cmp.Or(err, v.screen.Line(e.Plot, disc))
	}
	return errors.Join(err, v.drawAxes())
}

func (v *viewer) drawHandles() (err error) {
	for _, l := range v.editor.Handles() {
		err = cmp.Or(err, v.screen.Line(v.editor.Plot, gl.Line{Ends: l.Ends, Radius: l.Radius, Colour: l.Colour}))
	}
	return err
}

// aimAt makes an image the canvas of the axes.
func (o *overlay) aimAt(to *image.RGBA) {
	o.pixels.Raster = &paint.Raster{Rect: to.Rect, Pix: to.Pix, Stride: to.Stride, Paper: color.RGBA{255, 255, 255, 255}}
}

func (v *viewer) drawAxes() (err error) {
	e := v.editor
	o := &v.overlay
	if e.Axes == nil {
		return nil
	}
	if o.margins == nil || o.margins.Rect != e.Picture() {
		o.margins = image.NewRGBA(e.Picture())
		o.axes = nil
	}
	if o.axes != e.Axes {
		o.axes = e.Axes
		o.aimAt(o.margins)
		for _, margin := range e.Axes.Surround() {
			o.pixels.Clear(margin)
		}
		e.Axes.Draw(&o.pixels, axes.Key{Colour: engine.AxesOnLight})
	}
	for _, margin := range e.Axes.Surround() {
		err = cmp.Or(err, v.screen.Blit(o.margins, margin))
	}
	return err
}

// drawBox draws the axis box of a picture in space, behind the picture.
func (v *viewer) drawBox() (err error) {
	e := v.editor
	o := &v.overlay
	if v.painter.Shown == nil || o.boxless {
		return nil
	}
	box := e.Box(v.painter.Shown.View)
	if box == nil {
		return nil
	}
	for _, label := range box.Labels {
		label.Anchor = label.Anchor.Add(e.Plot.Min)
		label.Colour = engine.AxesOnLight
		halfWidth := label.Size * (1 + len(label.String)) * 3 / 10
		around := image.Rect(-halfWidth, -label.Size, halfWidth, label.Size/3).Add(label.Anchor)
		card := image.NewRGBA(around.Intersect(e.Plot))
		o.aimAt(card)
		o.pixels.Clear(card.Rect)
		o.pixels.Write(label)
		err = cmp.Or(err, v.screen.Label(card))
	}
	left, top := float64(e.Plot.Min.X), float64(e.Plot.Min.Y)
	for _, l := range box.Lines {
		ends := [4]float64{l.From[0] + left, l.From[1] + top, l.To[0] + left, l.To[1] + top}
		if math.Abs(ends[0])+math.Abs(ends[1]) < farOff {
			line := gl.Line{Ends: ends, Radius: 0.5 * e.Scale, Colour: color.RGBA{A: uint8(l.Strength * 0xd0)}, Behind: true}
			err = cmp.Or(err, v.screen.Line(e.Plot, line))
		}
	}
	return err
}

// placeOf is where a drawing's window lies on the screen now. One that is missing,
// or too far off for float32, is put out of sight.
func (v *viewer) placeOf(d *engine.Drawing) [4]float64 {
	away := [4]float64{-2, -2, -1, -1}
	if d == nil {
		return away
	}
	plot := v.editor.Plot
	now := frame.Edges(v.editor.Window())
	onScreen := func(x, y *big.Rat) (float64, float64) {
		across, down := axes.Locate(plot.Size(), now, [2]*big.Rat{x, y})
		return across + float64(plot.Min.X), down + float64(plot.Min.Y)
	}
	drawn := d.View.Window
	left, top := onScreen(drawn.X0, drawn.Y1)
	right, bottom := onScreen(drawn.X1, drawn.Y0)
	furthest := max(math.Abs(left), math.Abs(top), math.Abs(right), math.Abs(bottom))
	if furthest > farOff || right-left < 1 || bottom-top < 1 {
		return away
	}
	return [4]float64{left, top, right, bottom}
}

func (v *viewer) drawPanel() error {
	o := &v.overlay
	widgets, box := v.editor.Panel(explore.Facts{
		Rates:  fmt.Sprintf("%.0f frames/s, %.0f million points/s", v.clock.rate(), v.painter.PointsPerSecond()/1e6),
		Device: v.backend + ": " + v.device,
	})
	if box.Empty() {
		return nil
	}
	if o.panel == nil || o.panel.Rect != box {
		o.panel = image.NewRGBA(box)
		o.widgets = nil
	}
	o.painter.Panel(o.panel, widgets, o.widgets)
	o.widgets = widgets
	return v.screen.Blit(o.panel, box)
}

func (v *viewer) drawNotes() (err error) {
	e := v.editor
	p := v.overlay.painter
	gap := int(14 * e.Scale)
	// put moves a card as near to a place as the window allows.
	put := func(card *image.RGBA, at image.Point) {
		room := e.Size.Sub(card.Rect.Size())
		card.Rect = card.Rect.Add(image.Pt(max(0, min(at.X, room.X)), max(0, min(at.Y, room.Y))))
		err = cmp.Or(err, v.screen.Blit(card, card.Rect))
	}
	centre := func(card *image.RGBA) { put(card, e.Picture().Max.Sub(card.Rect.Max).Div(2)) }
	lines := slices.DeleteFunc([]string{e.Message(), v.painter.Notice}, func(s string) bool { return s == "" })
	if len(lines) > 0 {
		card := p.Note(lines, e.Plot.Dx()-gap)
		put(card, image.Pt(e.Plot.Min.X+gap/2, e.Plot.Max.Y-gap/2-card.Rect.Dy()))
	}
	switch tip, at := e.Tip(); {
	case e.Question() != nil:
		centre(p.Note(e.Question(), e.Size.X))
	case e.Help:
		centre(p.Help(explore.HelpLines(), e.Size))
	case tip != nil:
		put(p.Note(tip, e.Size.X), at.Add(image.Pt(gap, gap)))
	}
	return err
}
