// Package hud draws the viewer's panel and notes into images, for a light
// background.
package hud

import (
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"

	"github.com/frondlab/frond/render/internal/paint/axes"
)

var (
	paper  = color.RGBA{0xf3, 0xf4, 0xf6, 0xff}
	rule   = color.RGBA{0xd0, 0xd4, 0xda, 0xff}
	ink    = color.RGBA{0x1c, 0x1e, 0x22, 0xff}
	faint  = color.RGBA{0x60, 0x66, 0x70, 0xff}
	accent = color.RGBA{0x1f, 0x5f, 0xc4, 0xff}
	white  = color.RGBA{0xff, 0xff, 0xff, 0xff}
)

// A Kind is a sort of widget.
type Kind int

// The kinds.
const (
	Heading Kind = iota
	Fact
	Small
	Button
	Slider
)

// A Widget is one item of the panel.
type Widget struct {
	Kind         Kind
	Box          image.Rectangle
	Label, Value string
	Level        float64 // of a slider, from 0 to 1
}

// Track is the part of a slider along which its knob moves.
func (w Widget) Track() image.Rectangle {
	track := w.Box
	track.Min.X += w.Box.Dx() * 21 / 100 // for the label
	track.Max.X -= w.Box.Dx() * 23 / 100 // for the value
	return track
}

// A Painter draws at one scale.
type Painter struct {
	Scale                float64
	large, normal, small font.Face
}

// NewPainter makes a painter for so many pixels to a point.
func NewPainter(scale float64) (*Painter, error) {
	faceOf := func(points float64) (font.Face, error) { return axes.Face(math.Round(points * scale)) }
	large, errLarge := faceOf(18)
	normal, errNormal := faceOf(14)
	small, errSmall := faceOf(12)
	if err := cmp.Or(errLarge, errNormal, errSmall); err != nil {
		return nil, err
	}
	return &Painter{Scale: scale, large: large, normal: normal, small: small}, nil
}

// points converts a length in points to pixels.
func (p *Painter) points(length float64) int { return max(1, int(math.Round(length*p.Scale))) }

func fill(to *image.RGBA, box image.Rectangle, c color.RGBA) {
	draw.Draw(to, box, image.NewUniform(c), image.Point{}, draw.Src)
}

// card fills a box, within a thin border.
func (p *Painter) card(to *image.RGBA, box image.Rectangle, c color.RGBA) {
	fill(to, box, rule)
	fill(to, box.Inset(p.points(1)), c)
}

func width(face font.Face, text string) int { return font.MeasureString(face, text).Ceil() }

// An alignment is the share of a box's spare width that goes to the left of its text.
type alignment float64

const (
	flushLeft  alignment = 0
	centred    alignment = 0.5
	flushRight alignment = 1
)

// write puts one line in a box, and cuts it to fit.
func write(to *image.RGBA, face font.Face, c color.RGBA, box image.Rectangle, align alignment, text string) {
	text = cutToFit(face, text, box.Dx())
	x := box.Min.X + int(float64(align)*float64(box.Dx()-width(face, text)))
	baseline := (box.Min.Y + box.Max.Y + face.Metrics().CapHeight.Round()) / 2
	drawer := font.Drawer{Dst: to, Src: image.NewUniform(c), Face: face, Dot: fixed.P(x, baseline)}
	drawer.DrawString(text)
}

// cutToFit puts an ellipsis for the end of a text that is too wide.
func cutToFit(face font.Face, text string, most int) string {
	const longest = 200 // each try measures the whole text, so a very long one is cut at once
	runes := []rune(text)
	for len(runes) > 0 && width(face, text) > most {
		runes = runes[:min(len(runes)-1, longest)]
		text = string(runes) + "…"
	}
	return text
}

// Panel draws the panel over its box. If before is what the image already shows,
// only the widgets that differ are drawn.
func (p *Painter) Panel(to *image.RGBA, widgets, before []Widget) {
	if len(before) != len(widgets) {
		before = nil
		fill(to, to.Rect, paper)
		fill(to, image.Rect(to.Rect.Min.X, to.Rect.Min.Y, to.Rect.Min.X+p.points(1), to.Rect.Max.Y), rule)
	}
	for i, w := range widgets {
		if before != nil && before[i] == w {
			continue
		}
		if before != nil {
			fill(to, before[i].Box, paper)
		}
		p.widget(to, w)
	}
}

