package render

import (
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/formats"
	"github.com/frondlab/frond/render/internal/wholefile"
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

// Save writes the picture as .png, .npy or .exr, by path's extension. The file appears
// whole or not at all.
func (p *Picture) Save(path string) error {
	if err := checkPath(path, rasterFormats); err != nil {
		return err
	}
	if extension(path) == ".npy" {
		return cannotWrite(path, wholefile.Write(path, p.WriteNPY))
	}
	layout, bands := p.encode(extension(path))
	return writeRaster(path, layout, bands)
}

// WritePNG writes the picture with its scene, which scene.Load reads back.
func (p *Picture) WritePNG(w io.Writer) error {
	layout, bands := p.encode(".png")
	return layout.WritePNG(w, bands)
}

// WriteNPY writes each Value of the plot as a NumPy array of float64, row 0 on top.
func (p *Picture) WriteNPY(w io.Writer) error {
	d := p.drawing()
	return formats.LayoutOf(d, false, true).WriteHeldNPY(w, d.Sheet.Values)
}

func (p *Picture) encode(format string) (*formats.Layout, formats.Bands) {
	d := p.drawing()
	layout := formats.LayoutOf(d, true, format != ".png")
	layout.Width, layout.Height = d.Picture.Rect.Dx(), d.Picture.Rect.Dy()
	return layout, func(yield func(formats.Band, error) bool) { yield(layout.Encode(d), nil) }
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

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

func (r *Report) add(d *engine.Drawing) {
	r.Backend, r.Device, r.Width, r.Height = d.BackendName, d.Device, d.View.Width, d.View.Height
	points := d.Points
	if d.Pen != nil && d.View.Points == 0 && d.Plan != nil {
		points = d.Played
	}
	r.Points += points
	r.Plotted += d.Plotted
	r.Pieces += d.Pieces
	r.Draws += d.Draws
	for _, warning := range d.Warnings {
		if !slices.Contains(r.Warnings, warning) {
			r.Warnings = append(r.Warnings, warning)
		}
	}
	t := d.Times
	r.PlanTime, r.OpenTime, r.PointsTime = r.PlanTime+t.Plan, r.OpenTime+t.Open, r.PointsTime+t.Points
	r.ToneTime, r.GPUTime = r.ToneTime+t.Tone, r.GPUTime+t.Device
}

// finish counts as writing the time that is not otherwise accounted for.
func (r *Report) finish(began time.Time) {
	r.FileTime = time.Since(began) - r.PlanTime - r.OpenTime - r.PointsTime - r.ToneTime
}
