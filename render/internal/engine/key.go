package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

func (d *Drawing) warnOfEmptyKey() {
	v := d.View
	if v.Figure.Legend && !d.byCopy() {
		d.Warnings = append(d.Warnings, "the legend is empty: it needs `color address` or `color map`")
	}
	if v.Figure.Colorbar && v.Color != scene.ByValue && v.Style != scene.Density {
		d.Warnings = append(d.Warnings, "there is no colour bar: it needs `color value` or `style density`")
	}
}

// Key explains the picture's colours: it is the legend and the colour bar.
func (d *Drawing) Key() axes.Key {
	key := axes.Key{Colour: d.axesColour()}
	if d.View.Figure.Legend {
		key.Heading, key.Entries = d.legend()
	}
	switch {
	case d.Valued():
		key.Bar = d.Palette.OfValue
		key.Marks = axes.Marks(d.camera.Values.Low, d.camera.Values.High, 8)
	case d.View.Color == scene.ByValue:
		key.Bar = d.Palette.OfValue
	case d.Tone != nil && d.Unit > 0:
		key.Bar = d.toneAt
		key.BarName = "mass"
		key.Marks = d.massMarks()
	}
	return key
}

// massMarks labels the bar of density with powers of ten, from the top down. They give the mass
// of a pixel of the finished picture.
func (d *Drawing) massMarks() []axes.Mark {
	const (
		mostMarks  = 10
		leastGap   = 0.06 // of the bar's height
		leastPower = -320 // near the end of float64
	)
	times := float64(d.View.Figure.Supersample)
	unit := d.Unit * (times * times)
	marks := []axes.Mark{} // with nil, the bar would take the labels of the y axis
	above := math.Inf(1)
	for power := math.Floor(math.Log10(d.Tone.Full * unit)); power > leastPower && len(marks) < mostMarks; power-- {
		height := d.Tone.Strength(math.Pow(10, power) / unit)
		if above-height > leastGap {
			label := strings.Replace(fmt.Sprintf("1e%.0f", power), "-", "−", 1)
			marks = append(marks, axes.Mark{Height: height, Label: label})
			above = height
		}
	}
	return marks
}

// toneAt is the colour of plain density at a strength, over the background, or over white if that
// is transparent.
func (d *Drawing) toneAt(strength float64) uint32 {
	shade := d.Tone.Shade(strength)
	paper := d.View.Figure.Background
	if paper.A == 0 {
		paper.R, paper.G, paper.B = 255, 255, 255
	}
	mix := func(ink uint32, under uint8) uint32 {
		return ((ink&255)*shade.Alpha + uint32(under)*(0xffff-shade.Alpha)) / 0xffff
	}
	return mix(shade.Colour>>16, paper.R)<<16 | mix(shade.Colour>>8, paper.G)<<8 | mix(shade.Colour, paper.B)
}

func (d *Drawing) legend() (heading string, entries []axes.Entry) {
	own := d.Subject[0]
	switch {
	case d.View.Color == scene.ByMap:
		for n := range own.Labels {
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
			if c.Wall {
				continue
			}
			word := c.Branch.Word()
			label := cmp.Or(word.Text(own.Letters), "attractor")
			entries = append(entries, axes.Entry{Colour: d.Colour(0, word, c.Map), Label: label})
		}
		return "address", slices.Compact(entries)
	}
	return "", nil
}
