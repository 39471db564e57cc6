package frame

import (
	"fmt"
	"image"
	"iter"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/scene"
)

// DefaultSide is the longer side, in pixels, of a picture whose size is not given.
const DefaultSide = 1024

const (
	// minSideForAxes is the least width and height that have room for axes.
	minSideForAxes = 120
	// maxAspect is the most slender window in which a set keeps its shape. Past it
	// the plot would be a sliver, so the window is taken to be stretched on purpose.
	maxAspect = 8
)

// Settle gives a view a window and a size if it has none, and returns a copy of the scene that
// states them. A picture stores that copy, so it does not depend on how a later release would choose.
func Settle(s *scene.Scene, subject Subject, view *scene.View) (*scene.Scene, error) {
	s = s.Clone()
	if view.Window == nil {
		view.Window = FitWindow(subject, *view)
		if err := s.Set("window", WindowText(view.Window)); err != nil {
			return nil, err
		}
	}
	if view.Width == 0 {
		view.Width, view.Height = chooseSize(subject, *view)
		return s, s.Set("size", fmt.Sprintf("%dx%d", view.Width, view.Height))
	}
	return s, nil
}

// chooseSize takes a square, and trims the side that a set does not fill.
func chooseSize(s Subject, view scene.View) (width, height int) {
	margins := 0.0
	if HasAxes(view) {
		margins = 88
	}
	plotSide := DefaultSide - margins
	switch aspect := Aspect(s, view); {
	case aspect > 1:
		return DefaultSide, int(plotSide/aspect + margins + 0.5)
	case aspect > 0:
		return int(plotSide*aspect + margins + 0.5), DefaultSide
	}
	return DefaultSide, DefaultSide
}

// HasAxes reports whether a picture has axes: it is not bare, and not too small for them.
func HasAxes(view scene.View) bool {
	return !view.Bare && (view.Width == 0 || min(view.Width, view.Height) >= minSideForAxes)
}

// Aspect is the width that the plot must have over its height. It is 0 if the plot may have any
// shape, as it may for the graph of a function. The view must have its window.
func Aspect(s Subject, view scene.View) float64 {
	if s.Stretches() || view.Stretch {
		return 0
	}
	w := view.Window
	aspect := toFloat(new(big.Rat).Quo(difference(w.X1, w.X0), difference(w.Y1, w.Y0)))
	if aspect > maxAspect || aspect < 1.0/maxAspect {
		return 0
	}
	return aspect
}

// Em is the height of the labels of a picture, in pixels.
func Em(size image.Point) int {
	longer := float64(max(size.X, size.Y))
	mean := float64(size.X+size.Y) / 2
	return max(10, int(math.Round(math.Sqrt(longer*mean)/60)))
}

// Tiles cuts a rectangle, row by row, into the fewest tiles that have no side over longest. They
// are equal to within a pixel.
func Tiles(r image.Rectangle, longest int) iter.Seq[image.Rectangle] {
	size := r.Size()
	columns := (size.X + longest - 1) / longest
	rows := (size.Y + longest - 1) / longest
	corner := func(column, row int) image.Point {
		return r.Min.Add(image.Pt(column*size.X/columns, row*size.Y/rows))
	}
	return func(yield func(image.Rectangle) bool) {
		for row := range rows {
			for column := range columns {
				if !yield(image.Rectangle{Min: corner(column, row), Max: corner(column+1, row+1)}) {
					return
				}
			}
		}
	}
}
