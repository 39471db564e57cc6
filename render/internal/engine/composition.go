package engine

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// A Composition is what a picture shows, where, and in which colours. It does not depend on the
// plan or the back end.
type Composition struct {
	Subject frame.Subject
	// View has its window, size and line width.
	View scene.View
	// Scene is the text of a scene that repeats the picture.
	Scene []byte
	// Axes is nil for a bare picture. Plot is the part of the picture that the window fills.
	Axes    *axes.Axes
	Plot    image.Rectangle
	Palette *paint.Palette

	camera *frame.Camera
	shades []uint32 // made when first needed
}

// compose fills in the Composition, with a plot that is shrink times smaller than the scene asks.
func (d *Drawing) compose(shrink int) error {
	subject, view, err := frame.Open(d.source)
	if err != nil {
		return err
	}
	settled, err := frame.Settle(d.source, subject, &view)
	if err != nil {
		return err
	}
	view.LineWidth = LineWidth(view)
	if err := checkMargins(view); err != nil {
		return d.source.Blame("margins", err)
	}
	d.Composition = Composition{Subject: subject, View: view, Scene: settled.TOML(), camera: frame.NewCamera(subject, view)}
	if err := d.placePlot(shrink); err != nil {
		return err
	}
	d.choosePalette()
	d.Sheet.RowColours = d.rowColours()
	d.Unit = 1
	d.Warnings = d.source.Warnings()
	return nil
}

func checkMargins(v scene.View) error {
	m := v.Figure.Margins
	if frame.HasAxes(v) && (m[0]+m[1] >= v.Width || m[2]+m[3] >= v.Height) {
		return fmt.Errorf("they leave no room in a picture of %dx%d", v.Width, v.Height)
	}
	return nil
}

func (c *Composition) placePlot(shrink int) (err error) {
	c.Axes, err = LayOutAxes(c.Subject, c.View)
	if err != nil {
		return err
	}
	c.Plot = c.Bounds()
	if c.Axes != nil {
		c.Plot = c.Axes.Plot
	}
	roundUp := image.Pt(shrink-1, shrink-1)
	c.Plot.Max = c.Plot.Min.Add(c.Plot.Size().Add(roundUp).Div(shrink))
	return nil
}

// Window is what the picture shows, as x0, x1, y0, y1.
func (c *Composition) Window() [4]*big.Rat { return frame.Edges(c.View.Window) }

// Bounds is the whole picture.
func (c *Composition) Bounds() image.Rectangle { return image.Rect(0, 0, c.View.Width, c.View.Height) }

// fine is the plot at the size that is played, which supersampling makes larger.
func (c *Composition) fine() image.Rectangle {
	return image.Rectangle{Max: c.Plot.Size().Mul(c.View.Figure.Supersample)}
}

// Dots marks the data points, unless the picture is bare.
func (c *Composition) Dots() []axes.Dot {
	if c.Axes == nil {
		return nil
	}
	return Dots(c.Subject, c.View, c.Plot.Size())
}

// Dots marks the data points of a function on a plot of this size.
func Dots(s frame.Subject, view scene.View, plot image.Point) []axes.Dot {
	radius := max(0.19*float64(emOf(view)), 1.2*LineWidth(view))
	return axes.Dots(plot, frame.Edges(view.Window), s.DataPoints(), radius)
}

func emOf(v scene.View) int { return frame.Em(image.Pt(v.Width, v.Height)) }

// LineWidth is the view's, or else the default for its size.
func LineWidth(v scene.View) float64 {
	if v.LineWidth != 0 {
		return v.LineWidth
	}
	enlargement := float64(max(v.Width, v.Height)) / frame.DefaultSide
	return max(1, min(1.25*math.Sqrt(enlargement), paint.WideLine))
}

// LayOutAxes lays out the axes of a view that has its window and size. They are nil if the
// picture has none.
func LayOutAxes(s frame.Subject, v scene.View) (*axes.Axes, error) {
	if !frame.HasAxes(v) {
		return nil, nil //nolint:nilnil // A bare picture is no error.
	}
	spec := axes.Spec{
		Size:    image.Pt(v.Width, v.Height),
		Window:  frame.Edges(v.Window),
		Em:      emOf(v),
		Aspect:  frame.Aspect(s, v),
		Title:   v.Figure.Title,
		Legend:  v.Figure.Legend,
		Bar:     v.Figure.Colorbar,
		Margins: v.Figure.Margins,
		Plain:   s.Space(),
		Dates:   v.Dates && v.Axes[0] == 1,
	}
	// In space the axis box has the labels.
	if !s.Space() {
		spec.XLabel, spec.YLabel = v.Figure.XLabel, v.Figure.YLabel
	}
	for _, word := range s[0].Rows {
		spec.Rows = append(spec.Rows, cmp.Or(word.Text(s[0].Letters), "I"))
	}
	return axes.Layout(spec)
}
