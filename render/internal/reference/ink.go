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
	// grazed flags cells that are within a twentieth of a cell of a mark.
	grazed []bool
}

func newCanvas(s Subject, cells int) *Canvas {
	rect := image.Rectangle{Max: s.Size.Mul(cells)}.Inset(-s.Apron * cells)
	return &Canvas{rect, slices.Repeat([]Mark{{Owner: -1}}, rect.Dx()*rect.Dy()), make([]bool, rect.Dx()*rect.Dy())}
}

// At returns the mark of a cell within Rect.
func (c *Canvas) At(x, y int) *Mark { return &c.Marks[c.index(x, y)] }

// Touched reports whether the set was found in a cell within Rect, or on its edge.
func (c *Canvas) Touched(x, y int) bool { return c.At(x, y).Owner >= 0 || c.grazed[c.index(x, y)] }

func (c *Canvas) index(x, y int) int { return (y-c.Rect.Min.Y)*c.Rect.Dx() + x - c.Rect.Min.X }

type inker struct {
	*Reference
	*Canvas
	scale  float64
	anchor matrix
	owner  Owner
	// hull and margin bound the attractor more tightly than the square does.
	hull   [][2]float64
	margin float64
	spans  [][2]float64
}

// tightLevel is the level of subdivision from which parts are bounded by their
// hulls. That costs more, but without it overlapping or slowly shrinking parts
// would multiply along the set's edge.
const tightLevel = 14

// Ink finds the set on a grid of so many cells a pixel. Every mark is a point of
// the set, and every point of the set is within half a cell of a marked cell.
func (r *Reference) Ink(cells int) (*Canvas, error) {
	c := newCanvas(r.Subject, cells)
	k := inker{Reference: r, Canvas: c, scale: float64(cells), anchor: r.anchor.rounded()}
	normal := r.System.Normal()
	back, _ := r.box.Inverse()
	frame := toExact(back.Compose(normal.Frame)).rounded()
	for _, p := range normal.Hull {
		x, y := frame.apply(p[0], p[1])
		k.hull = append(k.hull, [2]float64{x, y})
	}
	k.margin = normal.Margin * (math.Abs(frame.a) + math.Abs(frame.b) + math.Abs(frame.c) + math.Abs(frame.d))
	parts := slices.SortedStableFunc(slices.Values(r.parts), func(a, b part) int { return cmp.Compare(r.owner(&a), r.owner(&b)) })
	for i := range parts {
		k.owner = r.owner(&parts[i])
		switch {
		case !r.sure:
			r.play(&parts[i], 32*r.Size.X*r.Size.Y/len(parts)+1, k.mark)
		case i == 0 || k.owner != r.owner(&parts[i-1]) || parts[i].m != parts[i-1].m:
			k.subdivide(&parts[i].m, 0)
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

func (k *inker) subdivide(m *matrix, level int) {
	left, right, top, bottom := m.bounds()
	if k.spent(1) || k.outside(left, right, top, bottom) {
		return
	}
	k.mark(m.apply(k.anchor.e, k.anchor.f))
	box := image.Rect(k.cell(left), k.cell(top), k.cell(right)+1, k.cell(bottom)+1).Intersect(k.Rect)
	size := max(right-left, bottom-top) * k.scale
	if size < 0.35 && level < tightLevel {
		return
	}
	if size < 0.05 {
		for i := range box.Dx() * box.Dy() {
			k.grazed[k.index(box.Min.X+i%box.Dx(), box.Min.Y+i/box.Dx())] = true
		}
		return
	}
	if k.marked(box) || level >= tightLevel && k.hullDone(m, box) {
		return
	}
	for n := range k.rounded {
		part := m.after(&k.rounded[n])
		k.subdivide(&part, level+1)
	}
}

func (k *inker) cell(v float64) int { return int(math.Floor(v * k.scale)) }

// marked reports whether every cell of a box has a mark.
func (k *inker) marked(box image.Rectangle) bool {
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			if k.At(x, y).Owner < 0 {
				return false
			}
		}
	}
	return true
}

// hullDone reports whether every cell under a part's hull is marked or grazed.
func (k *inker) hullDone(m *matrix, box image.Rectangle) bool {
	k.spent(len(k.hull))
	k.spans = k.spans[:0]
	for range box.Dy() {
		k.spans = append(k.spans, [2]float64{math.Inf(1), math.Inf(-1)})
	}
	wide, high := k.margin*(math.Abs(m.a)+math.Abs(m.b)), k.margin*(math.Abs(m.c)+math.Abs(m.d))
	last := k.hull[len(k.hull)-1]
	x0, y0 := m.apply(last[0], last[1])
	for _, p := range k.hull {
		x1, y1 := m.apply(p[0], p[1])
		for row := max(k.cell(min(y0, y1)-high), box.Min.Y); row <= min(k.cell(max(y0, y1)+high), box.Max.Y-1); row++ {
			from, to := 0.0, 1.0
			if y1 != y0 {
				from, to = (float64(row)/k.scale-high-y0)/(y1-y0), (float64(row+1)/k.scale+high-y0)/(y1-y0)
			}
			a, b := x0+(x1-x0)*max(0, min(1, from)), x0+(x1-x0)*max(0, min(1, to))
			span := &k.spans[row-box.Min.Y]
			*span = [2]float64{min(span[0], a, b), max(span[1], a, b)}
		}
		x0, y0 = x1, y1
	}
	for row, span := range k.spans {
		for x := max(k.cell(span[0]-wide), box.Min.X); span[0] <= span[1] && x <= min(k.cell(span[1]+wide), box.Max.X-1); x++ {
			if !k.Touched(x, box.Min.Y+row) {
				return false
			}
		}
	}
	return true
}
