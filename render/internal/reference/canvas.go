package reference

import (
	"image"
	"math"
	"slices"
)

// A Mark is a point of the true set.
type Mark struct {
	Owner Owner // -1 for none
	X, Y  float32
}

// A Canvas has a mark in each cell that the set was found in, with the least owner.
type Canvas struct {
	Rect  image.Rectangle // in cells
	Marks []Mark          // by rows
	// grazed flags cells that are within a twentieth of a cell of a mark.
	grazed []bool
	// scale is the number of cells across a pixel.
	scale float64
}

func newCanvas(p *Picture, cells int) *Canvas {
	rect := image.Rectangle{Max: p.Size.Mul(cells)}.Inset(-p.Apron * cells)
	return &Canvas{
		Rect:   rect,
		Marks:  slices.Repeat([]Mark{{Owner: -1}}, rect.Dx()*rect.Dy()),
		grazed: make([]bool, rect.Dx()*rect.Dy()),
		scale:  float64(cells),
	}
}

// At returns the mark of a cell within Rect.
func (c *Canvas) At(x, y int) *Mark { return &c.Marks[c.index(x, y)] }

// Touched reports whether the set was found in a cell within Rect, or on its edge.
func (c *Canvas) Touched(x, y int) bool { return c.At(x, y).Owner >= 0 || c.grazed[c.index(x, y)] }

func (c *Canvas) index(x, y int) int { return (y-c.Rect.Min.Y)*c.Rect.Dx() + x - c.Rect.Min.X }

// cell returns the column or the row of a place in pixels. A place far off the canvas is brought
// nearer, so that the answer fits an int.
func (c *Canvas) cell(v float64) int { return int(math.Floor(max(-1e9, min(v*c.scale, 1e9)))) }

// cellsUnder returns the cells that a box reaches.
func (c *Canvas) cellsUnder(b box) image.Rectangle {
	return image.Rect(c.cell(b.left), c.cell(b.top), c.cell(b.right)+1, c.cell(b.bottom)+1).Intersect(c.Rect)
}

// mark records a point in pixels, unless its cell has one already.
func (c *Canvas) mark(x, y float64, owner Owner) {
	if math.IsNaN(x + y) {
		return
	}
	at := image.Pt(c.cell(x), c.cell(y))
	if at.In(c.Rect) && c.At(at.X, at.Y).Owner < 0 {
		*c.At(at.X, at.Y) = Mark{owner, float32(x), float32(y)}
	}
}

// marked reports whether all of some cells have marks.
func (c *Canvas) marked(cells image.Rectangle) bool {
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		for x := cells.Min.X; x < cells.Max.X; x++ {
			if c.At(x, y).Owner < 0 {
				return false
			}
		}
	}
	return true
}
