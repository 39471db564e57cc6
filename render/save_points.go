package render

import (
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/internal/write"
)

// pointsOf returns the points of a plan of density that fall in the window. To play them sets
// the drawing's Plotted.
func pointsOf(d *engine.Drawing) *write.Points {
	own := d.Subject[0]
	points := &write.Points{
		Window:  d.Window(),
		Size:    d.Plot.Size(),
		InSpace: d.Subject.Space(),
		Valued:  own.OnFractal && own.Value > 0 && len(d.Subject) == 1,
	}
	points.All = func(yield func(write.Point) bool) {
		d.Plotted = 0
		for layer, p := range d.Plan.Layers() {
			if !playLayer(d, layer, p, points, yield) {
				return
			}
		}
	}
	return points
}

// playLayer yields the points of one layer, and reports whether more are wanted.
func playLayer(d *engine.Drawing, layer int, p *plan.Plan, points *write.Points, yield func(write.Point) bool) bool {
	// The points of one copy share their address, their map and their plain colour.
	copies := make([]write.Point, len(p.Copies))
	for i, c := range p.Copies {
		word := c.Branch.Word()
		copies[i] = write.Point{Address: word.Text(d.Subject[layer].Letters), Map: c.Map, Colour: d.Colour(layer, word, c.Map)}
	}
	var shades []uint32
	if d.Valued() {
		shades = d.Shades()
	}
	wanted := true
	p.EachPoint(points.Size, d.View.Seed, func(at plan.Point) bool {
		point := copies[at.Rank]
		point.X, point.Y = at.X, at.Y
		if points.InSpace {
			point.Position = [3]float64(at.More)
		} else if points.Valued {
			point.Value = at.More[2]
		}
		if shades != nil {
			const lastValue = device.Shades - 2 // the very last shade is the wall's
			point.Colour = shades[max(0, min(int(at.Shade), lastValue))]
		} else if d.Sheet.RowColours != nil {
			point.Colour = d.Sheet.RowColours[min(int(at.Y), points.Size.Y-1)]
		}
		d.Plotted++
		wanted = wanted && yield(point)
		return wanted
	})
	return wanted
}
