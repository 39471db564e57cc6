package ifs

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Box is a product of closed intervals.
type Box struct {
	Min, Max Point
}

// Bounds returns a box around the attractor, and whether it is sure to hold all
// of it. In the plane a sure box is also tight. A system that contracts only on
// average has no sure bounds, and its box holds most of its measure.
func (s *System) Bounds() (box Box, sure bool) {
	n := s.normal()
	frame := n.Frame.rounded()
	box = frame.image(cube(s.Dim(), 1))
	if n.Hull != nil {
		tight := boxAround(images([]floatMap{frame}, n.Hull), 0)
		for i := range 2 {
			margin := n.Margin * math.Hypot(frame.at(i, 0), frame.at(i, 1))
			box.Min[i] = max(box.Min[i], tight.Min[i]-margin)
			box.Max[i] = min(box.Max[i], tight.Max[i]+margin)
		}
	}
	for i := range box.Min {
		rounding := 1e-15 * max(math.Abs(box.Min[i]), math.Abs(box.Max[i]))
		box.Min[i] -= rounding
		box.Max[i] += rounding
	}
	return box, n.Sure
}

// cube is [-half, half]^dim. A negative half makes it empty.
func cube(dim int, half float64) Box {
	box := Box{make(Point, dim), make(Point, dim)}
	floats.AddConst(-half, box.Min)
	floats.AddConst(half, box.Max)
	return box
}

func boxAround(points []vertex, margin float64) Box {
	box := cube(2, math.Inf(-1))
	for _, p := range points {
		for i, v := range p {
			box.Min[i] = min(box.Min[i], v-margin)
			box.Max[i] = max(box.Max[i], v+margin)
		}
	}
	return box
}

// image is the least box that holds m(box).
func (m floatMap) image(box Box) Box {
	out := cube(m.dim, 0)
	for i := range m.dim {
		out.Min[i], out.Max[i] = m.at(i, m.dim), m.at(i, m.dim)
		for j := range m.dim {
			low, high := m.at(i, j)*box.Min[j], m.at(i, j)*box.Max[j]
			out.Min[i] += min(low, high)
			out.Max[i] += max(low, high)
		}
	}
	return out
}

// ballBox bounds an attractor in any dimension. It starts from a ball about the
// origin that the maps send into itself, and cuts the box down to its images.
func ballBox(c contraction) Box {
	dim := c.t.dim
	step := 0.0
	for _, w := range c.words {
		step = max(step, floats.Norm(c.t.apply(w.apply(make(Point, dim))), 2))
	}
	box := cube(dim, c.inverse.norm()*step/(1-c.ratio))
	for range 64 {
		next := cube(dim, math.Inf(-1))
		for _, w := range c.words {
			part := w.image(box)
			for i := range dim {
				next.Min[i] = max(box.Min[i], min(next.Min[i], part.Min[i]))
				next.Max[i] = min(box.Max[i], max(next.Max[i], part.Max[i]))
			}
		}
		box = next
	}
	return box
}
