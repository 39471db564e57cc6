package form

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// outlineWork bounds the points that are mapped to find the outlines of an atlas.
	outlineWork = 1 << 19
	// outlineMargin is how near to the truth an outline is taken, in the shape's coordinates.
	outlineMargin = 1e-5
)

// An outliner keeps the furthest point so far in each of some directions.
type outliner struct {
	directions [][]float64
	reached    []float64
	points     []float64
}

// directionsIn lists both ways along each axis, and so many in the plane of the first two.
func directionsIn(dim, inPlane int) (directions [][]float64) {
	for i := range inPlane {
		d := make([]float64, dim)
		d[1], d[0] = math.Sincos(2 * math.Pi * float64(i) / float64(inPlane))
		directions = append(directions, d)
	}
	for i := 4; i < 2*dim; i++ {
		d := make([]float64, dim)
		d[i/2] = float64(1 - i%2*2)
		directions = append(directions, d)
	}
	return directions
}

func newOutliner(directions [][]float64) *outliner {
	reached := slices.Repeat([]float64{math.Inf(-1)}, len(directions))
	return &outliner{directions, reached, make([]float64, len(directions)*len(directions[0]))}
}

// offer returns how much further the point reaches, in any direction.
func (o *outliner) offer(p []float64) (gain float64) {
	for i, d := range o.directions {
		reach := 0.0
		for j, v := range p {
			reach += d[j] * v
		}
		if reach > o.reached[i] {
			gain = max(gain, reach-o.reached[i])
			o.reached[i] = reach
			copy(o.points[i*len(p):], p)
		}
	}
	return gain
}

// outline lists the points, without those that repeat their neighbour.
func (o *outliner) outline() (points []float64) {
	dim := len(o.directions[0])
	points = make([]float64, 0, len(o.points))
	for p := range slices.Chunk(o.points, dim) {
		if len(points) == 0 || !slices.Equal(p, points[len(points)-dim:]) {
			points = append(points, p...)
		}
	}
	return points
}

// growOutlines takes each shape's outline through its parents' maps, again and again, and keeps
// what reaches furthest. The outlines have dim coordinates, which step takes through a child.
func (a *Atlas) growOutlines(dim int, step func(parent *Shape, c *Child, from, to []float64)) {
	directions := directionsIn(dim, 16)
	outliners := make([]*outliner, len(a.Shapes))
	for i := range a.Shapes {
		outliners[i] = newOutliner(directions)
		for p := range slices.Chunk(a.Shapes[i].Outline, dim) {
			outliners[i].offer(p)
		}
		a.Shapes[i].Outline = outliners[i].outline()
	}
	image := make([]float64, dim)
	gain := math.Inf(1)
	for work := 0; gain > outlineMargin/16 && work < outlineWork; {
		gain = 0
		for i := len(a.Shapes) - 1; i >= 0; i-- {
			s := &a.Shapes[i]
			for k := range s.Children {
				for p := range slices.Chunk(a.Shapes[s.Children[k].Shape].Outline, dim) {
					step(s, &s.Children[k], p, image)
					gain = max(gain, outliners[i].offer(image))
					work++
				}
			}
			s.Outline, s.Margin = outliners[i].outline(), outlineMargin
		}
	}
}

// outlineNodes gives outlines to nodes that may be drawn as strokes. Others keep their probes.
func (a *Atlas) outlineNodes() {
	f, root := a.Form, &a.Shapes[0]
	if f.hull != nil {
		root.Outline, root.Hull, root.Margin = nil, true, f.margin
		for _, p := range f.hull {
			root.Outline = append(root.Outline, p[:]...)
		}
		if !f.Graph {
			root.Gap = root.longestGap()
		}
		return
	}
	if f.Sure && slices.ContainsFunc(a.Shapes, func(s Shape) bool { return s.Gap == 0 }) {
		a.growOutlines(f.Dim, func(_ *Shape, c *Child, from, to []float64) { c.apply(from, to) })
	}
}

func (a *Atlas) outlineGroup(group int) {
	g := &a.Shapes[group]
	image := make([]float64, a.Width)
	if g.Gap > 0 {
		c := &g.Children[0]
		c.apply(a.Shapes[c.Shape].Outline[:a.Width], image)
		g.Outline = image
		return
	}
	if a.groupDirections == nil {
		a.groupDirections = directionsIn(a.Width, 8)
	}
	o := newOutliner(a.groupDirections)
	for k := range g.Children {
		for p := range slices.Chunk(a.Shapes[g.Children[k].Shape].Outline, a.Width) {
			g.Children[k].apply(p, image)
			o.offer(image)
		}
	}
	g.Outline = o.outline()
}

// Span is the interval that a row's factors give over the outline, without its constant.
func (s *Shape) Span(factors []float64) (low, high float64) {
	if s.Hull {
		return -furthestOf(s.Outline, -factors[0], -factors[1]), furthestOf(s.Outline, factors[0], factors[1])
	}
	low, high = math.Inf(1), math.Inf(-1)
	for at := 0; at < len(s.Outline); at += len(factors) {
		t := 0.0
		for j, v := range s.Outline[at:][:len(factors)] {
			t += factors[j] * v
		}
		if t < low {
			low = t
		}
		if t > high {
			high = t
		}
	}
	return low, high
}

// furthestOf is the greatest value of a·x + b·y on a convex polygon. The value rises and falls only
// once on the way round, so the best corner is uphill from the best of every few.
func furthestOf(polygon []float64, a, b float64) float64 {
	corners := len(polygon) / 2
	stride := 1 << (bits.Len(uint(corners)) / 2)
	best, most := 0, math.Inf(-1)
	for i := 0; i < corners; i += stride {
		if v := a*polygon[2*i] + b*polygon[2*i+1]; v > most {
			best, most = i, v
		}
	}
	for _, step := range [2]int{1, corners - 1} {
		for i, turns := best, 0; turns < corners; turns++ {
			i += step
			if i >= corners {
				i -= corners
			}
			v := a*polygon[2*i] + b*polygon[2*i+1]
			if v < most-1e-12*(math.Abs(a)+math.Abs(b)) {
				break
			}
			if v > most {
				most = v
			}
		}
	}
	return most
}

// longestGap looks along many directions for a line that parts the children of a set in the plane
// that is made only of itself. If there is none, there is none at any level.
func (s *Shape) longestGap() float64 {
	const directions = 512
	if len(s.Children)*len(s.Outline) > 1<<15 {
		return 2
	}
	gap := 0.0
	shadows := make([][2]float64, len(s.Children))
	for d := range directions {
		y, x := math.Sincos(math.Pi * float64(d) / directions)
		for k, c := range s.Children {
			m := c.Matrix
			low, high := s.Span([]float64{x*m[0] + y*m[3], x*m[1] + y*m[4]})
			shift := x*m[2] + y*m[5]
			shadows[k] = [2]float64{low + shift, high + shift}
		}
		slices.SortFunc(shadows, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
		covered := shadows[0][1]
		for _, shadow := range shadows[1:] {
			gap = max(gap, shadow[0]-covered)
			covered = max(covered, shadow[1])
		}
	}
	// A gap may hide between two directions.
	return gap + math.Pi/directions
}
