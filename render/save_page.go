package render

import (
	"bytes"
	"context"
	"errors"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/scene"
)

// savePage draws a planned picture into a vector format. The curves of a function are paths, and
// anything else is an image of the plot.
func savePage(ctx context.Context, d *engine.Drawing, out *write.Output, writer write.PageWriter) error {
	paths, err := pathsOf(ctx, d)
	if err != nil {
		return err
	}
	var png []byte
	if paths == nil {
		png, err = plotAsPNG(ctx, d)
		if err != nil {
			return err
		}
	}
	page := &write.Page{
		Size:       d.Bounds().Size(),
		DPI:        d.View.Figure.DPI,
		Scene:      d.Scene,
		Background: d.View.Figure.Background,
		Plot:       d.Plot,
		Paths:      paths,
		LineWidth:  d.View.LineWidth,
		PNG:        png,
		Dots:       d.Dots(),
		DotColour:  d.Palette.Plain,
		Axes:       d.Axes,
	}
	if d.Axes != nil {
		page.Key = d.Key()
	}
	return writer(ctx, out, page)
}

// pathsOf returns the curves of every layer, the lowest first, or nil if some layer cannot be
// drawn as paths of one colour each.
func pathsOf(ctx context.Context, d *engine.Drawing) ([]write.Path, error) {
	if d.Pen == nil || d.View.Color == scene.ByValue {
		return nil, nil
	}
	var paths []write.Path
	for layer := len(d.Subject) - 1; layer >= 0; layer-- {
		request := d.Request(layer)
		request.Size = d.Plot.Size()
		curves, err := plan.Paths(ctx, request)
		if err != nil || curves == nil {
			return nil, err
		}
		for _, curve := range curves {
			colour := d.Colour(layer, curve.Copy.Branch.Word(), curve.Copy.Map)
			paths = append(paths, write.Path{Vertices: curve.Vertices, Colour: colour})
		}
	}
	return paths, nil
}

// plotAsPNG draws the plot without the axes and dots, which a page has as vectors.
func plotAsPNG(ctx context.Context, d *engine.Drawing) ([]byte, error) {
	// The PDF library takes no deeper images.
	d.View.Figure.Bits = 8
	if err := d.RenderPlot(ctx); err != nil {
		return nil, err
	}
	header := &pngfile.Header{Width: d.Plot.Dx(), Height: d.Plot.Dy(), Bits: 8, Alpha: d.Picture.Paper.A == 0}
	rows := header.Deflate(d.Picture.Pix, d.Picture.Stride, header.Height)
	var file bytes.Buffer
	png := pngfile.NewWriter(&file, header)
	err := errors.Join(png.Add(rows), png.Close())
	return file.Bytes(), err
}
