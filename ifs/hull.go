package ifs

import (
	"cmp"
	"math"
	"slices"
)

type vertex = [2]float64

const (
	// hullTolerance is how much of the hull, relative to its size, may be cut
	// off to keep the vertices few.
	hullTolerance = 1e-5
	// hullWork bounds the number of vertices mapped. Past it the margin grows.
	hullWork = 1 << 21
	// firstHullWork bounds it in the first round. In a long smooth table nearly every
	// fixed point is a vertex, and past this bound they are thinned out.
	firstHullWork = 1 << 29
)

// hullOf grows a convex polygon of attractor points from the maps' fixed points,
// and returns it with a sure margin. The margin is the collage theorem
// on convex sets: if W(K) reaches ε outside K, the attractor reaches ε/(1-s).
func hullOf(maps []floatMap, c contraction) (hull []vertex, margin float64) {
	hull = convexHull(cyclePoints(maps))
	if int64(len(hull))*int64(len(maps)) > firstHullWork {
		hull = simplify(hull, hullTolerance*longerSide(hull))
	}
	size := 0.0
	for work := 0; work < hullWork; work += len(hull)*len(maps) + 64 {
		grown := convexHull(append(outerImages(maps, hull), hull...))
		size = longerSide(grown)
		if distanceOutside(grown, hull) <= 1.5*hullTolerance*size {
			break
		}
		hull = simplify(grown, hullTolerance*size)
	}
	const rounding = 1e-14
	overhang := distanceOutside(convexHull(outerImages(c.words, hull)), hull)
	return hull, (overhang + rounding*size) * c.collageFactor()
}

// longerSide is the longer side of the box round a polygon.
func longerSide(polygon []vertex) float64 {
	box := boxAround(polygon, 0)
	return max(box.Max[0]-box.Min[0], box.Max[1]-box.Min[1])
}

// cyclePoints returns the fixed points of the maps and of some pairs of them,
// which iteration alone would approach slowly when a ratio is near 1.
func cyclePoints(maps []floatMap) []vertex {
	points := make([]vertex, 0, len(maps))
	add := func(w floatMap) {
		// This solves (I - A)·p = t by Cramer's rule.
		a, b, e := 1-w.v[0], -w.v[1], w.v[2]
		c, d, f := -w.v[3], 1-w.v[4], w.v[5]
		det := a*d - b*c
		points = append(points, vertex{(d*e - b*f) / det, (a*f - c*e) / det})
	}
	for _, w := range maps {
		add(w)
		if len(maps) <= 32 {
			for _, inner := range maps {
				add(w.compose(inner))
			}
		}
	}
	return points
}

func images(maps []floatMap, points []vertex) []vertex {
	out := make([]vertex, 0, len(points)*(len(maps)+1))
	for _, w := range maps {
		for _, p := range points {
			out = append(out, w.applyToVertex(p))
		}
	}
	return out
}

func (m floatMap) applyToVertex(p vertex) vertex {
	return vertex{m.v[0]*p[0] + m.v[1]*p[1] + m.v[2], m.v[3]*p[0] + m.v[4]*p[1] + m.v[5]}
}

// turn is twice the signed area of abc: positive when it turns left.
func turn(a, b, c vertex) float64 {
	return (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0])
}

// convexHull is Andrew's monotone chain. It reorders points, and returns the
// vertices anticlockwise from the leftmost.
func convexHull(points []vertex) []vertex {
	slices.SortFunc(points, func(p, q vertex) int {
		if p[0] != q[0] {
			return cmp.Compare(p[0], q[0])
		}
		return cmp.Compare(p[1], q[1])
	})
	points = slices.Compact(points)
	if len(points) < 3 {
		return slices.Clone(points)
	}
	var hull []vertex
	for range 2 {
		base := len(hull)
		for _, p := range points {
			for len(hull) >= base+2 && turn(hull[len(hull)-2], hull[len(hull)-1], p) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}

// simplify drops vertices that lie within tolerance of the polygon that remains.
func simplify(hull []vertex, tolerance float64) []vertex {
	ring := append(slices.Clone(hull), hull[0])
	var kept []vertex
	var keep func(from, to int)
	keep = func(from, to int) {
		far, most := 0, tolerance
		for i := from + 1; i < to; i++ {
			if d := toSegment(ring[i], ring[from], ring[to]); d > most {
				far, most = i, d
			}
		}
		if far == 0 {
			kept = append(kept, ring[from])
			return
		}
		keep(from, far)
		keep(far, to)
	}
	keep(0, len(hull))
	return kept
}

// toSegment is the distance from p to the segment ab.
func toSegment(p, a, b vertex) float64 {
	ux := b[0] - a[0]
	uy := b[1] - a[1]
	px := p[0] - a[0]
	py := p[1] - a[1]
	if length := ux*ux + uy*uy; length > 0 {
		t := min(1, max(0, (px*ux+py*uy)/length))
		px, py = px-t*ux, py-t*uy
	}
	return math.Sqrt(px*px + py*py)
}

// distanceOutside is how far the furthest of the points lies outside a convex polygon.
func distanceOutside(points, polygon []vertex) float64 {
	most, edge := 0.0, 0
	for _, p := range points {
		// Neighbouring points are near the same edge, so the search starts there
		// and ends at the first edge that is no further from p than the greatest distance so far.
		nearest := math.Inf(1)
		inside := len(polygon) > 2
		for i := 0; i < len(polygon) && nearest > most; i++ {
			at := (edge + i) % len(polygon)
			a, b := polygon[at], polygon[(at+1)%len(polygon)]
			inside = inside && turn(a, b, p) > 0
			nearest = min(nearest, toSegment(p, a, b))
			if nearest <= most {
				edge = at
			}
		}
		if !inside {
			most = max(most, nearest)
		}
	}
	return most
}
