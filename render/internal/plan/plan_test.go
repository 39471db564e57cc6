package plan_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/frondlab/frond/render/internal/device"
)

// The attractor has N copies, and each longer word adds N-1.
func TestSharedPartsAreDrawnOnce(t *testing.T) {
	if got := len(prepare(t, "figure-5", "depth=3 window=-100,100,-999,999").Plan.Copies); got != 4+3*(4+16+64) {
		t.Errorf("%d copies", got)
	}
}

func TestWorkGrowsWithTheDepthNotTheWords(t *testing.T) {
	shallow, deep := prepare(t, "figure-5", "depth=8"), prepare(t, "figure-5", "depth=32")
	if few, many := len(shallow.Plan.Copies), len(deep.Plan.Copies); many > 6*few {
		t.Errorf("%d copies at depth 8, and %d at 32", few, many)
	}
	if few, many := takeCensus(t, shallow).pieces, takeCensus(t, deep).pieces; many > 6*few || many < few {
		t.Errorf("%d pieces at depth 8, and %d at 32", few, many)
	}
}

func TestThinTallPartsBecomeStrokes(t *testing.T) {
	// At this zoom the graph is 1e50 times as tall as wide, and crosses the window at a knot.
	d := prepare(t, "figure-6", "depth=0 window=1/4-1e-100,1/4+1e-100,-1e-100,1e-100")
	if c := takeCensus(t, d); c.pieces > 100 || c.marks < 2*512 || len(d.Warnings) > 0 {
		t.Errorf("got %+v, with warnings %v", c, d.Warnings)
	}
}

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
