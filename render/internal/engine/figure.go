package engine

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// AxesOnLight is the colour of the axes on a light background.
const AxesOnLight = 0x303030

// decorate adds the axes and the data points.
func (d *Drawing) decorate() {
	if d.Frame == nil {
		return
	}
	d.DrawBox()
	d.pixels.Raster = &d.Picture
	d.Frame.Draw(&d.pixels, d.Key())
	for _, dot := range d.Dots() {
		dot.Draw(&d.Sheet, d.Palette.Plain)
	}
}

// DrawBox adds the axis box to a picture in space that has axes.
func (d *Drawing) DrawBox() {
	if d.Subject.Space() && d.Frame != nil {
		axisBox(d.camera, d.Subject, d.View, d.Plot.Size()).Draw(&d.Sheet, &d.pixels, AxesOnLight^d.Palette.Plain, d.View.Style == scene.Ink)
	}
}

// Dots marks the data points, unless the picture is bare.
func (d *Drawing) Dots() []axes.Dot {
	if d.Frame == nil {
		return nil
	}
	return Dots(d.Subject, d.View, d.Plot.Size())
}

// Dots marks the data points of a function on a plot of this size.
func Dots(s frame.Subject, view scene.View, plot image.Point) []axes.Dot {
	radius := max(0.19*float64(frame.Em(image.Pt(view.Width, view.Height))), 1.2*LineWidth(view))
	return axes.Dots(plot, frame.Edges(view.Window), s.DataPoints(), radius)
}

func (d *Drawing) warnOfIdleKey() {
	v := d.View
	if v.Figure.Legend && v.Color != scene.ByAddress && v.Color != scene.ByMap {
		d.Warnings = append(d.Warnings, "the legend is empty: it needs --color address or map")
	}
	if v.Figure.Colorbar && v.Color != scene.ByValue && v.Style != scene.Density {
		d.Warnings = append(d.Warnings, "there is no colour bar: it needs --color value or --style density")
	}
}

// Key explains the picture's colours.
func (d *Drawing) Key() axes.Key {
	key := axes.Key{Colour: AxesOnLight ^ d.Palette.Plain}
	if d.View.Figure.Legend {
		key.Heading, key.Entries = d.legend()
	}
	switch {
	case d.Valued():
		key.Bar, key.Marks = d.Palette.OfValue, axes.Marks(d.camera.Values.Low, d.camera.Values.High, 8)
	case d.View.Color == scene.ByValue:
		key.Bar = d.Palette.OfValue
	case d.Tone != nil && d.Unit > 0:
		key.Bar, key.BarName, key.Marks = d.toneAt, "mass", []axes.Mark{}
		// The bar gives the mass of a pixel of the finished picture.
		unit, last := d.Unit*math.Pow(float64(d.View.Figure.Supersample), 2), 2.0
		for power := math.Floor(math.Log10(d.Tone.Full * unit)); power > -320 && len(key.Marks) < 10; power-- {
			if height := d.Tone.Strength(math.Pow(10, power) / unit); last-height > 0.06 {
				key.Marks, last = append(key.Marks, axes.Mark{Height: height, Label: strings.Replace(fmt.Sprintf("1e%.0f", power), "-", "−", 1)}), height
			}
		}
	}
	return key
}

// toneAt is the colour of plain density at a strength, over the background or white.
func (d *Drawing) toneAt(strength float64) (colour uint32) {
	shade, paper := d.Tone.Shade(strength), d.View.Figure.Background
	for i, under := range []uint8{paper.B, paper.G, paper.R} {
		colour |= (shade.Colour>>(8*i)&255*shade.Alpha + uint32(under|^paper.A)*(0xffff-shade.Alpha)) / 0xffff << (8 * i)
	}
	return colour
}

func (d *Drawing) legend() (heading string, entries []axes.Entry) {
	switch {
	case d.View.Color == scene.ByMap:
		for n := range d.Subject[0].Labels {
			entries = append(entries, axes.Entry{Colour: d.Palette.OfMap(n), Label: fmt.Sprint(n + 1)})
		}
		return "map", entries
	case d.View.Color == scene.ByAddress && len(d.Subject) > 1:
		for i, l := range d.Subject {
			entries = append(entries, axes.Entry{Colour: d.Colour(i, nil, 0), Label: l.Name})
		}
		return "", entries
	case d.View.Color == scene.ByAddress && d.Plan != nil:
		for _, c := range d.Plan.Copies {
			if word := c.Branch.Word(); !c.Wall {
				entries = append(entries, axes.Entry{Colour: d.Colour(0, word, c.Map), Label: cmp.Or(word.Text(d.Subject[0].Letters), "attractor")})
			}
		}
		return "address", slices.Compact(entries)
	}
	return "", nil
}
