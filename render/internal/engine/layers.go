package engine

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// Request asks for a layer of the picture, at the size that is played.
func (d *Drawing) Request(layer int) plan.Request {
	l := d.Subject[layer]
	r := plan.Request{
		Form: d.Subject.Form(layer), Lenses: d.lenses(layer), Shown: l.Shown, Valued: d.Valued(), Blur: l.Blur,
		Window: d.Window(), Size: d.fine().Size(), Apron: d.apron(), Depth: l.Depth, Address: l.Address,
		Ink: d.View.Style == scene.Ink, Points: d.View.Points, Seed: d.View.Seed + uint64(layer), Textbook: d.textbook,
	}
	switch d.View.Sampling {
	case scene.Stratified:
		r.Sampling = plan.Stratified
	case scene.Random:
		r.Sampling = plan.Random
	}
	width, _ := new(big.Rat).Sub(r.Window[1], r.Window[0]).Float64()
	r.PixelDepth = radiusDepth * width / float64(r.Size.X)
	return r
}

// Valued reports whether each point has a colour of its own.
func (d *Drawing) Valued() bool { return d.Subject.Valued(d.View) }

// planLayers plans each layer. For density they are thinned until a point has one mass in all.
func (d *Drawing) planLayers(ctx context.Context) error {
	var plans []*plan.Plan
	mass := 0.0
	for i := range d.Subject {
		p, err := plan.New(ctx, d.Request(i))
		if err != nil {
			return d.blame(err)
		}
		plans, mass, d.Warnings = append(plans, p), max(mass, p.PointMass), append(d.Warnings, p.Warnings...)
	}
	for i, p := range plans {
		if p.PointMass < mass && d.Pen == nil {
			plans[i] = p.Thinned(p.PointMass / mass)
			plans[i].PointMass = mass
		}
	}
	d.Plan = plans[0]
	d.Plan.Over = plans[1:]
	return nil
}

// colourCopies fills in Colours, and tags the plans' copies.
func (d *Drawing) colourCopies() {
	valued, space := d.Valued(), d.Subject.Space()
	if d.Pen == nil && !valued && d.View.Color != scene.ByAddress && d.View.Color != scene.ByMap {
		return
	}
	d.Colours = []uint32{}
	for layer, p := range d.Plan.Layers() {
		if valued && d.Pen == nil {
			p.Palette = d.Shades()
		}
		p.Tags = make([]uint32, 0, len(p.Copies))
		for _, c := range p.Copies {
			colour := d.Colour(layer, c.Branch.Word(), c.Map)
			if c.Wall {
				colour = d.wallColour()
			}
			if d.Pen == nil {
				p.Tags = append(p.Tags, colour)
				continue
			}
			// A rank in space has room only for the colours that differ.
			at := -1
			if space {
				at = slices.Index(d.Colours, colour)
			}
			if at < 0 {
				at, d.Colours = len(d.Colours), append(d.Colours, colour)
			}
			p.Tags = append(p.Tags, uint32(at))
		}
	}
	if d.Pen != nil && valued {
		d.Colours = d.Shades()
	}
	if d.Pen != nil && space {
		d.Pen.Relief = paint.Relief(max(2, min(math.Round(d.Request(0).PixelDepth), 4096)))
	}
}

// Shades is the colour of each shade of a value.
func (d *Drawing) Shades() []uint32 {
	if d.shades == nil {
		for i := range device.Shades - 1 {
			d.shades = append(d.shades, d.Palette.OfValue((float64(i)+0.5)/wallShade))
		}
		d.shades = append(d.shades, d.wallColour())
	}
	return d.shades
}

func (d *Drawing) wallColour() uint32 { return 0xa8a8a8 ^ d.Palette.Plain }

// Colour is that of the copy w⁻¹_θ(w_n(G)) in a layer.
func (d *Drawing) Colour(layer int, theta ifs.Word, n int) uint32 {
	switch by, rows := d.View.Color, d.Subject[layer].Rows; {
	case by == scene.ByMap:
		return d.Palette.OfMap(n)
	case by == scene.ByAddress && rows != nil:
		return d.Palette.OfWord(rows[n])
	case by == scene.ByAddress && len(theta) > 0:
		return d.Palette.OfWord(theta)
	case by == scene.ByAddress && len(d.Subject) > 1:
		return d.Palette.OfMap(layer)
	case d.Subject.Space() && d.Pen != nil && d.Palette.Plain == 0:
		return 0x6c6c6c // black would show no shading
	}
	return d.Palette.Plain
}
