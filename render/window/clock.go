//go:build cgo && !egl

package window

import (
	"math"
	"time"
)

// bins is how many divide each doubling of a frame's time, from a microsecond up.
const bins = 64

// A clock keeps the frames' times as a histogram, so that it never grows.
type clock struct {
	began            time.Time
	counts           [32 * bins]int
	frames, pictures int
	first            time.Duration
	recent           float64 // seconds for a frame
}

func (c *clock) record(began time.Time, newPicture bool) {
	took := time.Since(began)
	c.counts[min(int(bins*math.Log2(max(1, took.Seconds()*1e6))), len(c.counts)-1)]++
	c.frames++
	c.recent += (took.Seconds() - c.recent) / float64(min(c.frames, 8))
	if newPicture {
		if c.pictures++; c.first == 0 {
			c.first = time.Since(c.began)
		}
	}
}

func (c *clock) rate() float64 { return 1 / max(c.recent, 1e-3) }

// percentile is in milliseconds, and at most 1.1% too high.
func (c *clock) percentile(share float64) float64 {
	seen := 0
	for bin, count := range c.counts {
		if seen += count; count > 0 && float64(seen) >= share*float64(c.frames) {
			return math.Exp2(float64(bin+1)/bins) / 1e3
		}
	}
	return 0
}

func (c *clock) report() Report {
	return Report{
		Frames: c.frames, MedianFrame: c.percentile(0.5), SlowFrame: c.percentile(0.99),
		FirstPicture: c.first.Seconds() * 1e3, Pictures: c.pictures,
	}
}
