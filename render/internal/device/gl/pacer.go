//go:build cgo

package gl

import (
	"context"
	"iter"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// dispatchTime is the aim for one dispatch: far below the two seconds or so
	// after which drivers reset, and short enough to cancel promptly.
	dispatchTime = 100 * time.Millisecond
	firstBatch   = 1 << 21
	// largestBatch keeps the shaders' 32-bit tallies from wrapping.
	largestBatch = 1 << 31
	// maxRecords bounds a dispatch's input. GL allows at least 65,535 workgroups.
	maxRecords = 1 << 15
)

// A pacer sizes the batches of one kind of work by how long the last one took.
type pacer struct {
	batch uint64 // in points
}

func (p *pacer) limit() uint64 { return max(p.batch, firstBatch) }

func (p *pacer) record(points uint64, took time.Duration) {
	ideal := float64(points) * float64(dispatchTime) / float64(max(took, time.Microsecond))
	p.batch = uint64(min(ideal, 4*float64(p.limit()), largestBatch))
}

func jobCost(j device.Job) uint64 { return uint64(j.Points) + device.Lanes*device.WarmUp }

func strokeCost(s device.Stroke) uint64 { return uint64(s.Count) }

// inBatches hands records to run, as many at a time as the pacer allows.
func inBatches[T any](ctx context.Context, p *pacer, records iter.Seq[T], cost func(T) uint64, run func([]T) error) error {
	var batch []T
	var points uint64
	flush := func() error {
		if err := ctx.Err(); err != nil || len(batch) == 0 {
			return err
		}
		began := time.Now()
		err := run(batch)
		p.record(points, time.Since(began))
		batch, points = batch[:0], 0
		return err
	}
	for r := range records {
		batch = append(batch, r)
		if points += cost(r); points >= p.limit() || len(batch) == maxRecords {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}

// A stopwatch sums GL timer queries.
type stopwatch struct {
	query uint32
	total time.Duration
}

// time runs commands to completion.
func (s *stopwatch) time(commands func()) {
	if s.query == 0 {
		gl.GenQueries(1, &s.query)
	}
	gl.BeginQuery(gl.TIME_ELAPSED, s.query)
	commands()
	gl.EndQuery(gl.TIME_ELAPSED)
	var nanoseconds uint64
	gl.GetQueryObjectui64v(s.query, gl.QUERY_RESULT, &nanoseconds)
	s.total += time.Duration(nanoseconds)
}
