package engine

import (
	"context"
	"fmt"
	"time"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
)

// A player plays tiles of a plan on a device, checks that the device lost no points, and adds
// what that took to some Stats.
type player struct {
	device device.Device
	plan   *plan.Plan
	stats  *Stats
	// progress may be nil.
	progress func(points uint64)
}

// accumulate returns the canvas with the plan played on it. If no point was played, it may have
// no words.
func (p player) accumulate(ctx context.Context, canvas device.Canvas) (acc device.Accumulator, err error) {
	if !p.plan.Reaches(canvas) {
		return acc, nil
	}
	times := &p.stats.Times
	timed(&times.Points, func() { err = p.device.Begin(canvas) })
	if err != nil {
		return acc, err
	}
	// The planner cuts pieces between its calls of the device.
	var tally plan.Tally
	var all, splatting time.Duration
	timed(&all, func() { tally, err = p.plan.Draw(ctx, watched{p.device, &splatting, p.progress}, canvas) })
	times.Plan += all - splatting
	times.Points += splatting
	if err != nil {
		return acc, err
	}
	timed(&times.Points, func() { acc, err = p.device.Finish() })
	if err != nil {
		return acc, err
	}
	times.Device += acc.DeviceTime
	p.stats.Played += acc.Played
	p.stats.Pieces += tally.Pieces
	p.stats.Draws += acc.Draws
	if acc.Played != tally.Points {
		return acc, fmt.Errorf("%s played %d points of the %d that it was given", p.device.Name(), acc.Played, tally.Points)
	}
	return acc, nil
}

// count plays a canvas of density into a blank sheet, and returns the sum of its counts.
func (p player) count(ctx context.Context, canvas device.Canvas, sheet *paint.Sheet) (counted uint64, err error) {
	acc, err := p.accumulate(ctx, canvas)
	if err != nil || acc.Played == 0 {
		return 0, err
	}
	timed(&p.stats.Times.Tone, func() { counted = paint.Collect(sheet, canvas.Tile, &acc) })
	if plotted := acc.Played - acc.Missed; counted != plotted {
		return 0, fmt.Errorf("%s lost counts: it plotted %d points, but the picture holds %d", p.device.Name(), plotted, counted)
	}
	return counted, nil
}

// A watched device has its time measured and its progress reported.
type watched struct {
	device.Device
	took     *time.Duration
	progress func(points uint64)
}

func (w watched) Splat(ctx context.Context, b *device.Batch) (err error) {
	timed(w.took, func() { err = w.Device.Splat(ctx, b) })
	if err == nil && w.progress != nil {
		w.progress(b.Points())
	}
	return err
}
