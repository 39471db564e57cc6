package kernel

import (
	"context"
	"image"
	"iter"
	"time"
)

// Work is what a back end plays for one tile. The result does not depend on
// the order of the jobs, nor on how they are shared among threads.
type Work struct {
	Game    *Game
	Tile    image.Rectangle // in cells for ink, in pixels for density
	Jobs    iter.Seq[Job]
	Strokes iter.Seq[Stroke] // ink only
	Points  uint64           // the sum over Jobs
	Marks   uint64           // the sum over Strokes
	Colour  bool             // density only: sum the tags' colours too
	// Progress, if set, hears of points as they are played, from one goroutine at a time.
	Progress func(points uint64)
	// Over is work with other games for the same tile. Back ends ignore it.
	Over []*Work
}

// Report tells Progress of some points.
func (w *Work) Report(points uint64) {
	if w.Progress != nil {
		w.Progress(points)
	}
}

// Channels is the number of words that density keeps for each pixel.
func (w *Work) Channels() int {
	if w.Colour {
		return 4
	}
	return 1
}

// An Accumulator is a tile after its jobs have been played.
type Accumulator struct {
	// Words runs by rows. For ink it has a key for each cell. For density it
	// has for each pixel the count and, in colour, sums of red, green and blue.
	Words []uint32
	// Carries lists an index of Words once for each time that word has wrapped.
	Carries []uint32
	// Played counts the points that the device played, and Missed, for density,
	// those of them that fell outside the tile.
	Played, Missed uint64
	// DeviceTime is the sum of GL timer queries, where there are any.
	DeviceTime time.Duration
}

// A Backend plays the chaos game. One goroutine at a time may use it, and an
// Accumulator is valid until the next call.
type Backend interface {
	// Device names the hardware or driver.
	Device() string
	Ink(ctx context.Context, w *Work) (Accumulator, error)
	Density(ctx context.Context, w *Work) (Accumulator, error)
	// Trace plays TraceSteps steps on each lane of each job, from the very
	// start of the orbit, and returns them by job, then lane, then step.
	Trace(g *Game, jobs []Job) ([]Step, error)
	Close()
}

// AllPoints counts those of the work that is over w too.
func (w *Work) AllPoints() uint64 {
	points := w.Points
	for _, over := range w.Over {
		points += over.Points
	}
	return points
}
