package render

import (
	"context"

	"github.com/frondlab/frond/render/internal/boxcount"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/frame"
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
	subject, _, err := frame.Open(s)
	if err != nil {
		return Description{}, err
	}
	own := subject[0]
	lowered := subject.Form(0)
	var d Description
	d.Dimension, d.Sharp = own.Dimension()
	box, doubts := lowered.Extent(1e-10, 1<<16)
	for axis, side := range box[:own.Coordinates] {
		d.Ranges = append(d.Ranges, [2]float64{side.Low, side.High})
		d.Doubt = max(d.Doubt, doubts[axis])
	}
	var counted []int // axes, from 0
	for _, axis := range own.Shown {
		if axis > 0 && own.IsPosition(axis) {
			counted = append(counted, axis-1)
		}
	}
	points, err := scatter(ctx, lowered, counted, d.Ranges)
	if err != nil {
		return d, err
	}
	if own.Stretches() && own.Shown[0] == 1 {
		d.Counted = boxcount.OfGraph(points)
	} else {
		d.Counted = boxcount.OfSet(points)
	}
	return d, nil
}

// scatter returns random points of a set on some axes, scaled from their ranges into the unit cube.
func scatter(ctx context.Context, f *form.Form, axes []int, ranges [][2]float64) ([][3]float64, error) {
	// Every map gets some chance, so that no part is passed over for its low weight.
	const evenShare = 0.2
	chances := f.Chances()
	for _, row := range chances {
		for k := range row {
			row[k] += evenShare / float64(len(row))
		}
	}
	sampler := f.Sampler(chances, 1)
	sampler.Stride = 1
	count := 1 << 20
	if len(f.Nodes) > 1 {
		count = min(count, (1<<23)/f.Memory) // each point then costs a whole word of maps
	}
	var points [][3]float64
	for i := 0; i < count && ctx.Err() == nil; i++ {
		var p [3]float64
		at := f.Frame.Apply(sampler.Point(0))
		for k, axis := range axes {
			low, high := ranges[axis][0], ranges[axis][1]
			share := (at[axis] - low) / max(high-low, 1e-300)
			p[k] = share * (1 - 1e-9) // so that the greatest value is in the last box
		}
		if min(p[0], p[1], p[2]) > -1e-6 && max(p[0], p[1], p[2]) < 1 {
			points = append(points, p)
		}
	}
	return points, ctx.Err()
}
