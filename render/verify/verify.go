// Package verify checks pictures against a reference that shares no lowering, planner or
// back end with them. docs/verification.md explains each check.
package verify

import (
	"context"
	"fmt"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

// A Check is one measurement of one picture, and its limit.
type Check struct {
	Picture  string // such as "ink" or "density, depth 32"
	Name     string
	Measured float64
	Limit    float64
	AtLeast  bool   // the limit is a floor, not a ceiling
	Unit     string // of Measured and Limit
	Basis    string // what was compared, such as "8514 true pixels"
	// Flags holds the flags of frond render that draw the picture from the scene.
	Flags []string
}

// Passed reports whether the measurement is within its limit.
func (c Check) Passed() bool {
	if c.AtLeast {
		return c.Measured >= c.Limit
	}
	return c.Measured <= c.Limit
}

// Picture compares a picture with the true set, or the true mass.
func Picture(ctx context.Context, p *render.Picture) ([]Check, error) {
	return compare(ctx, (*engine.Picture)(p).Drawing())
}

func compare(ctx context.Context, d *engine.Drawing) ([]Check, error) {
	check := checkInk
	if d.View.Style == scene.Density {
		check = checkDensity
	}
	checks, err := check(ctx, d)
	for i := range checks {
		checks[i].Picture = string(d.View.Style)
	}
	return checks, err
}

// Scene draws a scene in both styles, and again at a depth and a zoom that could
// not be enumerated. It checks each picture, and replays some of its orbits.
func Scene(ctx context.Context, r *render.Renderer, s *scene.Scene) ([]Check, error) {
	trials, err := trialsOf(s)
	if err != nil {
		return nil, err
	}
	backends, done, err := (*engine.Renderer)(r).Turn(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	var all []Check
	for _, t := range trials {
		d, err := backends.Draw(ctx, t.scene)
		if err != nil {
			return all, err
		}
		checks, err := replay(d)
		if err == nil {
			var more []Check
			more, err = compare(ctx, d)
			checks = append(checks, more...)
		}
		if err != nil {
			return all, fmt.Errorf("%s (%s): %w", s.Name(), t.name, err)
		}
		for _, c := range checks {
			c.Picture, c.Flags = t.name, t.flags
			all = append(all, c)
		}
	}
	return all, nil
}
