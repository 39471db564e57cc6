package engine

import (
	"math"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

const (
	// AxesOnLight is the colour of the axes on a light background.
	AxesOnLight = 0x303030
	wallOnLight = 0xa8a8a8
	// shadedPlain stands for black in space, where black would show no shading.
	shadedPlain = 0x6c6c6c
)

// On a dark background Plain is white, which turns these to their complements.
func (c *Composition) axesColour() uint32 { return AxesOnLight ^ c.Palette.Plain }
func (c *Composition) wallColour() uint32 { return wallOnLight ^ c.Palette.Plain }

// Valued reports whether each point has a colour of its own.
func (c *Composition) Valued() bool { return c.Subject.Valued(c.View) }

// byCopy reports whether a point's colour tells which copy it is in.
func (c *Composition) byCopy() bool {
	return c.View.Color == scene.ByAddress || c.View.Color == scene.ByMap
}

func (c *Composition) choosePalette() {
	figure := c.View.Figure
	c.Palette = paint.NewPalette(figure.Palette, figure.Background)
	if gradient := c.Subject[0].Gradient; gradient != nil && figure.Palette == "default" && c.Valued() {
		c.Palette.SetScale(gradient)
	}
}

// rowColours has one for each row that is played, if colour shows only the height in the picture.
func (c *Composition) rowColours() []uint32 {
	if c.View.Color != scene.ByValue || c.Valued() {
		return nil
	}
	colours := make([]uint32, c.fine().Dy())
	for y := range colours {
		colours[y] = c.Palette.OfValue(1 - (float64(y)+0.5)/float64(len(colours)))
	}
	return colours
}

// Shades is the colour of each shade of a value, and last that of the wall.
func (c *Composition) Shades() []uint32 {
	if c.shades == nil {
		for i := range wallShade {
			c.shades = append(c.shades, c.Palette.OfValue((float64(i)+0.5)/wallShade))
		}
		c.shades = append(c.shades, c.wallColour())
	}
	return c.shades
}

// Colour is that of the copy w⁻¹_θ(w_n(G)) in a layer.
func (d *Drawing) Colour(layer int, theta ifs.Word, n int) uint32 {
	l := d.Subject[layer]
	switch by := d.View.Color; {
	case by == scene.ByMap:
		return d.Palette.OfMap(n)
	case by == scene.ByAddress && l.IsDiagram():
		return d.Palette.OfWord(l.Rows[n])
	case by == scene.ByAddress && len(theta) > 0:
		return d.Palette.OfWord(theta)
	case by == scene.ByAddress && len(d.Subject) > 1:
		return d.Palette.OfMap(layer)
	case d.Subject.Space() && d.Pen != nil && d.Palette.Plain == 0:
		return shadedPlain
	}
	return d.Palette.Plain
}

// copyColours lists the colour of each copy in a layer's plan.
func (d *Drawing) copyColours(layer int, p *plan.Plan) []uint32 {
	colours := make([]uint32, len(p.Copies))
	for i, c := range p.Copies {
		if c.Wall {
			colours[i] = d.wallColour()
		} else {
			colours[i] = d.Colour(layer, c.Branch.Word(), c.Map)
		}
	}
	return colours
}

// colourDensity tags each copy with its colour, unless the picture needs only counts.
func (d *Drawing) colourDensity() {
	if !d.Valued() && !d.byCopy() {
		return
	}
	d.Colours = []uint32{}
	for layer, p := range d.Plan.Layers() {
		p.Tags = d.copyColours(layer, p)
		if d.Valued() {
			p.Palette = d.Shades()
		}
	}
}

// colourInk fills in Colours, and tags each copy with its place there.
func (d *Drawing) colourInk() {
	d.Colours = []uint32{}
	for layer, p := range d.Plan.Layers() {
		p.Tags = make([]uint32, len(p.Copies))
		for i, colour := range d.copyColours(layer, p) {
			p.Tags[i] = uint32(d.addColour(colour))
		}
	}
	if d.Valued() {
		d.Colours = d.Shades()
	}
	if d.Subject.Space() {
		d.Pen.Relief = paint.Relief(max(2, min(math.Round(d.pixelDepth()), 4096)))
	}
}

// addColour returns a place for a colour in Colours. In a flat picture each copy has its own,
// which is its rank. In space most of a rank is the depth, so copies of one colour share a place.
func (d *Drawing) addColour(colour uint32) int {
	if d.Subject.Space() {
		if at := slices.Index(d.Colours, colour); at >= 0 {
			return at
		}
	}
	d.Colours = append(d.Colours, colour)
	return len(d.Colours) - 1
}
