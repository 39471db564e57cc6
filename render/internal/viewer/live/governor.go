package live

import (
	"math"
	"time"
)

const (
	// frameTime is the aim for a whole frame while the scene changes.
	frameTime = 29 * time.Millisecond
	// leastRoom is what a draft gets however long the rest of the frame takes.
	leastRoom = 8 * time.Millisecond
	// passTime is the aim for the first pass of a long picture.
	passTime = 250 * time.Millisecond
	// coarsest is the most that a draft is shrunk.
	coarsest = 4
	// fewestPoints make a usable picture.
	fewestPoints = 100_000
	// grainy is the number of points of density for each pixel below which a smaller draft looks better.
	grainy = 2
)

// A cost is what one picture took.
type cost struct {
	planning, splatting, painting time.Duration
	points                        float64
	pixels                        int
	ink                           bool
}

func (c cost) rate() float64 { return c.points / max(c.splatting.Seconds(), 1e-6) }

// nextPass is how many points the pass that follows this picture may have.
func (c cost) nextPass() float64 { return max(4*c.points, c.rate()*passTime.Seconds(), fewestPoints) }

// A governor sizes each draft by what the last ones took, so that it is as sharp as the frame allows.
type governor struct {
	shrink int
	points float64
	// last is the time of the last draft, from start to end.
	last time.Duration
	// verdicts counts the drafts in a row that called for a coarser one or, below zero, a finer.
	verdicts int
}

func newGovernor() governor { return governor{shrink: 2, points: 1e6} }

// record takes the cost of a draft, in a frame whose other work takes the overhead.
func (g *governor) record(c cost, overhead time.Duration) {
	g.last = c.planning + c.splatting + c.painting
	// Where the fixed costs alone miss the aim, a poorer draft would gain little.
	fixed := overhead + c.planning
	room := max(frameTime-fixed, fixed/3, leastRoom)

	// One slow draft may be the compiling of a shader, so the points change by at most half.
	affordable := c.rate() * max(room-c.painting, room/2).Seconds()
	g.points = max(fewestPoints, g.points/2, min(math.Sqrt(g.points*affordable), 2*g.points))

	// growth is how many times the pixels the next finer draft has.
	growth := math.Pow(float64(g.shrink)/float64(max(g.shrink-1, 1)), 2)
	if c.ink {
		work := (c.splatting + c.painting).Seconds()
		g.judge(work > room.Seconds(), work*growth < room.Seconds())
		return
	}
	work, perPixel := 2*c.painting.Seconds(), affordable/float64(c.pixels)
	g.judge(work > room.Seconds() || perPixel < grainy, work*growth < room.Seconds() && perPixel > 2*grainy*growth)
}

// abandon takes a draft that was given up after so long. The next is as cheap as can be.
func (g *governor) abandon(took time.Duration) {
	*g = governor{shrink: coarsest, points: fewestPoints, last: took}
}

// judge changes the size only when several drafts agree, so that the picture does not flicker.
func (g *governor) judge(coarser, finer bool) {
	const quorum = 3
	switch {
	case coarser:
		g.verdicts = max(g.verdicts, 0) + 1
	case finer:
		g.verdicts = min(g.verdicts, 0) - 1
	default:
		g.verdicts = 0
	}
	if step := g.verdicts / quorum; step != 0 {
		g.shrink, g.verdicts = min(max(g.shrink+step, 1), coarsest), 0
	}
}
