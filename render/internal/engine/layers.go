package engine

import (
	"context"
	"errors"
	"math/big"

	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// makePlan fills in Planned.
func (d *Drawing) makePlan(ctx context.Context) error {
	if d.View.Style == scene.Ink {
		d.Pen = paint.NewPen(d.View.LineWidth * float64(d.View.Figure.Supersample))
	}
	if err := d.planLayers(ctx); err != nil {
		return err
	}
	points, seen := d.Plan.Total()
	d.Points = points
	if !seen {
		d.Warnings = append(d.Warnings, "nothing lies in this window")
	}
	d.warnOfEmptyKey()
	if d.Pen != nil {
		d.colourInk()
		return nil
	}
	d.colourDensity()
	d.Unit = d.Plan.PointMass
	return d.toneFromPilot(ctx)
}

// planLayers plans each layer. For density they are thinned until a point has one mass in all.
func (d *Drawing) planLayers(ctx context.Context) error {
	var plans []*plan.Plan
	heaviest := 0.0
	for layer := range d.Subject {
		p, err := plan.New(ctx, d.Request(layer))
		if refusal, ok := errors.AsType[*plan.Refusal](err); ok {
			return d.source.Blame(refusal.Key, err)
		}
		if err != nil {
			return err
		}
		plans = append(plans, p)
		heaviest = max(heaviest, p.PointMass)
		d.Warnings = append(d.Warnings, p.Warnings...)
	}
	for i, p := range plans {
		if d.Pen == nil && p.PointMass < heaviest {
			plans[i] = p.Thinned(p.PointMass / heaviest)
			plans[i].PointMass = heaviest
		}
	}
	d.Plan = plans[0]
	d.Plan.Over = plans[1:]
	return nil
}

// Request is what the planner is asked for a layer of the picture, at the size that is played.
func (d *Drawing) Request(layer int) plan.Request {
	l := d.Subject[layer]
	r := plan.Request{
		Form:       d.Subject.Form(layer),
		Depth:      l.Depth,
		Address:    l.Address,
		Shown:      l.Shown,
		Blur:       l.Blur,
		Lenses:     d.lenses(layer),
		Valued:     d.Valued(),
		Window:     d.Window(),
		Size:       d.fine().Size(),
		PixelDepth: d.pixelDepth(),
		Apron:      d.apron(),
		Ink:        d.View.Style == scene.Ink,
		Points:     d.View.Points,
		Seed:       d.View.Seed + uint64(layer),
		Textbook:   d.textbook,
	}
	switch d.View.Sampling {
	case scene.Stratified:
		r.Sampling = plan.Stratified
	case scene.Random:
		r.Sampling = plan.Random
	}
	return r
}

// pixelDepth is the width of a pixel that is played, in a device's units of depth.
func (c *Composition) pixelDepth() float64 {
	width, _ := new(big.Rat).Sub(c.View.Window.X1, c.View.Window.X0).Float64()
	return radiusDepth * width / float64(c.fine().Dx())
}
