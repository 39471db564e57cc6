package plan_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
)

func TestEveryPointAskedForIsInAPiece(t *testing.T) {
	for _, sampling := range []string{"stratified", "random"} {
		for _, points := range []uint64{1, 1000003, 1 << 33} {
			d := prepare(t, "fern", fmt.Sprintf("style=density window=-3,3,-1,11 points=%d sampling=%s", points, sampling))
			c := takeCensus(t, d)
			if c.points != points || c.largest > device.MaxPiecePoints || math.Abs(d.Plan.PointMass*float64(points)-1) > 1e-9 {
				t.Errorf("%s: got %+v with mass %v each, want %d points with mass 1 in all", sampling, c, d.Plan.PointMass, points)
			}
		}
	}
}

// Each attractor has mass 1, and its fitted window holds all of it.
func TestTheDuesOfEveryKindSumToThePoints(t *testing.T) {
	sources := []string{"weierstrass", "tetrahedron", "pcf-figure-3", "local-set", "local-hermite", "super-random", "polynomial", table(200)}
	var drawings []*engine.Drawing
	for _, source := range sources {
		drawings = append(drawings, prepare(t, source, "depth=0 style=density size=200x200"))
	}
	rapid.Check(t, func(t *rapid.T) {
		d := *drawings[rapid.IntRange(0, len(sources)-1).Draw(t, "source")]
		request := d.Request(0)
		request.Points, request.Seed = rapid.Uint64Range(1, 1<<20).Draw(t, "points"), rapid.Uint64().Draw(t, "seed")
		d.Plan = mustPlan(t, request)
		if c := takeCensus(t, &d); c.points != request.Points || math.Abs(d.Plan.PointMass*float64(c.points)-1) > 1e-9 {
			t.Fatalf("got %+v, with mass %v each", c, d.Plan.PointMass)
		}
	})
}

func TestAThinnedPlanHasItsShareOfThePoints(t *testing.T) {
	d := prepare(t, "fern", "style=density points=1e6")
	whole := d.Plan
	d.Plan = whole.Thinned(0.1)
	if got := takeCensus(t, d).points; math.Abs(float64(got)-1e5) > 100 {
		t.Errorf("a tenth of the plan has %d points", got)
	}
	d.Plan = whole
	if got := takeCensus(t, d).points; got != 1e6 {
		t.Errorf("the whole plan is left with %d points", got)
	}
}

// Each half of the segment has two maps, so 2^30 parts lie on each other in the window. The
// measure is still length.
func TestThinningACrowdKeepsTheMass(t *testing.T) {
	const doubled = "kind = 'affine'\nweights = [1, 2, 2, 1]\nmaps = [" +
		"[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0.5], [0.5, 0, 0, 0.5, 0.5, 0.5]]"
	d := prepare(t, doubled, "style=density size=64x64 points=1e6 window=1/3,1/3+2^-30,1/3,1/3+2^-30")
	acc, _ := splat(t, d, false)
	share := float64(acc.Played-acc.Missed) * d.Plan.PointMass * (1 << 30)
	warned := slices.ContainsFunc(d.Warnings, func(w string) bool { return strings.Contains(w, "a random sample") })
	if math.Abs(share-1) > 0.1 || !warned {
		t.Errorf("the window holds %v of its true mass, with warnings %q", share, d.Warnings)
	}
}
