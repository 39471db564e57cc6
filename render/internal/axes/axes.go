// Package axes lays out and draws the frame around a plot, and the data points
// within it.
package axes

import (
	"image"
	"math"
	"math/big"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
)

// MinSide is the least width and height that have room for axes.
const MinSide = 120

var typeface = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(goregular.TTF) })

// Face returns the face of the labels, at a height in pixels.
func Face(pixels float64) (font.Face, error) {
	f, err := typeface()
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(f, &opentype.FaceOptions{Size: pixels, DPI: 72})
}

// A Spec is what a frame must hold.
type Spec struct {
	Size   image.Point
	Window [4]*big.Rat
	// Aspect, if not 0, is the plot's width over its height.
	Aspect                float64
	Title, XLabel, YLabel string
	Legend, Bar           bool
	// Margins, unless all 0, are the pixels left of, right of, above and below the plot.
	Margins [4]int
	// Plain leaves out the outline and the ticks. Dates makes x days from 1970-01-01, and Rows
	// names the levels y = -1, -2, ….
	Plain, Dates bool
	Rows         []string
}

// A Frame is the place of a plot in a picture, and its axes.
type Frame struct {
	Spec
	// Room is what the margins leave, and Plot the part of it that has the Aspect.
	Room, Plot image.Rectangle
	face       font.Face
	em         int
	x, y       scale
}

// Em is the height of the labels of a picture, in pixels.
func Em(size image.Point) int {
	return max(10, int(math.Round(math.Sqrt(float64(max(size.X, size.Y))*float64(size.X+size.Y)/2)/60)))
}

// Layout fits a plot and its labels into a picture.
func Layout(spec Spec) (*Frame, error) {
	size, window := spec.Size, spec.Window
	f := &Frame{Spec: spec, Plot: image.Rectangle{Max: size}, em: min(Em(size), min(size.X, size.Y)/10)}
	var err error
	if f.face, err = Face(float64(f.em)); err != nil {
		return nil, err
	}
	if spec.Plain {
		f.place()
		return f, nil
	}
	scaleOfX := map[bool]func(from, to *big.Rat, labels float64) scale{false: newScale, true: newDateScale}[spec.Dates]
	// The labels depend on the plot, and the plot on the labels' widths.
	for range 2 {
		across, down := float64(f.Plot.Dx()), float64(f.Plot.Dy())
		f.x = scaleOfX(window[0], window[1], min(10, across/float64(4*f.em)))
		f.x = scaleOfX(window[0], window[1], min(10, across/float64(max(4*f.em, f.widest(f.x)+2*f.em))))
		if f.y = newScale(window[2], window[3], min(10, down/float64(3*f.em))); spec.Rows != nil {
			f.y = newRowScale(window[2], window[3], spec.Rows, down/float64(f.em))
		}
		f.place()
	}
	return f, nil
}

func (f *Frame) place() {
	// The least margins hold most labels, so the plot keeps still as the window moves.
	left, right, top, bottom := max(f.widest(f.y), f.em*11/4)+f.em*5/4, max(f.em*7/4, f.widest(f.x)/2+f.em/2), f.em*3/2, f.em*5/2
	if f.Plain {
		left, right, top, bottom = f.em, f.em, f.em, 2*f.em
	}
	grow := func(margin *int, needed bool, quarters int) {
		if needed {
			*margin += f.em * quarters / 4
		}
	}
	grow(&top, f.y.note != "", 3)
	grow(&top, f.Title != "", 6)
	grow(&bottom, f.x.note != "", 6)
	grow(&bottom, f.XLabel != "", 6)
	grow(&left, f.YLabel != "", 6)
	grow(&right, f.Legend, 4*legendEms)
	grow(&right, f.Bar, 4*barEms)
	size, aspect := f.Size, f.Aspect
	f.Room = image.Rect(min(left, size.X*2/5), min(top, size.Y*2/5), size.X-min(right, size.X/2), size.Y-min(bottom, size.Y/2))
	if m := f.Margins; m != [4]int{} {
		f.Room = image.Rectangle{image.Pt(m[0], m[2]), size.Sub(image.Pt(m[1], m[3]))}
	}
	if f.Plot = f.Room; aspect == 0 {
		return
	}
	room := f.Plot.Size()
	size = image.Pt(min(room.X, int(float64(room.Y)*aspect+0.5)), min(room.Y, int(float64(room.X)/aspect+0.5)))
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

// Surround returns the four parts of the picture that are outside the plot.
func (f *Frame) Surround() [4]image.Rectangle {
	p := f.Plot
	return [4]image.Rectangle{
		image.Rect(0, 0, f.Size.X, p.Min.Y), image.Rect(0, p.Max.Y, f.Size.X, f.Size.Y),
		image.Rect(0, p.Min.Y, p.Min.X, p.Max.Y), image.Rect(p.Max.X, p.Min.Y, f.Size.X, p.Max.Y),
	}
}
