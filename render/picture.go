package render

import (
	"image"
	"slices"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
)

// A Picture is a drawn scene.
type Picture engine.Picture

func (p *Picture) drawing() *engine.Drawing { return (*engine.Picture)(p).Drawing() }

// Image returns the picture's pixels, axes included.
func (p *Picture) Image() image.Image { return p.drawing().Image }

// Plot is the part of Image that the window fills. It is all of a bare picture.
func (p *Picture) Plot() image.Rectangle { return p.drawing().Sheet.Image.Rect }

// Value returns the mass (density) or the coverage (ink) of a pixel, counted from
// the top left corner of Plot. It is 0 outside.
func (p *Picture) Value(x, y int) float64 {
	d := p.drawing()
	if !image.Pt(x, y).In(image.Rectangle{Max: d.Sheet.Size}) {
		return 0
	}
	return float64(d.Sheet.Values[y*d.Sheet.Size.X+x]) * d.Unit
}

// A Report says how a picture was made.
type Report struct {
	Backend, Device string
	// Points counts the points of the chaos game and the marks of straight strokes.
	// For density, Plotted is how many the picture holds; the rest fell outside.
	Points, Plotted uint64
	// Pieces counts the parts that were played or drawn as strokes.
	Pieces   int
	Warnings []string
	// The time spent planning; then waiting for the back end to open; playing; and
	// turning counts or marks into colour. GPUTime is the part of PointsTime that
	// GL's timer queries measured.
	PlanTime, OpenTime, PointsTime, ToneTime, GPUTime time.Duration
}

// Report says how the picture was made.
func (p *Picture) Report() Report {
	d := p.drawing()
	r := Report{
		Backend: d.BackendName, Device: d.Device, Points: d.Points, Plotted: d.Plotted, Warnings: slices.Clone(d.Warnings),
		PlanTime: d.Times.Plan, OpenTime: d.Times.Open, PointsTime: d.Times.Points, ToneTime: d.Times.Tone, GPUTime: d.Times.Device,
	}
	if d.Plan != nil {
		r.Pieces = len(d.Plan.Pieces) + len(d.Plan.Strokes)
	}
	return r
}
