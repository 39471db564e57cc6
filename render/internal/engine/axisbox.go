package engine

import (
	"cmp"
	"image"
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// Box returns the axis box of a scene in space, in pixels of its plot: the three walls behind
// the set, and labels along three edges. It is nil for a flat picture, or a bare one.
func Box(s frame.Subject, view scene.View, plot image.Point) *axes.Box {
	if !s.Space() || !frame.HasAxes(view) {
		return nil
	}
	return axisBox(frame.NewCamera(s, view), s, view, plot)
}

func axisBox(c *frame.Camera, s frame.Subject, view scene.View, plot image.Point) *axes.Box {
	b := &axes.Box{Em: frame.Em(image.Pt(view.Width, view.Height))}
	pixel := func(p [3]float64) [2]float64 {
		x, y := c.See(p)
		across, down := axes.Locate(plot, frame.Edges(view.Window), [2]*big.Rat{new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y)})
		return [2]float64{across, down}
	}
	middle := pixel([3]float64{})
	for along := range 3 {
		u, v := (along+1)%3, (along+2)%3
		at := func(t, onU, onV float64) (p [3]float64) {
			p[along], p[u], p[v] = t, onU*c.Far(u), onV*c.Far(v)
			return p
		}
		for _, edge := range [3][2]float64{{1, 1}, {1, -1}, {-1, 1}} {
			b.Lines = append(b.Lines, axes.Line{From: pixel(at(-1, edge[0], edge[1])), To: pixel(at(1, edge[0], edge[1])), Strength: 0.55})
		}
		// Of the two outer edges, the lower takes the labels; or for the upright axis, the left.
		edge, other := [2]float64{1, -1}, [2]float64{-1, 1}
		if p, q := pixel(at(0, 1, -1)), pixel(at(0, -1, 1)); along < 2 && q[1] > p[1] || along == 2 && q[0] < p[0] {
			edge = other
		}
		from, to := pixel(at(-1, edge[0], edge[1])), pixel(at(1, edge[0], edge[1]))
		length := math.Hypot(to[0]-from[0], to[1]-from[1])
		if !(length > 3*float64(b.Em)) {
			continue
		}
		out := [2]float64{(to[1] - from[1]) / length, (from[0] - to[0]) / length}
		if (from[0]-middle[0])*out[0]+(from[1]-middle[1])*out[1] < 0 {
			out = [2]float64{-out[0], -out[1]}
		}
		widest := 0.0
		for _, mark := range axes.Marks(c.Box[along].Low, c.Box[along].High, min(7, length/float64(4*b.Em))) {
			t := 2*mark.Height - 1
			b.Lines = append(b.Lines,
				axes.Line{From: pixel(at(t, 1, 1)), To: pixel(at(t, 1, -1)), Strength: 0.13},
				axes.Line{From: pixel(at(t, 1, 1)), To: pixel(at(t, -1, 1)), Strength: 0.13})
			widest = max(widest, b.Label(mark.Label, pixel(at(t, edge[0], edge[1])), out, 0.4*float64(b.Em)))
		}
		name := cmp.Or([]string{view.Figure.XLabel, view.Figure.YLabel, ""}[along], axisName(s, along))
		b.Label(name, pixel(at(0, edge[0], edge[1])), out, widest+0.5*float64(b.Em))
	}
	return b
}

func axisName(s frame.Subject, along int) string {
	switch axis := s[0].Shown[along]; {
	case s[0].Field != nil && axis == 3:
		return "value"
	case s[0].Kind == "bezier":
		return "txyz"[axis-1 : axis]
	case axis <= 3:
		return "xyz"[axis-1 : axis]
	}
	return ""
}
