package plan_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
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

func TestAPlanOverItsBudgetSaysWhatToChange(t *testing.T) {
	const slow = "kind = 'affine'\nmaps = [[0.99, 0, 0, 0.99, 0, 0], [0.99, 0, 0, 0.99, 1, 0], [0.99, 0, 0, 0.99, 0, 1]]"
	for _, c := range []struct{ source, flags, key, advice string }{
		{"figure-6", "depth=256", "depth", "lower the depth"},
		{"tetrahedron", "depth=20", "depth", "the greatest depth is"},
		{slow, "window=33,33+1e-300,33,33+1e-300", "window", "zoom out"},
	} {
		_, err := engine.Prepare(t.Context(), load(t, c.source, c.flags), 1)
		refusal, ok := errors.AsType[*plan.Refusal](err)
		if !ok || refusal.Key != c.key || !strings.Contains(refusal.Reason, c.advice) {
			t.Errorf("%.20s %s: got %v, want a refusal that names %s and says %q", c.source, c.flags, err, c.key, c.advice)
		}
	}
}

// Each level adds the same number of copies to this window, so none was left out to save work.
func TestAPlanWithinItsBudgetHasEveryLevel(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	d := prepare(t, "figure-5", "depth=128")
	levels := map[int]int{}
	for _, c := range d.Plan.Copies {
		levels[len(c.Branch.Word())]++
	}
	if c := takeCensus(t, d); levels[128] == 0 || levels[128] != levels[8] || c.pieces == 0 || len(d.Warnings) > 0 {
		t.Errorf("the copies by level are %v, the census %+v, and the warnings %q", levels, c, d.Warnings)
	}
}
