//go:build cgo && !egl

package window

import (
	"math"
	"time"
)

// bins is how many the histogram has for each doubling of a frame's time, from a microsecond up.
const bins = 64

// A clock keeps the frames' times as a histogram, so that it never grows.
type clock struct {
	began            time.Time
	counts           [32 * bins]int
	frames, pictures int
	// shrinks sums how many times smaller than the plot each new picture was planned.
	shrinks int
	first   time.Duration // from began to the first picture
	recent  float64       // a moving mean of the seconds for a frame
	// overhead is what recent frames took besides waiting for their pictures.
	overhead time.Duration
}

// record counts a frame. It is new only if it shows a picture drawn for its own view, and for the
// first time.
func (c *clock) record(began time.Time, isNew bool, shrink int) {
	took := time.Since(began)
	microseconds := max(1, took.Seconds()*1e6)
	bin := min(int(bins*math.Log2(microseconds)), len(c.counts)-1)
	c.counts[bin]++
	c.frames++
	c.recent += (took.Seconds() - c.recent) / float64(min(c.frames, 8))
	if !isNew {
		return
	}
	c.pictures++
	c.shrinks += shrink
	if c.first == 0 {
		c.first = time.Since(c.began)
	}
}

// recordOverhead believes a slow frame only in part, since it may have compiled a shader.
func (c *clock) recordOverhead(took time.Duration) {
	c.overhead += (min(took, 2*c.overhead+10*time.Millisecond) - c.overhead) / 4
}

// rate is in frames a second.
func (c *clock) rate() float64 { return 1 / max(c.recent, 1e-3) }

// percentile is in milliseconds, and at most 1.1% too high.
func (c *clock) percentile(share float64) float64 {
	seen := 0
	for bin, count := range c.counts {
		seen += count
		if count > 0 && float64(seen) >= share*float64(c.frames) {
			return math.Exp2(float64(bin+1)/bins) / 1e3
		}
	}
	return 0
}

func (c *clock) report() Report {
	return Report{
		Frames:       c.frames,
		MedianFrame:  c.percentile(0.5),
		SlowFrame:    c.percentile(0.99),
		FirstPicture: c.first.Seconds() * 1e3,
		Pictures:     c.pictures,
		Shrink:       float64(c.shrinks) / float64(max(c.pictures, 1)),
	}
}
