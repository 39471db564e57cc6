package gl

import "time"

const (
	// dispatchTime is the aim for one dispatch or draw: far below the two seconds or so after
	// which drivers reset. A software driver never resets, and need only cancel promptly.
	dispatchTime, softwareDispatchTime = 100 * time.Millisecond, 400 * time.Millisecond
	// firstPoints is the size of a program's first dispatch, before its speed is known.
	firstPoints = 1 << 18
	// mostPoints keeps the 32-bit tallies of shaders and queries from wrapping.
	mostPoints = 1 << 30
)

// A pacer sizes a program's dispatches by how long the last one took.
type pacer struct {
	aim   time.Duration
	limit uint64 // in points
}

func (p *pacer) record(points uint64, took time.Duration) {
	// The time of a short dispatch is mostly overhead, and says little about a full one.
	if points < p.limit/2 && took < p.aim {
		return
	}
	ideal := float64(points) * float64(p.aim) / float64(max(took, time.Microsecond))
	p.limit = uint64(max(1, min(ideal, 8*float64(p.limit), mostPoints)))
}
