// Package axes lays out and draws the frame around a plot, and the data points
// within it.
package axes

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/big"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// MinSide is the least width and height that have room for axes.
const MinSide = 120

var (
	typeface = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(goregular.TTF) })
	grey     = image.NewUniform(color.Gray{0x30})
)

// Face returns the face of the labels, at a height in pixels.
func Face(pixels float64) (font.Face, error) {
	f, err := typeface()
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(f, &opentype.FaceOptions{Size: pixels, DPI: 72})
}

// A Frame is the place of a plot in a picture, and its axes.
type Frame struct {
	Plot image.Rectangle
	size image.Point
	face font.Face
	em   int
	x, y scale
}

// Em is the height of the labels of a picture, in pixels.
func Em(size image.Point) int {
	return max(10, int(math.Round(math.Sqrt(float64(max(size.X, size.Y))*float64(size.X+size.Y)/2)/60)))
}

// Layout fits a plot and its labels into a picture. If aspect is not 0, the plot
// is that many times as wide as it is high.
func Layout(size image.Point, window [4]*big.Rat, aspect float64, em int) (*Frame, error) {
	f := &Frame{Plot: image.Rectangle{Max: size}, size: size, em: min(em, min(size.X, size.Y)/10)}
	var err error
	if f.face, err = Face(float64(f.em)); err != nil {
		return nil, err
	}
	// The labels depend on the plot, and the plot on the labels' widths.
	for range 2 {
		across, down := float64(f.Plot.Dx()), float64(f.Plot.Dy())
		f.x = newScale(window[0], window[1], min(10, across/float64(4*f.em)))
		f.x = newScale(window[0], window[1], min(10, across/float64(max(4*f.em, f.widest(f.x)+2*f.em))))
		f.y = newScale(window[2], window[3], min(10, down/float64(3*f.em)))
		f.place(aspect)
	}
	return f, nil
}

func (f *Frame) place(aspect float64) {
	// The least margins hold most labels, so the plot keeps still as the window moves.
	left, right, top, bottom := max(f.widest(f.y), f.em*11/4)+f.em*5/4, max(f.em*7/4, f.widest(f.x)/2+f.em/2), f.em*3/2, f.em*5/2
	if f.y.note != "" {
		top += f.em * 3 / 4
	}
	if f.x.note != "" {
		bottom += f.em * 3 / 2
	}
	f.Plot = image.Rect(min(left, f.size.X/2), top, f.size.X-min(right, f.size.X/4), f.size.Y-bottom)
	if aspect == 0 {
		return
	}
	room := f.Plot.Size()
	size := image.Pt(min(room.X, int(float64(room.Y)*aspect+0.5)), min(room.Y, int(float64(room.X)/aspect+0.5)))
	size = image.Pt(max(size.X, 1), max(size.Y, 1))
	f.Plot = image.Rectangle{Max: size}.Add(f.Plot.Min.Add(room.Sub(size).Div(2)))
}

func (f *Frame) width(text string) int { return font.MeasureString(f.face, text).Ceil() }

func (f *Frame) widest(s scale) (most int) {
	for _, t := range s.ticks {
		most = max(most, f.width(t.label))
	}
	return most
}

// Margins returns the four parts of the picture that are outside the plot.
func (f *Frame) Margins() [4]image.Rectangle {
	p := f.Plot
	return [4]image.Rectangle{
		image.Rect(0, 0, f.size.X, p.Min.Y), image.Rect(0, p.Max.Y, f.size.X, f.size.Y),
		image.Rect(0, p.Min.Y, p.Min.X, p.Max.Y), image.Rect(p.Max.X, p.Min.Y, f.size.X, p.Max.Y),
	}
}

// Draw paints everything outside the plot.
func (f *Frame) Draw(picture *image.RGBA) {
	for _, margin := range f.Margins() {
		draw.Draw(picture, margin, image.White, image.Point{}, draw.Src)
	}
	p, line := f.Plot, max(1, (f.em+4)/16)
	rule := func(x0, y0, x1, y1 int) {
		draw.Draw(picture, image.Rect(x0, y0, x1, y1), grey, image.Point{}, draw.Src)
	}
	write := func(text string, x, y int) {
		(&font.Drawer{Dst: picture, Src: grey, Face: f.face, Dot: fixed.P(max(x, 0), y)}).DrawString(text)
	}
	box := p.Inset(-line)
	rule(box.Min.X, box.Min.Y, box.Max.X, p.Min.Y)
	rule(box.Min.X, p.Max.Y, box.Max.X, box.Max.Y)
	rule(box.Min.X, p.Min.Y, p.Min.X, p.Max.Y)
	rule(p.Max.X, p.Min.Y, box.Max.X, p.Max.Y)
	for _, t := range f.x.ticks {
		x := t.pixel(p.Min.X, p.Max.X, line)
		rule(x, box.Max.Y, x+line, box.Max.Y+t.length(f.em))
		write(t.label, x-f.width(t.label)/2, box.Max.Y+f.em*3/2)
	}
	for _, t := range f.y.ticks {
		y := t.pixel(p.Max.Y, p.Min.Y, line)
		rule(box.Min.X-t.length(f.em), y, box.Min.X, y+line)
		write(t.label, box.Min.X-f.em*2/3-f.width(t.label), y+f.em*3/8)
	}
	write(f.x.note, box.Max.X-f.width(f.x.note), box.Max.Y+3*f.em)
	write(f.y.note, box.Min.X, box.Min.Y-f.em*2/3)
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
