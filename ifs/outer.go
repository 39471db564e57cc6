package ifs

import (
	"math"
	"slices"
	"sort"
)

// manyMaps is the number of maps from which it pays to leave out the inner images of a polygon.
const manyMaps = 64

// outerImages is images for a convex polygon, less most of the points that are well inside the
// convex hull of the others. Its cost grows with the maps, but hardly with the polygon.
func outerImages(maps []floatMap, polygon []vertex) []vertex {
	if len(maps) < manyMaps || len(polygon) < 3 {
		return images(maps, polygon)
	}
	inner := newChains(innerHull(maps, polygon))
	tree := newBoxTree(polygon)
	// Each image is compared with two lines between which all is inside the inner hull, and only
	// its points beyond those are kept. The gap from the lines is far above rounding, so no point
	// that is left out could pass for a vertex.
	gap := 1e-9 * inner.size
	var out []vertex
	var kept []int
	for _, w := range maps {
		across := linear{w.v[0], w.v[1], w.v[2]}
		left := -across.negated().greatest(tree.boxes[1])
		right := across.greatest(tree.boxes[1])
		kept = kept[:0]
		if floor, ceiling, ok := inner.band(left, right); ok {
			kept = tree.appendAbove(kept, 1, floor.heightOfImage(w).negated(), -gap)
			kept = tree.appendAbove(kept, 1, ceiling.heightOfImage(w), -gap)
		} else {
			kept = tree.appendAbove(kept, 1, linear{}, -1) // every point
		}
		for _, i := range kept {
			out = append(out, w.applyToVertex(polygon[i]))
		}
	}
	return out
}

// innerHull is the hull of the images of a polygon's lowest and highest vertices. For the graph
// of a function it is close to the hull of all the images.
func innerHull(maps []floatMap, polygon []vertex) []vertex {
	lowest, highest := polygon[0], polygon[0]
	for _, p := range polygon {
		if p[1] < lowest[1] {
			lowest = p
		}
		if p[1] > highest[1] {
			highest = p
		}
	}
	// Taken apart, the two sets of a graph are already in the order of x.
	below := convexHull(images(maps, []vertex{lowest}))
	above := convexHull(images(maps, []vertex{highest}))
	return convexHull(append(below, above...))
}

// A linear is the function (x, y) ↦ l[0]·x + l[1]·y + l[2].
type linear [3]float64

func (l linear) negated() linear { return linear{-l[0], -l[1], -l[2]} }

// greatest is the most that l reaches in a box.
func (l linear) greatest(box [2]vertex) float64 {
	return max(l[0]*box[0][0], l[0]*box[1][0]) + max(l[1]*box[0][1], l[1]*box[1][1]) + l[2]
}

// A line passes through a point with a slope.
type line struct {
	through vertex
	slope   float64
}

// heightOfImage returns the height of w(p) above the line, as a function of p.
func (l line) heightOfImage(w floatMap) linear {
	return linear{
		w.v[3] - l.slope*w.v[0],
		w.v[4] - l.slope*w.v[1],
		w.v[5] - l.through[1] - l.slope*(w.v[2]-l.through[0]),
	}
}

// chains are the lower and upper sides of a convex polygon, each from left to right.
type chains struct {
	lower, upper []vertex
	size         float64 // the largest coordinate
}

// newChains splits a polygon that convexHull returned.
func newChains(hull []vertex) (c chains) {
	rightmost := 0
	for i, p := range hull {
		if p[0] >= hull[rightmost][0] {
			rightmost = i
		}
		c.size = max(c.size, math.Abs(p[0]), math.Abs(p[1]))
	}
	c.lower = hull[:rightmost+1]
	c.upper = append(slices.Clone(hull[rightmost:]), hull[0])
	slices.Reverse(c.upper)
	return c
}

// band returns two lines between which all is inside the polygon, for x from left to right.
// It returns false if the polygon is not so wide, or is too steep there to trust the lines.
func (c chains) band(left, right float64) (floor, ceiling line, ok bool) {
	const steepest = 1e5
	if !(left > c.lower[0][0] && right < c.lower[len(c.lower)-1][0]) {
		return line{}, line{}, false
	}
	floor = chord(c.lower, left, right)
	ceiling = chord(c.upper, left, right)
	return floor, ceiling, max(math.Abs(floor.slope), math.Abs(ceiling.slope)) < steepest
}

// chord joins the points of a chain at two values of x, which are strictly within its ends.
func chord(chain []vertex, left, right float64) line {
	heightAt := func(x float64) float64 {
		i := sort.Search(len(chain), func(i int) bool { return chain[i][0] > x })
		a, b := chain[i-1], chain[i]
		return a[1] + (b[1]-a[1])*((x-a[0])/(b[0]-a[0]))
	}
	l := line{through: vertex{left, heightAt(left)}}
	if right > left {
		l.slope = (heightAt(right) - l.through[1]) / (right - left)
	}
	return l
}

// A boxTree has a box round each run of points. Node 1 is the root, node i has the children 2i
// and 2i+1, and the second half of the nodes are the points themselves.
type boxTree struct {
	boxes [][2]vertex // the least and the greatest corner
}

func newBoxTree(points []vertex) boxTree {
	boxes := make([][2]vertex, 2*len(points))
	for i, p := range points {
		boxes[len(points)+i] = [2]vertex{p, p}
	}
	for i := len(points) - 1; i > 0; i-- {
		a, b := boxes[2*i], boxes[2*i+1]
		for axis := range 2 {
			boxes[i][0][axis] = min(a[0][axis], b[0][axis])
			boxes[i][1][axis] = max(a[1][axis], b[1][axis])
		}
	}
	return boxTree{boxes}
}

// appendAbove appends the index of each point under a node at which l is not below a level.
func (t boxTree) appendAbove(found []int, node int, l linear, level float64) []int {
	firstLeaf := len(t.boxes) / 2
	switch {
	case l.greatest(t.boxes[node]) < level:
		return found
	case node >= firstLeaf:
		return append(found, node-firstLeaf)
	}
	found = t.appendAbove(found, 2*node, l, level)
	return t.appendAbove(found, 2*node+1, l, level)
}