func (p *Painter) widget(to *image.RGBA, w Widget) {
	switch w.Kind {
	case Heading:
		write(to, p.large, ink, w.Box, flushLeft, w.Label)
	case Small:
		write(to, p.small, faint, w.Box, flushLeft, w.Label)
	case Fact:
		value := w.Box
		value.Min.X += w.Box.Dx() / 3
		write(to, p.normal, faint, w.Box, flushLeft, w.Label)
		write(to, p.normal, ink, value, flushRight, w.Value)
	case Button:
		p.card(to, w.Box.Inset(p.points(2)), white)
		write(to, p.normal, ink, w.Box.Inset(p.points(4)), centred, w.Label)
	case Slider:
		p.slider(to, w)
	}
}

// slider draws a track that is coloured from its middle to the knob.
func (p *Painter) slider(to *image.RGBA, w Widget) {
	track := w.Track()
	thickness := p.points(4)
	label, value := w.Box, w.Box
	label.Max.X = track.Min.X - thickness
	value.Min.X = track.Max.X + thickness
	write(to, p.normal, faint, label, flushLeft, w.Label)
	write(to, p.normal, ink, value, flushRight, w.Value)

	middle := track.Min.Add(track.Max).Div(2)
	top, bottom := middle.Y-thickness/2, middle.Y+thickness/2
	knob := track.Min.X + int(max(0, min(1, w.Level))*float64(track.Dx()))
	fill(to, image.Rect(track.Min.X, top, track.Max.X, bottom), rule)
	fill(to, image.Rect(middle.X, top, knob, bottom), accent)
	fill(to, image.Rect(knob-thickness*3/4, middle.Y-2*thickness, knob+thickness*3/4, middle.Y+2*thickness), accent)
}

// Note draws lines on a card at the origin, wrapped to at most a width.
func (p *Painter) Note(lines []string, most int) *image.RGBA {
	pad := p.points(8)
	var rows [][2]string
	for _, line := range lines {
		for _, row := range wrap(p.normal, line, most-2*pad) {
			rows = append(rows, [2]string{"", row})
		}
	}
	return p.table(rows, p.normal, p.points(20), pad, most)
}

// wrap breaks a line between words, into rows of at most a width. A wider word has a row to itself.
func wrap(face font.Face, line string, most int) (rows []string) {
	row := ""
	for word := range strings.FieldsSeq(line) {
		switch {
		case row == "":
			row = word
		case width(face, row+" "+word) > most:
			rows = append(rows, row)
			row = word
		default:
			row += " " + word
		}
	}
	return append(rows, row)
}

// Help draws keys and what they do on a card at the origin, smaller if there is
// little room.
func (p *Painter) Help(rows [][2]string, room image.Point) *image.RGBA {
	pad := p.points(16)
	rowHeight := min(p.points(22), (room.Y-2*pad)/len(rows))
	if rowHeight < p.points(17) {
		return p.table(rows, p.small, max(rowHeight, p.points(12)), pad, room.X)
	}
	return p.table(rows, p.normal, rowHeight, pad, room.X)
}

// table draws two columns on a card of at most a width. The first takes no room if it is empty.
func (p *Painter) table(rows [][2]string, face font.Face, rowHeight, pad, most int) *image.RGBA {
	var first, second int
	for _, row := range rows {
		if row[0] != "" {
			first = max(first, width(face, row[0])+pad)
		}
		second = max(second, width(face, row[1]))
	}
	cardWidth := max(1, min(first+second+2*pad, most))
	card := image.NewRGBA(image.Rect(0, 0, cardWidth, len(rows)*rowHeight+2*pad))
	p.card(card, card.Rect, paper)
	for i, row := range rows {
		top := pad + i*rowHeight
		write(card, face, accent, image.Rect(pad, top, pad+first, top+rowHeight), flushLeft, row[0])
		write(card, face, ink, image.Rect(pad+first, top, cardWidth-pad, top+rowHeight), flushLeft, row[1])
	}
	return card
}
