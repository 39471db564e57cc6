package engine

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

const (
	defaultSide = 1024
	// maxAspect is the most slender window in which a set keeps its shape. Past it
	// the plot would be a sliver, so the window is taken to be stretched on purpose.
	maxAspect = 8
)

// layOut chooses what the scene leaves open, and makes the blank picture. The
// window and size go into the stored scene, so that it does not depend on how a
// later release would choose them.
func (d *Drawing) layOut(s *scene.Scene) error {
	s = s.Clone()
	if d.View.Window == nil {
		d.View.Window = FitWindow(d.System, d.View)
		if err := s.Set("window", WindowText(d.View.Window)); err != nil {
			return err
		}
	}
	if d.View.Width == 0 {
		d.chooseSize()
		if err := s.Set("size", fmt.Sprintf("%dx%d", d.View.Width, d.View.Height)); err != nil {
			return err
		}
	}
	if err := d.place(1); err != nil {
		return err
	}
	d.Scene, d.Image = s.TOML(), image.NewRGBA(image.Rect(0, 0, d.View.Width, d.View.Height))
	d.Sheet.Image, d.Sheet.Values = d.Image, make([]float32, d.Sheet.Size.X*d.Sheet.Size.Y)
	if d.frame != nil {
		d.Sheet.Image = d.Image.SubImage(d.frame.Plot).(*image.RGBA)
	}
	return nil
}

// place finds the frame and the size of the plot.
func (d *Drawing) place(shrink int) (err error) {
	d.View.LineWidth, d.Sheet.Size = LineWidth(d.View), image.Pt(d.View.Width, d.View.Height)
	if d.frame, err = Frame(d.System.Knots() != nil, d.View); d.frame != nil {
		d.Sheet.Size = d.frame.Plot.Size()
	}
	d.Sheet.Size = d.Sheet.Size.Add(image.Pt(shrink-1, shrink-1)).Div(shrink)
	for y := 0; d.View.Color == scene.ByValue && y < d.Sheet.Size.Y; y++ {
		d.Sheet.RowColours = append(d.Sheet.RowColours, paint.OfValue(1-(float64(y)+0.5)/float64(d.Sheet.Size.Y)))
	}
	return err
}

// LineWidth is the view's, or else the default for its size.
func LineWidth(v scene.View) float64 {
	return cmp.Or(v.LineWidth, max(1, 1.25*math.Sqrt(float64(max(v.Width, v.Height))/defaultSide)))
}

// Frame lays out the axes of a view that has its window and size. It is nil if
// there are none.
func Frame(graph bool, v scene.View) (*axes.Frame, error) {
	if !hasAxes(v) {
		return nil, nil //nolint:nilnil // A bare picture is no error.
	}
	size := image.Pt(v.Width, v.Height)
	return axes.Layout(size, Edges(v.Window), aspect(graph || v.Stretch, v.Window), axes.Em(size))
}

func hasAxes(v scene.View) bool {
	return !v.Bare && (v.Width == 0 || min(v.Width, v.Height) >= axes.MinSide)
}

// aspect is the width of the plot over its height, or 0 if it is free, as it is
// for the graph of a function.
func aspect(free bool, w *scene.Window) float64 {
	aspect, _ := new(big.Rat).Quo(new(big.Rat).Sub(w.X1, w.X0), new(big.Rat).Sub(w.Y1, w.Y0)).Float64()
	if free || aspect > maxAspect || aspect < 1.0/maxAspect {
		return 0
	}
	return aspect
}

// chooseSize takes a square, and trims the side that a set does not fill.
func (d *Drawing) chooseSize() {
	const margins = 88
	d.View.Width, d.View.Height = defaultSide, defaultSide
	extra := 0.0
	if hasAxes(d.View) {
		extra = margins
	}
	switch aspect := aspect(d.System.Knots() != nil || d.View.Stretch, d.View.Window); {
	case aspect > 1:
		d.View.Height = int((defaultSide-extra)/aspect + extra + 0.5)
	case aspect > 0:
		d.View.Width = int((defaultSide-extra)*aspect + extra + 0.5)
	}
}
