//go:build cgo

package gl

import (
	"image"
	"slices"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// mark notes which cells some pieces of ink can change.
func (d *driver) mark(pieces []device.Piece) {
	var nodes image.Rectangle
	for i := range pieces {
		nodes = nodes.Union(pieces[i].Box())
	}
	bounds := d.canvas.Bounds()
	if nodes.Overlaps(bounds) {
		d.marked = d.marked.Union(coarsen(nodes.Intersect(bounds).Sub(bounds.Min), device.NodesPerCell))
	}
}

// coarsen returns the squares of a side that a box touches. The box has no negative coordinate.
func coarsen(box image.Rectangle, side int) image.Rectangle {
	return image.Rectangle{box.Min.Div(side), box.Max.Add(image.Pt(side-1, side-1)).Div(side)}
}

// Ceilings implements device.Device. It works out only the blocks that may have changed.
func (d *driver) Ceilings() ([]uint32, error) {
	err := d.do("finding the ceilings", func() error {
		if d.marked.Empty() {
			return nil
		}
		if _, err := d.reader(ceilingsStage); err != nil {
			return err
		}
		blocks := d.canvas.Blocks()
		if err := d.ceilings.resize(pictureUnit, gl.R32UI, blocks); err != nil {
			return err
		}
		setViewport(coarsen(d.marked, device.Block))
		drawQuad()
		d.result.Draws++
		d.marked = image.Rectangle{}
		d.ceilingWords = resized(d.ceilingWords, blocks.X*blocks.Y)
		readSurface(&d.ceilings, image.Rectangle{Max: blocks}, d.ceilingWords)
		return nil
	})
	return d.ceilingWords, err
}

// resized returns a slice of a length and of any content, in the same memory if that is enough.
func resized[T any](values []T, length int) []T { return slices.Grow(values[:0], length)[:length] }
