package engine

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

const (
	defaultSide = 1024
	// maxAspect is the most slender window in which a set keeps its shape. Past it
	// the plot would be a sliver, so the window is taken to be stretched on purpose.
	maxAspect = 8
)

// Settle returns the scene with a window and a size, chosen if it had none. The stored
// scene has them, so that it does not depend on how a later release would choose.
func Settle(s *scene.Scene, subject Subject, view *scene.View) (*scene.Scene, error) {
	s = s.Clone()
	if view.Window == nil {
		view.Window = FitWindow(subject, *view)
		if err := s.Set("window", WindowText(view.Window)); err != nil {
			return nil, err
		}
	}
	if view.Width == 0 {
		chooseSize(subject, view)
		return s, s.Set("size", fmt.Sprintf("%dx%d", view.Width, view.Height))
	}
	return s, nil
}

// layOut finds the frame and the plot, which may be at a fraction of its size.
func (d *Drawing) layOut(shrink int) (err error) {
	v := &d.View
	v.LineWidth, d.Plot = LineWidth(*v), image.Rect(0, 0, v.Width, v.Height)
	if m := v.Figure.Margins; hasAxes(*v) && (m[0]+m[1] >= v.Width || m[2]+m[3] >= v.Height) {
		return &plan.Refusal{Key: "margins", Reason: fmt.Sprintf("they leave no room in a picture of %dx%d", v.Width, v.Height)}
	}
	if d.Frame, err = Frame(d.Subject, *v); d.Frame != nil {
		d.Plot = d.Frame.Plot
	}
	d.Plot.Max = d.Plot.Min.Add(d.Plot.Size().Add(image.Pt(shrink-1, shrink-1)).Div(shrink))
	d.Palette = paint.NewPalette(v.Figure.Palette, v.Figure.Background)
	if v.Figure.Palette == "default" && d.Valued() {
		d.Palette.WithScale(d.Subject[0].Gradient)
	}
	for y, rows := 0, d.fine().Dy(); v.Color == scene.ByValue && !d.Valued() && y < rows; y++ {
		d.Sheet.RowColours = append(d.Sheet.RowColours, d.Palette.OfValue(1-(float64(y)+0.5)/float64(rows)))
	}
	return err
}

// fine is the plot at the size that is played, before any filtering.
func (d *Drawing) fine() image.Rectangle {
	return image.Rectangle{Max: d.Plot.Size().Mul(d.View.Figure.Supersample)}
}

// LineWidth is the view's, or else the default for its size.
func LineWidth(v scene.View) float64 {
	return cmp.Or(v.LineWidth, max(1, min(1.25*math.Sqrt(float64(max(v.Width, v.Height))/defaultSide), paint.WideLine)))
}

// Frame lays out the axes of a view that has its window and size. It is nil if
// there are none.
func Frame(s Subject, v scene.View) (*axes.Frame, error) {
	if !hasAxes(v) {
		return nil, nil //nolint:nilnil // A bare picture is no error.
	}
	f := v.Figure
	spec := axes.Spec{
		Size: image.Pt(v.Width, v.Height), Window: Edges(v.Window), Aspect: aspect(s.Stretches() || v.Stretch, v.Window),
		Title: f.Title, Legend: f.Legend, Bar: f.Colorbar, Margins: f.Margins, Plain: s.Space(), Dates: v.Dates && v.Axes[0] == 1,
	}
	if !spec.Plain {
		spec.XLabel, spec.YLabel = f.XLabel, f.YLabel
	}
	for _, word := range s[0].Rows {
		spec.Rows = append(spec.Rows, cmp.Or(word.Text(s[0].Letters), "I"))
	}
	return axes.Layout(spec)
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
func chooseSize(s Subject, view *scene.View) {
	const margins = 88
	view.Width, view.Height = defaultSide, defaultSide
	extra := 0.0
	if hasAxes(*view) {
		extra = margins
	}
	switch aspect := aspect(s.Stretches() || view.Stretch, view.Window); {
	case aspect > 1:
		view.Height = int((defaultSide-extra)/aspect + extra + 0.5)
	case aspect > 0:
		view.Width = int((defaultSide-extra)*aspect + extra + 0.5)
	}
}
