package reference

import (
	"cmp"
	"image"
	"math"
	"slices"
)

type inker struct {
	*Plane
	*Canvas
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
func (r *Plane) Ink(cells int) (*Canvas, error) {
	c := newCanvas(&r.Picture, cells)
	k := inker{Plane: r, Canvas: c, anchor: r.anchor.rounded()}
	normal := r.system.Normal()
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
			r.play(&parts[i], 32*r.Size.X*r.Size.Y/len(parts)+1, func(x, y float64) { k.mark(x, y, k.owner) })
		case i == 0 || k.owner != r.owner(&parts[i-1]) || parts[i].m != parts[i-1].m:
			k.subdivide(&parts[i].m, 0)
		}
	}
	return c, r.err()
}

func (k *inker) subdivide(m *matrix, level int) {
	b := m.bounds()
	if k.spent(1) || !b.meets(&k.Picture, k.Apron) {
		return
	}
	x, y := m.apply(k.anchor.e, k.anchor.f)
	k.mark(x, y, k.owner)
	under := k.cellsUnder(b)
	size := b.size() * k.scale
	if size < 0.35 && level < tightLevel {
		return
	}
	if size < 0.05 {
		for i := range under.Dx() * under.Dy() {
			k.grazed[k.index(under.Min.X+i%under.Dx(), under.Min.Y+i/under.Dx())] = true
		}
		return
	}
	if k.marked(under) || level >= tightLevel && k.hullDone(m, under) {
		return
	}
	for n := range k.rounded {
		part := m.after(&k.rounded[n])
		k.subdivide(&part, level+1)
	}
}

// hullDone reports whether every cell under a part's hull is marked or grazed.
func (k *inker) hullDone(m *matrix, under image.Rectangle) bool {
	k.spent(len(k.hull))
	k.spans = k.spans[:0]
	for range under.Dy() {
		k.spans = append(k.spans, [2]float64{math.Inf(1), math.Inf(-1)})
	}
	wide, high := k.margin*(math.Abs(m.a)+math.Abs(m.b)), k.margin*(math.Abs(m.c)+math.Abs(m.d))
	last := k.hull[len(k.hull)-1]
	x0, y0 := m.apply(last[0], last[1])
	for _, p := range k.hull {
		x1, y1 := m.apply(p[0], p[1])
		for row := max(k.cell(min(y0, y1)-high), under.Min.Y); row <= min(k.cell(max(y0, y1)+high), under.Max.Y-1); row++ {
			from, to := 0.0, 1.0
			if y1 != y0 {
				from, to = (float64(row)/k.scale-high-y0)/(y1-y0), (float64(row+1)/k.scale+high-y0)/(y1-y0)
			}
			a, b := x0+(x1-x0)*max(0, min(1, from)), x0+(x1-x0)*max(0, min(1, to))
			span := &k.spans[row-under.Min.Y]
			*span = [2]float64{min(span[0], a, b), max(span[1], a, b)}
		}
		x0, y0 = x1, y1
	}
	for row, span := range k.spans {
		for x := max(k.cell(span[0]-wide), under.Min.X); span[0] <= span[1] && x <= min(k.cell(span[1]+wide), under.Max.X-1); x++ {
			if !k.Touched(x, under.Min.Y+row) {
				return false
			}
		}
	}
	return true
}
