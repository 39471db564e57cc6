package verify

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/engine"
)

const (
	// search is how far, in pixels, a distance is measured beyond its limit.
	search       = 4
	samplePoints = 400
)

// checkInk compares the inked pixels with those that hold a point of the true set.
func checkInk(ctx context.Context, d *engine.Drawing) ([]Check, error) {
	limit := 2 + max(0, d.View.LineWidth-1)/2
	apron := int(limit) + 1
	r, err := d.Reference(ctx, apron)
	if err != nil {
		return nil, err
	}
	if !r.Sure() {
		return nil, fmt.Errorf("no bound on this system was found, as when it contracts only on average, so there is no true set to compare ink with; check its density")
	}
	truth, err := r.Ink(1)
	if err != nil {
		return nil, err
	}
	plot := image.Rectangle{Max: d.Sheet.Rect.Size()}
	inked := func(p image.Point) bool { return p.In(plot) && d.Sheet.Values[p.Y*plot.Dx()+p.X] > 0 }
	touched := func(p image.Point) bool { return p.In(truth.Rect) && truth.Touched(p.X, p.Y) }
	var truePixels, covered, lit, inkPixels int
	stray := 0.0
	for i := range d.Sheet.Values {
		p := image.Pt(i%plot.Dx(), i/plot.Dx())
		if truth.At(p.X, p.Y).Owner >= 0 {
			truePixels++
			if distance(p, 1, inked) <= 1 {
				lit++
			}
			if inked(p) {
				covered++
			}
		}
		if inked(p) {
			inkPixels++
			stray = max(stray, distance(p, apron+search, touched))
		}
	}
	checks := []Check{
		{Name: "set within 1 px of ink", Measured: percent(lit, truePixels), Limit: 99.5, AtLeast: true, Unit: "%",
			Basis: fmt.Sprintf("%d pixels of %d words", truePixels, r.Words())},
		// Ink may miss a pixel whose corner the set clips, so a few are allowed.
		{Name: "set under ink", Measured: percent(covered, truePixels), Limit: max(0, 98-percent(4, truePixels)), AtLeast: true,
			Unit: "%", Basis: "the same"},
		{Name: "furthest ink from the set", Measured: stray, Limit: limit, Unit: "px", Basis: fmt.Sprintf("%d pixels", inkPixels)},
	}
	points, err := r.Samples(samplePoints, d.View.Seed)
	if err != nil || len(points) == 0 {
		return checks, err
	}
	lit = 0
	for _, p := range points {
		if distance(image.Pt(int(p[0]), int(p[1])), 1, inked) <= 1 {
			lit++
		}
	}
	return append(checks, Check{Name: "exact points within 1 px", Measured: percent(lit, len(points)), Limit: 99, AtLeast: true,
		Unit: "%", Basis: fmt.Sprintf("%d points", len(points))}), nil
}

// Coverage is the percentage of the pixels that hold a point of the true set and have
// any ink or mass in the picture.
func Coverage(ctx context.Context, p *render.Picture) (float64, error) {
	d := (*engine.Picture)(p).Drawing()
	r, err := d.Reference(ctx, 0)
	if err != nil {
		return 0, err
	}
	truth, err := r.Ink(1)
	var truePixels, covered int
	for i, v := range d.Sheet.Values {
		if truth.Marks[i].Owner >= 0 {
			truePixels++
			if v > 0 {
				covered++
			}
		}
	}
	return percent(covered, truePixels), err
}

func percent(part, whole int) float64 {
	if whole == 0 {
		return 100
	}
	return 100 * float64(part) / float64(whole)
}

// distance is how far p is from the nearest pixel of a set, or reach+1 if further.
func distance(p image.Point, reach int, in func(image.Point) bool) float64 {
	nearest := float64(reach + 1)
	for ring := 0; float64(ring) < nearest; ring++ {
		for along := -ring; along <= ring; along++ {
			if in(p.Add(image.Pt(along, ring))) || in(p.Add(image.Pt(along, -ring))) ||
				in(p.Add(image.Pt(ring, along))) || in(p.Add(image.Pt(-ring, along))) {
				nearest = min(nearest, math.Sqrt(float64(ring*ring+along*along)))
			}
		}
	}
	return nearest
}
