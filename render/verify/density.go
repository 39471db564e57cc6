package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/internal/reference"
)

const (
	// sigmas is passed by chance about once in 5e8 comparisons.
	sigmas = 6
	// blocksAcross is about how many blocks span the picture.
	blocksAcross = 64
	// rounding is the relative error allowed for the placing of pixel edges.
	rounding = 5e-4
)

// A tally compares the points in a region with the number due there.
type tally struct {
	counted, due float64
	doubt        float64 // the variance of due
}

// checkDensity compares counts with the true mass, block by block and in all.
func checkDensity(ctx context.Context, d *engine.Drawing) ([]Check, error) {
	r, err := d.Reference(ctx, 0)
	if err != nil {
		return nil, err
	}
	if d.Points == 0 {
		mass, err := r.TotalMass()
		return []Check{{Name: "true mass of a blank picture", Measured: mass, Limit: 1e-100, Basis: "no points"}}, err
	}
	if d.Unit < 1e-300 || d.Unit > 1e300 {
		return nil, errors.New("the mass in this window is beyond the range of float64, so it cannot be compared")
	}
	size, points := d.Sheet.Rect.Size(), float64(d.Points)
	grain := max(4, points/(1<<21))
	blocks, err := tallies(d, r, max(4, max(size.X, size.Y)/blocksAcross), grain)
	if err != nil {
		return nil, err
	}
	whole, err := tallies(d, r, max(size.X, size.Y), grain)
	if err != nil {
		return nil, err
	}
	clumping := clumpingOf(d)
	worst, sum, used := 0.0, 0.0, 0
	for _, t := range blocks {
		if t.counted+t.due == 0 {
			continue
		}
		variance := clumping*(t.counted+t.due)/2 + t.doubt + grain*grain + square(rounding*t.due)
		if !r.Sure() {
			variance += clumping * t.doubt
		}
		z := square(t.counted-t.due) / variance
		worst = max(worst, z)
		sum += z
		used++
	}
	// The total varies only by the points that fall outside.
	t := whole[0]
	spread := math.Sqrt(clumping*(math.Abs(points-t.due)+t.doubt) + grain*grain)
	if d.Plan == nil {
		spread = math.Sqrt(points)
	}
	basis := fmt.Sprintf("%d blocks", used)
	return []Check{
		{Name: "worst block against true mass", Measured: math.Sqrt(worst), Limit: sigmas, Unit: "σ", Basis: basis},
		{Name: "χ² of a block, on average", Measured: sum / float64(max(used, 1)), Limit: 1.1 + sigmas*math.Sqrt(2/float64(max(used, 1))), Basis: basis},
		{Name: "error in total mass", Measured: 100 * math.Abs(t.counted-t.due) / max(t.due, 1),
			Limit: 100 * (sigmas*spread/max(t.due, 1) + rounding), Unit: "%", Basis: fmt.Sprintf("%.0f points", t.counted)},
	}, nil
}

// clumpingOf is about how many times Poisson's the variance of a count can be. An
// orbit lingers near the fixed point of a likely map, and drifts slowly under maps
// that hardly shrink. Stratified points must do no worse than independent ones.
func clumpingOf(d *engine.Drawing) float64 {
	most := 1.0
	for i := range d.Subject {
		if d.Plan != nil && stratified(d.Plan.Layers()[i]) {
			continue
		}
		r := d.Request(i)
		if system := d.Subject[i].Plane(); system != nil && !r.Valued {
			most = max(most, clumpingOfPlane(system))
			continue
		}
		// Memory is the steps that shrink by about e^8.
		likeliest := min(slices.Max(r.Form.Chances()[0]), 0.9)
		most = max(most, (1+likeliest)/(1-likeliest), float64(r.Form.Memory)/8)
	}
	return most
}

func stratified(p *plan.Plan) bool { return p.Trial(1).Sowing.Clouds[0].Order == device.Stratified }

func clumpingOfPlane(system *ifs.System) float64 {
	likeliest, shrink := min(slices.Max(system.Weights()), 0.999), 0.0
	for n, weight := range system.Weights() {
		shrink -= weight * math.Log(max(ratios(system.Map(n))[0], 1e-3))
	}
	return max((1+likeliest)/(1-likeliest), 1/max(shrink, 1e-3))
}

func square(x float64) float64 { return x * x }

// tallies counts in square blocks. The reference guesses where parts of less
// than grain points lie.
func tallies(d *engine.Drawing, r reference.Truth, block int, grain float64) ([]tally, error) {
	size := d.Sheet.Rect.Size()
	across := (size.X + block - 1) / block
	out := make([]tally, across*((size.Y+block-1)/block))
	for y := range size.Y {
		for x, v := range d.Sheet.Values[y*size.X:][:size.X] {
			out[y/block*across+x/block].counted += float64(v)
		}
	}
	return out, r.Mass(block, grain*d.Unit, func(found reference.Deposit) {
		t := &out[found.Y*across+found.X]
		t.due += found.Mass / d.Unit
		t.doubt += square(found.Doubt / d.Unit)
	})
}
