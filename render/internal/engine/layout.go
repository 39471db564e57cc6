package engine

import (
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
	size := image.Pt(d.View.Width, d.View.Height)
	if d.View.LineWidth == 0 {
		d.View.LineWidth = max(1, 1.25*math.Sqrt(float64(max(size.X, size.Y))/defaultSide))
	}
	d.Scene, d.Image = s.TOML(), image.NewRGBA(image.Rectangle{Max: size})
	plot := d.Image.Rect
	if hasAxes(d.View) {
		var err error
		if d.frame, err = axes.Layout(size, d.Window(), d.aspect(), axes.Em(size)); err != nil {
			return err
		}
		plot = d.frame.Plot
	}
	d.Sheet = paint.Sheet{Size: plot.Size(), Image: d.Image.SubImage(plot).(*image.RGBA), Values: make([]float32, plot.Dx()*plot.Dy())}
	for y := 0; d.View.Color == scene.ByValue && y < plot.Dy(); y++ {
		d.Sheet.RowColours = append(d.Sheet.RowColours, paint.OfValue(1-(float64(y)+0.5)/float64(plot.Dy())))
	}
	return nil
}

func hasAxes(v scene.View) bool {
	return !v.Bare && (v.Width == 0 || min(v.Width, v.Height) >= axes.MinSide)
}

// aspect is the width of the plot over its height, or 0 if it is free, as it is
// for the graph of a function.
func (d *Drawing) aspect() float64 {
	w := d.View.Window
	aspect, _ := new(big.Rat).Quo(new(big.Rat).Sub(w.X1, w.X0), new(big.Rat).Sub(w.Y1, w.Y0)).Float64()
	if d.System.Knots() != nil || aspect > maxAspect || aspect < 1.0/maxAspect {
		return 0
	}
	return aspect
}

// chooseSize takes a square, and trims the side that a set does not fill.
func (d *Drawing) chooseSize() {
	const margins = 76
	d.View.Width, d.View.Height = defaultSide, defaultSide
	extra := 0.0
	if hasAxes(d.View) {
		extra = margins
	}
	switch aspect := d.aspect(); {
	case aspect > 1:
		d.View.Height = int((defaultSide-extra)/aspect + extra + 0.5)
	case aspect > 0:
		d.View.Width = int((defaultSide-extra)*aspect + extra + 0.5)
	}
}
