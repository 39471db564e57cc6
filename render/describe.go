package render

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/scene"
)

// A Description is what is known of a scene's set, and what can be measured of it.
type Description struct {
	// Dimension is the box dimension by formula, or NaN. Unless Sharp is set it is only an upper
	// bound. For a function on a fractal it is that of the fractal.
	Dimension float64
	Sharp     bool
	// Counted estimates the box dimension of the first axes shown, from random points. Counting
	// sees only a few scales, so it is often a tenth too low.
	Counted float64
	// Ranges has the least and greatest value that was found of each coordinate. The true ones
	// are within Doubt, which is +Inf if nothing bounds the set.
	Ranges [][2]float64
	Doubt  float64
}

// Describe measures the attractor of a scene. A fault in the scene is a *scene.Error.
func Describe(ctx context.Context, s *scene.Scene) (Description, error) {
	subject, _, err := engine.Open(s)
	if err != nil {
		return Description{}, err
	}
	own := subject[0]
	net, err := own.Form()
	if err != nil {
		return Description{}, err
	}
	var d Description
	d.Dimension, d.Sharp = own.Dimension()
	box, doubts := net.Extent(1e-10, 1<<16)
	for axis, side := range box[:own.Coordinates] {
		d.Ranges, d.Doubt = append(d.Ranges, [2]float64{side.Low, side.High}), max(d.Doubt, doubts[axis])
	}
	var shown []int
	for _, axis := range own.Shown {
		if axis > 0 && (own.Field == nil || axis < 3 || own.Graph) {
			shown = append(shown, axis-1)
		}
	}
	points, err := scatter(ctx, net, shown, d.Ranges)
	if err == nil {
		d.Counted = countBoxes(points, own.Stretches() && own.Shown[0] == 1)
	}
	return d, err
}

// scatter returns random points, scaled into the unit cube.
func scatter(ctx context.Context, net *form.Form, axes []int, ranges [][2]float64) (points [][3]float64, err error) {
	chances := net.Chances()
	for _, row := range chances {
		for k := range row {
			row[k] += 0.2 / float64(len(row)) // so that no part is passed over
		}
	}
	sampler, count := net.Sampler(chances, 1), 1<<20
	if sampler.Stride = 1; len(net.Nodes) > 1 {
		count = min(count, (1<<23)/net.Memory)
	}
	for i := 0; i < count && ctx.Err() == nil; i++ {
		var p [3]float64
		at := net.Frame.Apply(sampler.Point(0))
		for k, axis := range axes {
			p[k] = (at[axis] - ranges[axis][0]) / max(ranges[axis][1]-ranges[axis][0], 1e-300) * (1 - 1e-9)
		}
		if min(p[0], p[1], p[2]) > -1e-6 && max(p[0], p[1], p[2]) < 1 {
			points = append(points, p)
		}
	}
	return points, ctx.Err()
}

// countBoxes fits a line to the logarithms of the boxes met at several sizes. Over a graph it takes
// the height of each column, which needs far fewer points.
func countBoxes(points [][3]float64, graph bool) float64 {
	var sizes, counts []float64
	for level := 4; level <= 10; level++ {
		side, total := float64(int(1)<<level), 0.0
		boxes, columns := map[[3]int16]struct{}{}, map[int][2]float64{}
		for _, p := range points {
			if !graph {
				boxes[[3]int16{int16(p[0] * side), int16(p[1] * side), int16(p[2] * side)}] = struct{}{}
			} else if c, seen := columns[int(p[0]*side)]; !seen {
				columns[int(p[0]*side)] = [2]float64{p[1], p[1]}
			} else if p[1] < c[0] || p[1] > c[1] {
				columns[int(p[0]*side)] = [2]float64{min(c[0], p[1]), max(c[1], p[1])}
			}
		}
		for _, c := range columns {
			total += max((c[1]-c[0])*side, 0.01)
		}
		if total += float64(len(boxes)); len(boxes)*16 > len(points) && len(sizes) > 1 {
			break
		}
		sizes, counts = append(sizes, math.Log(side)), append(counts, math.Log(total))
	}
	_, slope := stat.LinearRegression(sizes, counts, nil, false)
	return slope
}
