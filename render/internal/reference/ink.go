package reference

import (
	"cmp"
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
}

// At returns the mark of a cell within Rect.
func (c *Canvas) At(x, y int) *Mark { return &c.Marks[(y-c.Rect.Min.Y)*c.Rect.Dx()+x-c.Rect.Min.X] }

type inker struct {
	*Reference
	*Canvas
	scale  float64
	anchor matrix
	owner  Owner
}

// Ink finds the set on a grid of so many cells a pixel. Every mark is a point of
// the set, and every point of the set is within half a cell of a marked cell.
func (r *Reference) Ink(cells int) (*Canvas, error) {
	c := &Canvas{Rect: image.Rectangle{Max: r.Size.Mul(cells)}.Inset(-r.Apron * cells)}
	c.Marks = slices.Repeat([]Mark{{Owner: -1}}, c.Rect.Dx()*c.Rect.Dy())
	k := inker{Reference: r, Canvas: c, scale: float64(cells), anchor: r.anchor.rounded()}
	parts := slices.SortedStableFunc(slices.Values(r.parts), func(a, b part) int { return cmp.Compare(r.owner(&a), r.owner(&b)) })
	for i := range parts {
		k.owner = r.owner(&parts[i])
		switch {
		case !r.sure:
			r.play(&parts[i], 32*r.Size.X*r.Size.Y/len(parts)+1, k.mark)
		case i == 0 || k.owner != r.owner(&parts[i-1]) || parts[i].m != parts[i-1].m:
			k.subdivide(&parts[i].m)
		}
	}
	return c, r.err()
}

func (k *inker) mark(x, y float64) {
	if k.outside(x, x, y, y) || math.IsNaN(x+y) {
		return
	}
	if m := k.At(int(math.Floor(x*k.scale)), int(math.Floor(y*k.scale))); m.Owner < 0 {
		*m = Mark{k.owner, float32(x), float32(y)}
	}
}

func (k *inker) subdivide(m *matrix) {
	left, right, top, bottom := m.bounds()
	if k.spent(1) || k.outside(left, right, top, bottom) {
		return
	}
	k.mark(m.apply(k.anchor.e, k.anchor.f))
	if max(right-left, bottom-top)*k.scale < 0.35 || k.full(left, right, top, bottom) {
		return
	}
	for n := range k.rounded {
		part := m.after(&k.rounded[n])
		k.subdivide(&part)
	}
}

// full reports whether every cell of a box is marked already.
func (k *inker) full(left, right, top, bottom float64) bool {
	cell := func(v float64) int { return int(math.Floor(v * k.scale)) }
	box := image.Rect(cell(left), cell(top), cell(right)+1, cell(bottom)+1).Intersect(k.Rect)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			if k.At(x, y).Owner < 0 {
				return false
			}
		}
	}
	return true
}
