// Package hud draws the viewer's panel and notes into images, for a light
// background.
package hud

import (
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
	return image.Rect(w.Box.Min.X+w.Box.Dx()*21/100, w.Box.Min.Y, w.Box.Max.X-w.Box.Dx()*23/100, w.Box.Max.Y)
}

// A Painter draws at one scale.
type Painter struct {
	Scale                float64
	large, normal, small font.Face
}

// NewPainter makes a painter for so many pixels to a point.
func NewPainter(scale float64) (*Painter, error) {
	p := &Painter{Scale: scale}
	for face, size := range map[*font.Face]float64{&p.large: 18, &p.normal: 14, &p.small: 12} {
		var err error
		if *face, err = axes.Face(math.Round(size * scale)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Painter) points(length float64) int { return max(1, int(math.Round(length*p.Scale))) }

func fill(to *image.RGBA, box image.Rectangle, c color.RGBA) {
	draw.Draw(to, box, image.NewUniform(c), image.Point{}, draw.Src)
}

func (p *Painter) card(to *image.RGBA, box image.Rectangle, c color.RGBA) {
	fill(to, box, rule)
	fill(to, box.Inset(p.points(1)), c)
}

func width(face font.Face, text string) int { return font.MeasureString(face, text).Ceil() }

// write puts one line in a box, a share of the way along, and cuts it to fit.
func write(to *image.RGBA, face font.Face, c color.RGBA, box image.Rectangle, along float64, text string) {
	for runes := []rune(text); len(runes) > 0 && width(face, text) > box.Dx(); {
		runes = runes[:min(len(runes)-1, 200)]
		text = string(runes) + "…"
	}
	x, y := box.Min.X+int(along*float64(box.Dx()-width(face, text))), (box.Min.Y+box.Max.Y+face.Metrics().CapHeight.Round())/2
	(&font.Drawer{Dst: to, Src: image.NewUniform(c), Face: face, Dot: fixed.P(x, y)}).DrawString(text)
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
	left, right := w.Box, w.Box
	switch w.Kind {
	case Heading:
		write(to, p.large, ink, w.Box, 0, w.Label)
	case Small:
		write(to, p.small, faint, w.Box, 0, w.Label)
	case Fact:
		right.Min.X += w.Box.Dx() / 3
		write(to, p.normal, faint, left, 0, w.Label)
		write(to, p.normal, ink, right, 1, w.Value)
	case Button:
		p.card(to, w.Box.Inset(p.points(2)), white)
		write(to, p.normal, ink, w.Box.Inset(p.points(4)), 0.5, w.Label)
	case Slider:
		track, knob := w.Track(), p.points(4)
		left.Max.X, right.Min.X = track.Min.X-knob, track.Max.X+knob
		write(to, p.normal, faint, left, 0, w.Label)
		write(to, p.normal, ink, right, 1, w.Value)
		x, y := track.Min.X+int(max(0, min(1, w.Level))*float64(track.Dx())), (track.Min.Y+track.Max.Y)/2
		fill(to, image.Rect(track.Min.X, y-knob/2, track.Max.X, y+knob/2), rule)
		fill(to, image.Rect((track.Min.X+track.Max.X)/2, y-knob/2, x, y+knob/2), accent)
		fill(to, image.Rect(x-knob*3/4, y-2*knob, x+knob*3/4, y+2*knob), accent)
	}
}

// Note draws lines on a card at the origin, wrapped to at most a width.
func (p *Painter) Note(lines []string, most int) *image.RGBA {
	pad := p.points(8)
	var rows [][2]string
	for _, line := range lines {
		row := ""
		for word := range strings.FieldsSeq(line) {
			if row != "" && width(p.normal, row+" "+word) > most-2*pad {
				rows, row = append(rows, [2]string{"", row}), ""
			}
			row = strings.TrimSpace(row + " " + word)
		}
		rows = append(rows, [2]string{"", row})
	}
	return p.table(rows, p.normal, p.points(20), pad, most)
}

// Help draws keys and what they do on a card at the origin, smaller if there is
// little room.
func (p *Painter) Help(rows [][2]string, room image.Point) *image.RGBA {
	pad := p.points(16)
	height, face := min(p.points(22), (room.Y-2*pad)/len(rows)), p.normal
	if height < p.points(17) {
		height, face = max(height, p.points(12)), p.small
	}
	return p.table(rows, face, height, pad, room.X)
}

func (p *Painter) table(rows [][2]string, face font.Face, height, pad, most int) *image.RGBA {
	var first, second int
	for _, row := range rows {
		if second = max(second, width(face, row[1])); row[0] != "" {
			first = max(first, width(face, row[0])+pad)
		}
	}
	card := image.NewRGBA(image.Rect(0, 0, max(1, min(first+second+2*pad, most)), len(rows)*height+2*pad))
	p.card(card, card.Rect, paper)
	for i, row := range rows {
		top := pad + i*height
		write(card, face, accent, image.Rect(pad, top, pad+first, top+height), 0, row[0])
		write(card, face, ink, image.Rect(pad+first, top, card.Rect.Max.X-pad, top+height), 0, row[1])
	}
	return card
}
