// Package axes lays out and draws the axes around a plot, and the data points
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

// A Spec is what axes must hold.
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

// Axes are the place of a plot in a picture, and the scales around it.
type Axes struct {
	Spec
	// Room is what the margins leave, and Plot the part of it that has the Aspect.
	Room, Plot image.Rectangle
	face       font.Face
	em         int
	x, y       scale
}

// Layout fits a plot and its labels into a picture.
func Layout(spec Spec) (*Axes, error) {
	size := spec.Size
	em := min(spec.Em, min(size.X, size.Y)/10)
	face, err := Face(float64(em))
	if err != nil {
		return nil, err
	}
	a := &Axes{Spec: spec, Plot: image.Rectangle{Max: size}, face: face, em: em}
	if spec.Plain {
		a.placePlot()
		return a, nil
	}
	// The labels depend on the plot, and the plot on the labels' widths.
	for range 2 {
		a.chooseScales()
		a.placePlot()
	}
	return a, nil
}

// chooseScales gives each axis as many labels as the plot has room for.
func (a *Axes) chooseScales() {
	const mostLabels = 10
	window := a.Window
	across, down := float64(a.Plot.Dx()), float64(a.Plot.Dy())
	scaleOfX := newScale
	if a.Dates {
		scaleOfX = newDateScale
	}
	// A first scale shows how wide the labels will be.
	trial := scaleOfX(window[0], window[1], min(mostLabels, across/float64(4*a.em)))
	spacing := max(4*a.em, a.widest(trial)+2*a.em)
	a.x = scaleOfX(window[0], window[1], min(mostLabels, across/float64(spacing)))
	if a.Rows != nil {
		a.y = newRowScale(window[2], window[3], a.Rows, down/float64(a.em))
	} else {
		a.y = newScale(window[2], window[3], min(mostLabels, down/float64(3*a.em)))
	}
}

// placePlot sets Room and Plot.
func (a *Axes) placePlot() {
	a.Room = a.withinMargins()
	a.Plot = a.Room
	if a.Aspect == 0 {
		return
	}
	room := a.Room.Size()
	width := min(room.X, int(float64(room.Y)*a.Aspect+0.5))
	height := min(room.Y, int(float64(room.X)/a.Aspect+0.5))
	size := image.Pt(max(width, 1), max(height, 1))
	corner := a.Room.Min.Add(room.Sub(size).Div(2))
	a.Plot = image.Rectangle{Max: size}.Add(corner)
}

// withinMargins returns what is left by the margins given, or else by those that the labels need.
func (a *Axes) withinMargins() image.Rectangle {
	size := a.Size
	if m := a.Margins; m != [4]int{} {
		return image.Rectangle{image.Pt(m[0], m[2]), size.Sub(image.Pt(m[1], m[3]))}
	}
	// The least margins hold most labels, so the plot keeps still as the window moves.
	left := max(a.widest(a.y), a.em*11/4) + a.em*5/4
	right := max(a.em*7/4, a.widest(a.x)/2+a.em/2)
	top := a.em * 3 / 2
	bottom := a.em * 5 / 2
	if a.Plain {
		left, right, top, bottom = a.em, a.em, a.em, 2*a.em
	}
	grow := func(margin *int, needed bool, quarters int) {
		if needed {
			*margin += a.em * quarters / 4
		}
	}
	grow(&top, a.y.note != "", 3)
	grow(&top, a.Title != "", 6)
	grow(&bottom, a.x.note != "", 6)
	grow(&bottom, a.XLabel != "", 6)
	grow(&left, a.YLabel != "", 6)
	grow(&right, a.Legend, 4*legendEms)
	grow(&right, a.Bar, 4*barEms)
	return image.Rect(min(left, size.X*2/5), min(top, size.Y*2/5), size.X-min(right, size.X/2), size.Y-min(bottom, size.Y/2))
}

func (a *Axes) width(text string) int { return font.MeasureString(a.face, text).Ceil() }

func (a *Axes) widest(s scale) (most int) {
	for _, t := range s.ticks {
		most = max(most, a.width(t.label))
	}
	return most
}

// Surround returns the four parts of the picture that are outside the plot.
func (a *Axes) Surround() [4]image.Rectangle {
	p := a.Plot
	return [4]image.Rectangle{
		image.Rect(0, 0, a.Size.X, p.Min.Y), image.Rect(0, p.Max.Y, a.Size.X, a.Size.Y),
		image.Rect(0, p.Min.Y, p.Min.X, p.Max.Y), image.Rect(p.Max.X, p.Min.Y, a.Size.X, p.Max.Y),
	}
}
