package engine

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// layOut finds the frame and the plot, which may be at a fraction of its size.
func (d *Drawing) layOut(shrink int) (err error) {
	v := &d.View
	v.LineWidth, d.Plot = LineWidth(*v), image.Rect(0, 0, v.Width, v.Height)
	if m := v.Figure.Margins; frame.HasAxes(*v) && (m[0]+m[1] >= v.Width || m[2]+m[3] >= v.Height) {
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
	return cmp.Or(v.LineWidth, max(1, min(1.25*math.Sqrt(float64(max(v.Width, v.Height))/frame.DefaultSide), paint.WideLine)))
}

// Frame lays out the axes of a view that has its window and size. It is nil if
// there are none.
func Frame(s frame.Subject, v scene.View) (*axes.Frame, error) {
	if !frame.HasAxes(v) {
		return nil, nil //nolint:nilnil // A bare picture is no error.
	}
	f := v.Figure
	spec := axes.Spec{
		Size: image.Pt(v.Width, v.Height), Em: frame.Em(image.Pt(v.Width, v.Height)), Window: frame.Edges(v.Window), Aspect: frame.Aspect(s, v),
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
