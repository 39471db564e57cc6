package axes

import (
	"fmt"
	"image"
	"math"
)

// The widths of the legend and the colour bar, in heights of the labels.
const legendEms, barEms = 7, 5

// A Canvas is what a frame is drawn on: pixels, or a vector format. Colours are 0xRRGGBB.
type Canvas interface {
	Fill(box image.Rectangle, colour uint32)
	Write(t Text)
}

// A Text is one line. Its anchor is on the baseline, a share of the way along.
type Text struct {
	String string
	Anchor image.Point
	Along  float64
	Size   int
	Upward bool
	Colour uint32
}

// A Key explains a picture's colours.
type Key struct {
	// Colour is that of the axes and text.
	Colour  uint32
	Heading string
	Entries []Entry
	// Bar gives the colour at a height from 0 to 1. With no Marks, it has those of y.
	Bar     func(height float64) uint32
	BarName string
	Marks   []Mark
}

// An Entry is a line of the legend.
type Entry struct {
	Colour uint32
	Label  string
}

// A Mark is a label at a height on the colour bar.
type Mark struct {
	Height float64
	Label  string
}

type pencil struct {
	*Frame
	Canvas
	colour uint32
	line   int
}

func (p pencil) rule(x0, y0, x1, y1 int) { p.Fill(image.Rect(x0, y0, x1, y1), p.colour) }

func (p pencil) write(text string, x, y int, along float64) {
	if text != "" {
		p.Write(Text{String: text, Anchor: image.Pt(x, y), Along: along, Size: p.em, Colour: p.colour})
	}
}

// fitted writes a user's text, smaller if it would be longer than the room for it.
func (p pencil) fitted(t Text, room int) {
	if t.String != "" {
		t.Size, t.Along, t.Colour = max(1, min(t.Size, p.em*room/max(p.width(t.String), 1))), 0.5, p.colour
		p.Write(t)
	}
}

// outline draws a line just outside a box, and returns the box with it.
func (p pencil) outline(in image.Rectangle) image.Rectangle {
	out := in.Inset(-p.line)
	p.rule(out.Min.X, out.Min.Y, out.Max.X, in.Min.Y)
	p.rule(out.Min.X, in.Max.Y, out.Max.X, out.Max.Y)
	p.rule(out.Min.X, in.Min.Y, in.Min.X, in.Max.Y)
	p.rule(in.Max.X, in.Min.Y, out.Max.X, in.Max.Y)
	return out
}

// Draw draws all that is outside the plot, but for the background.
func (f *Frame) Draw(c Canvas, key Key) {
	p, em := pencil{f, c, key.Colour, max(1, (f.em+4)/16)}, f.em
	box, middle := f.Plot, f.Plot.Min.Add(f.Plot.Max).Div(2)
	if !f.Plain {
		box = p.outline(f.Plot)
	}
	for _, t := range f.x.ticks {
		x := t.pixel(f.Plot.Min.X, f.Plot.Max.X, p.line)
		p.rule(x, box.Max.Y, x+p.line, box.Max.Y+t.length(em))
		p.write(t.label, x, box.Max.Y+em*3/2, 0.5)
	}
	for _, t := range f.y.ticks {
		y := t.pixel(f.Plot.Max.Y, f.Plot.Min.Y, p.line)
		p.rule(box.Min.X-t.length(em), y, box.Min.X, y+p.line)
		p.write(t.label, box.Min.X-em*2/3, y+em*3/8, 1)
	}
	above, below := box.Min.Y-em, box.Max.Y+3*em
	if p.write(f.y.note, box.Min.X, box.Min.Y-em*2/3, 0); f.y.note != "" {
		above -= em
	}
	if p.write(f.x.note, box.Max.X, below, 1); f.x.note != "" {
		below += em * 3 / 2
	}
	across, up := 2*min(middle.X, f.Size.X-middle.X)-em, 2*min(middle.Y, f.Size.Y-middle.Y)-em
	p.fitted(Text{String: f.Title, Anchor: image.Pt(middle.X, above), Size: em * 5 / 4}, across)
	p.fitted(Text{String: f.XLabel, Anchor: image.Pt(middle.X, below), Size: em}, across)
	p.fitted(Text{String: f.YLabel, Anchor: image.Pt(box.Min.X-f.widest(f.y)-em*3/2, middle.Y), Size: em, Upward: true}, up)
	left := box.Max.X + em*3/2
	if f.Bar {
		p.bar(key, left)
		left += barEms * em
	}
	if f.Legend {
		p.legend(key, left)
	}
}

func (p pencil) bar(key Key, left int) {
	if key.Bar == nil {
		return
	}
	box := image.Rect(left, p.Plot.Min.Y, left+p.em, p.Plot.Max.Y)
	steps := min(box.Dy(), 256)
	for i := range steps {
		// Each step runs to the top, so that a vector viewer shows no seams.
		p.Fill(image.Rect(left, box.Min.Y, box.Max.X, box.Max.Y-i*box.Dy()/steps), key.Bar((float64(i)+0.5)/float64(steps)))
	}
	right, ticks := p.outline(box).Max.X, p.y.ticks
	if key.Marks != nil {
		ticks = nil
	}
	for _, m := range key.Marks {
		ticks = append(ticks, tick{m.Height, m.Label})
	}
	for _, t := range ticks {
		y := t.pixel(box.Max.Y, box.Min.Y, p.line)
		p.rule(right, y, right+t.length(p.em), y+p.line)
		p.write(t.label, right+p.em/2, y+p.em*3/8, 0)
	}
	p.write(key.BarName, left, box.Max.Y+p.em*3/2, 0)
}

func (p pencil) legend(key Key, left int) {
	step, y := p.em*4/3, p.Plot.Min.Y+p.em*3/4
	p.write(key.Heading, left, y, 0)
	for i, entry := range key.Entries {
		if y += step; y+step > p.Plot.Max.Y && i < len(key.Entries)-1 {
			p.write(fmt.Sprintf("and %d more", len(key.Entries)-i), left, y, 0)
			return
		}
		p.Fill(image.Rect(left, y-p.em/3-p.line, left+p.em*3/2, y-p.em/3+2*p.line), entry.Colour)
		if label := []rune(entry.Label); len(label) > 9 {
			entry.Label = string(label[:4]) + "…" + string(label[len(label)-3:])
		}
		p.write(entry.Label, left+2*p.em, y, 0)
	}
}

// pixel is where a tick's line begins. A tick at an end lines up with the frame.
func (t tick) pixel(from, to, line int) int {
	at := float64(from) + t.at*float64(to-from)
	switch {
	case at <= float64(min(from, to)):
		return min(from, to) - line
	case at >= float64(max(from, to)):
		return max(from, to)
	}
	return int(math.Floor(at - float64(line-1)/2))
}

func (t tick) length(em int) int {
	if t.label == "" {
		return (em + 2) / 6
	}
	return (em + 1) / 3
}
