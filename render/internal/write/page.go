package write

import (
	"cmp"
	"image"
	"image/color"

	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/paint/axes"
)

// defaultDPI gives a page its size, as CSS does.
const defaultDPI = 96

// A Page is a picture for a vector format. Its unit is the pixel, from the top left corner.
type Page struct {
	Size image.Point
	// DPI is 0 if it was not given.
	DPI float64
	// Scene is the TOML that repeats the picture.
	Scene      []byte
	Background color.RGBA
	// Plot is the part of the page that the window fills. It shows Paths, or else PNG.
	Plot      image.Rectangle
	Paths     []Path
	LineWidth float64
	PNG       []byte
	// Dots mark data points, from the corner of the plot.
	Dots      []axes.Dot
	DotColour uint32
	// Axes is nil for a bare picture.
	Axes *axes.Axes
	Key  axes.Key
}

// A Path is a broken line, from the corner of the plot.
type Path struct {
	Vertices [][2]float64
	Colour   uint32
}

// A pageCanvas draws in one vector format.
type pageCanvas interface {
	axes.Canvas
	// clipped keeps what draw draws within a box.
	clipped(box image.Rectangle, draw func())
	polyline(vertices [][2]float64, width float64, colour uint32)
	disc(x, y, radius float64, colour uint32)
	picture(box image.Rectangle, png []byte)
}

func (p *Page) dpi() float64 { return cmp.Or(p.DPI, defaultDPI) }

// draw draws the page from the back to the front.
func (p *Page) draw(canvas pageCanvas) {
	if p.Background.A != 0 {
		canvas.Fill(image.Rectangle{Max: p.Size}, paint.Pack(p.Background))
	}
	if p.PNG != nil {
		canvas.picture(p.Plot, p.PNG)
	}
	left, top := float64(p.Plot.Min.X), float64(p.Plot.Min.Y)
	canvas.clipped(p.Plot, func() {
		var moved [][2]float64
		for _, path := range p.Paths {
			moved = moved[:0]
			for _, v := range path.Vertices {
				moved = append(moved, [2]float64{v[0] + left, v[1] + top})
			}
			canvas.polyline(moved, p.LineWidth, path.Colour)
		}
		for _, dot := range p.Dots {
			canvas.disc(dot.X+left, dot.Y+top, dot.Radius, p.DotColour)
		}
	})
	if p.Axes != nil {
		p.Axes.Draw(canvas, p.Key)
	}
}
