// Package axes lays out and draws the frame around a plot, and the data points
// within it.
package axes

import (
	"image"
	"math/big"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
)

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
	// Em is the height of the labels in pixels, if the picture has room for that.
	Em int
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

// Layout fits a plot and its labels into a picture.
func Layout(spec Spec) (*Frame, error) {
	size := spec.Size
	em := min(spec.Em, min(size.X, size.Y)/10)
	face, err := Face(float64(em))
	if err != nil {
		return nil, err
	}
	f := &Frame{Spec: spec, Plot: image.Rectangle{Max: size}, face: face, em: em}
	if spec.Plain {
		f.placePlot()
		return f, nil
	}
	// The labels depend on the plot, and the plot on the labels' widths.
	for range 2 {
		f.chooseScales()
		f.placePlot()
	}
	return f, nil
}

// chooseScales gives each axis as many labels as the plot has room for.
func (f *Frame) chooseScales() {
	const mostLabels = 10
	window := f.Window
	across, down := float64(f.Plot.Dx()), float64(f.Plot.Dy())
	scaleOfX := newScale
	if f.Dates {
		scaleOfX = newDateScale
	}
	// A first scale shows how wide the labels will be.
	trial := scaleOfX(window[0], window[1], min(mostLabels, across/float64(4*f.em)))
	spacing := max(4*f.em, f.widest(trial)+2*f.em)
	f.x = scaleOfX(window[0], window[1], min(mostLabels, across/float64(spacing)))
	if f.Rows != nil {
		f.y = newRowScale(window[2], window[3], f.Rows, down/float64(f.em))
	} else {
		f.y = newScale(window[2], window[3], min(mostLabels, down/float64(3*f.em)))
	}
}

// placePlot sets Room and Plot.
func (f *Frame) placePlot() {
	f.Room = f.withinMargins()
	f.Plot = f.Room
	if f.Aspect == 0 {
		return
	}
	room := f.Room.Size()
	width := min(room.X, int(float64(room.Y)*f.Aspect+0.5))
	height := min(room.Y, int(float64(room.X)/f.Aspect+0.5))
	size := image.Pt(max(width, 1), max(height, 1))
	corner := f.Room.Min.Add(room.Sub(size).Div(2))
	f.Plot = image.Rectangle{Max: size}.Add(corner)
}

// withinMargins returns what is left by the margins given, or else by those that the labels need.
func (f *Frame) withinMargins() image.Rectangle {
	size := f.Size
	if m := f.Margins; m != [4]int{} {
		return image.Rectangle{image.Pt(m[0], m[2]), size.Sub(image.Pt(m[1], m[3]))}
	}
	// The least margins hold most labels, so the plot keeps still as the window moves.
	left := max(f.widest(f.y), f.em*11/4) + f.em*5/4
	right := max(f.em*7/4, f.widest(f.x)/2+f.em/2)
	top := f.em * 3 / 2
	bottom := f.em * 5 / 2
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
	return image.Rect(min(left, size.X*2/5), min(top, size.Y*2/5), size.X-min(right, size.X/2), size.Y-min(bottom, size.Y/2))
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
