package live

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

// A machine says what a draft of a plot of a million pixels would cost.
type machine struct {
	planning, overhead time.Duration
	// pixelTime is for painting, and for ink also for splatting. pointTime is for density.
	pixelTime, pointTime time.Duration
	ink                  bool
}

func (m machine) costOf(g governor) cost {
	pixels := 1_000_000 / (g.shrink * g.shrink)
	c := cost{planning: m.planning, painting: m.pixelTime * time.Duration(pixels), pixels: pixels, points: g.points, ink: m.ink}
	c.splatting = m.pointTime * time.Duration(g.points)
	if m.ink {
		c.splatting, c.points = c.painting, float64(pixels)
	}
	return c
}

// run draws so many drafts, and returns the time of the last frame.
func (m machine) run(g *governor, drafts int) time.Duration {
	for range drafts {
		g.record(m.costOf(*g), m.overhead)
	}
	return g.last + m.overhead
}

func TestInkSettlesAtTheFinestDraftThatFitsAFrame(t *testing.T) {
	// With 8 ms of fixed costs, 21 ms are left for 2·pixelTime·10⁶/shrink².
	for pixelTime, want := range map[time.Duration]int{1: 1, 9: 1, 15: 2, 35: 2, 60: 3, 120: 4, 5000: 4} {
		m := machine{planning: 3 * time.Millisecond, overhead: 5 * time.Millisecond, pixelTime: pixelTime, ink: true}
		for start := 1; start <= coarsest; start++ {
			g := newGovernor()
			g.shrink = start
			m.run(&g, 20)
			if g.shrink != want {
				t.Errorf("at %v a pixel, from a shrink of %d: settled at %d, want %d", pixelTime, start, g.shrink, want)
			}
		}
	}
}

func TestDraftsSettleWithinAFrameOnAnyMachineThatCan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := machine{
			planning:  time.Duration(rapid.IntRange(0, 8).Draw(t, "planning")) * time.Millisecond,
			overhead:  time.Duration(rapid.IntRange(0, 8).Draw(t, "overhead")) * time.Millisecond,
			pixelTime: time.Duration(rapid.IntRange(1, 80).Draw(t, "pixelTime")),
			pointTime: time.Duration(rapid.IntRange(1, 50).Draw(t, "pointTime")),
			ink:       rapid.Bool().Draw(t, "ink"),
		}
		g := newGovernor()
		m.run(&g, 40)
		settled := g.shrink
		for range 12 {
			frame := m.run(&g, 1)
			if frame > 33*time.Millisecond {
				t.Fatalf("a frame takes %v, at a shrink of %d", frame, g.shrink)
			}
			if !m.ink && frame < 20*time.Millisecond {
				t.Fatalf("a frame of density takes only %v, and could have more points", frame)
			}
			if g.shrink != settled {
				t.Fatalf("the shrink flickers between %d and %d", settled, g.shrink)
			}
		}
	})
}

func TestOneSlowDraftChangesLittle(t *testing.T) {
	for _, ink := range []bool{false, true} {
		m := machine{pixelTime: 2, pointTime: 1, ink: ink}
		g := newGovernor()
		m.run(&g, 40)
		before := g
		slow := m.costOf(g)
		slow.splatting += time.Second // as when a shader is compiled
		g.record(slow, 0)
		if g.shrink != before.shrink || g.points < before.points/2 {
			t.Errorf("ink %v: the governor went from %+v to %+v", ink, before, g)
		}
	}
}
