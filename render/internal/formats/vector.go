package formats

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"

	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/scene"
)

// defaultDPI gives a page its size, as CSS does.
const defaultDPI = 96

// A Page is a vector format. Its unit is the pixel, from the top left corner.
type Page interface {
	axes.Canvas
	// clipped keeps what draw draws within a box.
	clipped(box image.Rectangle, draw func())
	polyline(vertices [][2]float64, width float64, colour uint32)
	disc(x, y, radius float64, colour uint32)
	picture(box image.Rectangle, png []byte)
	// Bytes ends the page.
	Bytes() ([]byte, error)
}

func dpiOf(d *engine.Drawing) float64 { return cmp.Or(d.View.Figure.DPI, defaultDPI) }

// DrawPage draws a planned picture. The curves of a function are paths, and anything
// else is an image of the plot.
func DrawPage(ctx context.Context, page Page, d *engine.Drawing) (err error) {
	if paper := d.View.Figure.Background; paper.A != 0 {
		page.Fill(d.Bounds(), paint.Pack(paper))
	}
	var paths []plan.Path
	var colours []uint32
	for layer := len(d.Subject) - 1; layer >= 0 && d.Pen != nil && d.View.Color != scene.ByValue; layer-- {
		request := d.Request(layer)
		request.Size = d.Plot.Size()
		more, err := plan.Paths(ctx, request)
		if err != nil {
			return err
		}
		if paths = append(paths, more...); more == nil {
			paths = nil
			break
		}
		for _, path := range more {
			colours = append(colours, d.Colour(layer, path.Copy.Branch.Word(), path.Copy.Map))
		}
	}
	if paths == nil {
		if err := embed(ctx, page, d); err != nil {
			return err
		}
	}
	left, top := float64(d.Plot.Min.X), float64(d.Plot.Min.Y)
	page.clipped(d.Plot, func() {
		for k, path := range paths {
			for i, v := range path.Vertices {
				path.Vertices[i] = [2]float64{v[0] + left, v[1] + top}
			}
			page.polyline(path.Vertices, d.View.LineWidth, colours[k])
		}
		for _, dot := range d.Dots() {
			page.disc(dot.X+left, dot.Y+top, dot.Radius, d.Palette.Plain)
		}
	})
	if d.Frame != nil {
		d.Frame.Draw(page, d.Key())
	}
	return nil
}

func embed(ctx context.Context, page Page, d *engine.Drawing) error {
	// The page has its own axes and dots, and PDF's images have 8 bits here.
	frame := d.Frame
	d.Frame, d.View.Figure.Bits = nil, 8
	err := d.Render(ctx, d.Plot)
	if d.Frame = frame; err != nil {
		return err
	}
	d.DrawBox()
	var file bytes.Buffer
	header := &pngfile.Header{Width: d.Plot.Dx(), Height: d.Plot.Dy(), Bits: 8, Alpha: d.Picture.Paper.A == 0}
	out := pngfile.NewWriter(&file, header)
	err = errors.Join(out.Add(header.Deflate(d.Picture.Pix, d.Picture.Stride, header.Height)), out.Close())
	page.picture(d.Plot, file.Bytes())
	return err
}
