package axes

import (
	"fmt"
	"image"
	"math"
)

// The widths of the legend and the colour bar, in heights of the labels.
const legendEms, barEms = 7, 5

// A Canvas is what axes are drawn on: pixels, or a vector format. Colours are 0xRRGGBB.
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

// A pencil draws axes on a canvas, with lines of one colour and width.
type pencil struct {
	*Axes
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
	if t.String == "" {
		return
	}
	largest := p.em * room / max(p.width(t.String), 1)
	t.Size = max(1, min(t.Size, largest))
	t.Along = 0.5
	t.Colour = p.colour
	p.Write(t)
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
func (a *Axes) Draw(c Canvas, key Key) {
	p := pencil{Axes: a, Canvas: c, colour: key.Colour, line: max(1, (a.em+4)/16)}
	box := a.Plot
	if !a.Plain {
		box = p.outline(a.Plot)
	}
	p.ticks(box)
	p.captions(box)
	left := box.Max.X + a.em*3/2
	if a.Bar {
		p.bar(key, left)
		left += barEms * a.em
	}
	if a.Legend {
		p.legend(key, left)
	}
}

// ticks draws the ticks and their labels around the plot's outline.
func (p pencil) ticks(box image.Rectangle) {
	em := p.em
	for _, t := range p.x.ticks {
		x := t.pixel(p.Plot.Min.X, p.Plot.Max.X, p.line)
		p.rule(x, box.Max.Y, x+p.line, box.Max.Y+t.length(em))
		p.write(t.label, x, box.Max.Y+em*3/2, 0.5)
	}
	for _, t := range p.y.ticks {
		y := t.pixel(p.Plot.Max.Y, p.Plot.Min.Y, p.line)
		p.rule(box.Min.X-t.length(em), y, box.Min.X, y+p.line)
		p.write(t.label, box.Min.X-em*2/3, y+em*3/8, 1)
	}
}

// captions writes the scales' notes, the title and the names of the axes.
func (p pencil) captions(box image.Rectangle) {
	em := p.em
	above := box.Min.Y - em
	if p.y.note != "" {
		p.write(p.y.note, box.Min.X, box.Min.Y-em*2/3, 0)
		above -= em
	}
	below := box.Max.Y + 3*em
	if p.x.note != "" {
		p.write(p.x.note, box.Max.X, below, 1)
		below += em * 3 / 2
	}
	middle := p.Plot.Min.Add(p.Plot.Max).Div(2)
	across := 2*min(middle.X, p.Size.X-middle.X) - em
	up := 2*min(middle.Y, p.Size.Y-middle.Y) - em
	p.fitted(Text{String: p.Title, Anchor: image.Pt(middle.X, above), Size: em * 5 / 4}, across)
	p.fitted(Text{String: p.XLabel, Anchor: image.Pt(middle.X, below), Size: em}, across)
	p.fitted(Text{String: p.YLabel, Anchor: image.Pt(box.Min.X-p.widest(p.y)-em*3/2, middle.Y), Size: em, Upward: true}, up)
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
	right := p.outline(box).Max.X
	ticks := p.y.ticks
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
	step := p.em * 4 / 3
	y := p.Plot.Min.Y + p.em*3/4
	p.write(key.Heading, left, y, 0)
	for i, entry := range key.Entries {
		y += step
		if y+step > p.Plot.Max.Y && i < len(key.Entries)-1 {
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

// pixel is where a tick's line begins. A tick at an end lines up with the outline.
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
