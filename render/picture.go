package render

import (
	"context"
	"image"
	"io"
	"slices"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/write"
)

// A Picture is a drawn scene, held in memory.
type Picture engine.Picture

func (p *Picture) drawing() *engine.Drawing { return (*engine.Picture)(p).Drawing() }

// Image returns the picture's pixels, axes included.
func (p *Picture) Image() image.Image { return p.drawing().Picture.Image() }

// Plot is the part of Image that the window fills. It is all of a bare picture.
func (p *Picture) Plot() image.Rectangle { return p.drawing().Plot }

// Value returns the mass (density) or the coverage (ink) of a pixel, counted from
// the top left corner of Plot. It is 0 outside.
func (p *Picture) Value(x, y int) float64 {
	d := p.drawing()
	if !image.Pt(x, y).In(image.Rectangle{Max: d.Plot.Size()}) {
		return 0
	}
	return float64(d.Sheet.Values[y*d.Plot.Dx()+x]) * d.Unit
}

// Save writes the picture in a raster format, such as .png, .npy or .exr, by path's extension.
// The file appears whole or not at all.
func (p *Picture) Save(path string) error {
	format, err := formatFor(path, write.Of[write.RasterWriter]())
	if err != nil {
		return err
	}
	writer := format.Writer.(write.RasterWriter)
	return writer(context.Background(), &write.Output{Path: path}, rasterOf(p.drawing(), format.Needs))
}

// WritePNG writes the picture with its scene, which scene.Load reads back.
func (p *Picture) WritePNG(w io.Writer) error { return rasterOf(p.drawing(), write.Pixels).WritePNG(w) }

// WriteNPY writes each Value of the plot as a NumPy array of float64, row 0 on top.
func (p *Picture) WriteNPY(w io.Writer) error { return rasterOf(p.drawing(), write.Values).WriteNPY(w) }

// A Report says how a picture or a film was made.
type Report struct {
	Backend, Device string
	Width, Height   int
	// Frames is 0 for a picture.
	Frames int
	// Points counts the points of the chaos game and the marks of straight strokes, as
	// planned; for ink whose number was not given, those that this run played. For
	// density, Plotted is how many were found in the tiles that this run drew.
	Points, Plotted uint64
	// Pieces counts those that this run played, strokes included, and Draws its draw calls
	// and dispatches.
	Pieces, Draws int
	Warnings      []string
	// The time spent planning; then waiting for the back end to open; playing; turning
	// counts or marks into colour; and writing. GPUTime is the part of PointsTime that
	// GL's timer queries measured.
	PlanTime, OpenTime, PointsTime, ToneTime, FileTime, GPUTime time.Duration
}

// Report says how the picture was made.
func (p *Picture) Report() (r Report) {
	r.add(p.drawing())
	return r
}

// add counts a drawing into the report.
func (r *Report) add(d *engine.Drawing) {
	r.Backend, r.Device = d.BackendName, d.DeviceName
	r.Width, r.Height = d.View.Width, d.View.Height
	points := d.Points
	if d.Pen != nil && d.View.Points == 0 && d.Plan != nil {
		points = d.Played
	}
	r.Points += points
	r.Plotted += d.Plotted
	r.Pieces += d.Pieces
	r.Draws += d.Draws
	r.warn(d.Warnings...)
	r.PlanTime += d.Times.Plan
	r.OpenTime += d.Times.Open
	r.PointsTime += d.Times.Points
	r.ToneTime += d.Times.Tone
	r.GPUTime += d.Times.Device
}

// warn adds the warnings that the report does not have yet.
func (r *Report) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(r.Warnings, warning) {
			r.Warnings = append(r.Warnings, warning)
		}
	}
}

// finish counts as writing the time that is not otherwise accounted for.
func (r *Report) finish(began time.Time) {
	r.FileTime = time.Since(began) - r.PlanTime - r.OpenTime - r.PointsTime - r.ToneTime
}
