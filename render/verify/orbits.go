package verify

import (
	"context"
	"fmt"
	"math"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/reference"
	"github.com/frondlab/frond/render/scene"
)

// replay has the back end record orbits, and follows the same choices in float64
// through maps that are composed exactly from each piece's address.
func replay(ctx context.Context, d *engine.Drawing) ([]Check, error) {
	if d.Plan == nil || len(d.Plan.Samples) == 0 {
		return nil, nil
	}
	var jobs []device.Job
	for _, s := range d.Plan.Samples {
		jobs = append(jobs, s.Job)
	}
	steps, err := d.Backend.Trace(d.Plan.Game, jobs)
	if err != nil {
		return nil, err
	}
	layers, err := d.Reference(ctx, 0)
	if err != nil {
		return nil, err
	}
	// Only the plan of affine maps in the plane has samples.
	r, system := layers[0].(*reference.Reference), d.Subject[0].System
	// Ink is plotted at the nearest node.
	unit, rounding := 1.0, 0.0
	if d.View.Style == scene.Ink {
		unit, rounding = device.NodesPerPixel, 0.5
	}
	worst, chosen, frame := 0.0, make([]float64, system.Len()), system.Normal().Frame
	choices := make([]int, device.TraceSteps)
	for j, s := range d.Plan.Samples {
		replayer, err := r.Replayer(d.Plan.Copies[s.Job.Tag].Branch.Word(), s.Inner, frame)
		if err != nil {
			return nil, err
		}
		for lane := range device.Lanes {
			orbit := steps[(j*device.Lanes+lane)*device.TraceSteps:][:device.TraceSteps]
			for i, step := range orbit {
				if int(step.Choice) >= len(chosen) || int(step.Start) >= len(d.Plan.Game.Starts) {
					return nil, fmt.Errorf("%s chose map %d and start %d, which do not exist", d.Device, step.Choice+1, step.Start)
				}
				choices[i] = int(step.Choice)
				chosen[step.Choice]++
			}
			for i, want := range replayer.Orbit(d.Plan.Game.Starts[orbit[0].Start], choices) {
				for axis, v := range orbit[i].Position {
					got := (float64(s.Job.Origin[axis]) + float64(v) - rounding) / unit
					// An orbit with no bounds is held to a relative error far from the picture.
					worst = max(worst, math.Abs(got-want[axis])/max(1, math.Abs(want[axis])/(1<<15)))
				}
			}
		}
	}
	basis := fmt.Sprintf("%d points", len(steps))
	return []Check{
		{Name: "orbits against float64", Measured: worst, Limit: 0.05, Unit: "px", Basis: basis},
		{Name: "choices against weights", Measured: worstFrequency(chosen, d.Plan.Chances), Limit: sigmas, Unit: "σ", Basis: basis},
	}, nil
}

// worstFrequency is how many standard deviations the count of any map is from
// its due. Taking square roots gives rare maps the same spread as common ones.
func worstFrequency(chosen, chances []float64) (worst float64) {
	total := 0.0
	for _, count := range chosen {
		total += count
	}
	for n, count := range chosen {
		worst = max(worst, 2*math.Abs(math.Sqrt(count)-math.Sqrt(total*chances[n])))
	}
	return worst
}
