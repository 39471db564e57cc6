package write

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/read/foreign"
)

const (
	// flameReach is the greatest coordinate of a point that flam3 keeps.
	flameReach = 1e10
	// flameTone gives a clean, unblurred picture; flam3's own default is one point a pixel.
	flameTone = `quality="100" brightness="4" gamma="4" estimator_radius="0"`
)

// writeFlame writes one flame for flam3. The maps are kept as they are: a finalxform
// turns y down, and stretches it if the window's pixels are not square.
func writeFlame(ctx context.Context, out *Output, m *Maps) error {
	if err := m.checkFlame(); err != nil {
		return err
	}
	var file bytes.Buffer
	file.WriteString(`<flame name="`)
	if err := xml.EscapeText(&file, []byte(cmp.Or(m.Name, "frond"))); err != nil {
		return err
	}
	scale, stretch := m.flameScale()
	centre := spell((m.Window[0]+m.Window[1])/2, -stretch*(m.Window[2]+m.Window[3])/2)
	channel := func(shift int) float64 { return float64(m.Background>>shift&255) / 255 }
	background := spell(channel(16), channel(8), channel(0))
	fmt.Fprintf(&file, `" size="%d %d" center="%s" scale="%s" background="%s" %s>`+"\n",
		m.Width, m.Height, centre, spell(scale), background, flameTone)
	for i, chance := range m.chances() {
		m.writeXform(&file, i, chance)
	}
	fmt.Fprintf(&file, `  <finalxform color="0" color_speed="0" symmetry="1" linear="1" coefs="1 0 0 %s 0 0"/>`+"\n", spell(-stretch))
	m.writeFlamePalette(&file)
	file.WriteString("</flame>\n")
	return out.Bytes(ctx, file.Bytes())
}

// flameScale returns the pixels to a unit of x, and how many times as many a unit of y has.
func (m *Maps) flameScale() (scale, stretch float64) {
	scale = float64(m.Width) / (m.Window[1] - m.Window[0])
	stretch = float64(m.Height) / (m.Window[3] - m.Window[2]) / scale
	// A stretch of less than a pixel comes only from rounding the size.
	if math.Abs(stretch-1)*float64(max(m.Width, m.Height)) < 1 {
		stretch = 1
	}
	return scale, stretch
}

// checkFlame refuses what flam3 could not draw.
func (m *Maps) checkFlame() error {
	if err := m.check(); err != nil {
		return err
	}
	x0, x1, y0, y1 := m.Window[0], m.Window[1], m.Window[2], m.Window[3]
	scale, stretch := m.flameScale()
	switch {
	case m.inSpace():
		return refusef("a flame cannot hold maps in space; export to .ifs instead")
	case min(m.Width, m.Height) < 1 || max(m.Width, m.Height) > foreign.MaxSide:
		return refusef("a flame's sides must be from 1 to %d pixels, but are %d and %d", foreign.MaxSide, m.Width, m.Height)
	case !finite(x0, x1, y0, y1, scale, stretch) || scale <= 0 || stretch <= 0:
		return refusef("a flame needs a window with x0 < x1 and y0 < y1 in double precision, but this is %s; zoom out", spell(m.Window[:]...))
	case max(-x0, x1, max(-y0, y1)*max(stretch, 1)) > flameReach:
		return refusef("flam3 drops points beyond ±%g, which this window reaches; move or shrink the system, or export to .ifs", flameReach)
	case m.hasChaos() && len(m.Maps) > foreign.MaxChaosMaps:
		return refusef("a flame with chaos is limited to %d maps, but this has %d; use fewer", foreign.MaxChaosMaps, len(m.Maps))
	}
	chances := m.chances()
	for i, row := range m.Chaos {
		onward := 0.0
		for j, factor := range row {
			onward += factor * chances[j]
		}
		if onward == 0 {
			return refusef("no map can follow map %d, which flam3 refuses; raise a weight or a chaos factor", i+1)
		}
	}
	return nil
}

func (m *Maps) writeXform(file *bytes.Buffer, i int, weight float64) {
	colour := float64(i) / float64(max(len(m.Maps)-1, 1))
	speed := 0.5
	if m.Colours != nil {
		colour, speed = m.Colours[i][0], m.Colours[i][1]
	}
	a := m.Maps[i]
	byColumns := spell(a[0], a[2], a[1], a[3], a[4], a[5])
	// The speed is given twice: Apophysis knows only symmetry, and flam3 takes whichever comes last.
	fmt.Fprintf(file, `  <xform weight="%s" color="%s" symmetry="%s" color_speed="%s" linear="1" coefs="%s"`,
		spell(weight), spell(colour), spell(1-2*speed), spell(speed), byColumns)
	if m.Chaos != nil && !allOne(m.Chaos[i]) {
		fmt.Fprintf(file, ` chaos="%s"`, spell(m.Chaos[i]...))
	}
	if m.Opacity != nil {
		fmt.Fprintf(file, ` opacity="%s"`, spell(math.Pow(m.Opacity[i], 1/foreign.OpacityPower)))
	}
	file.WriteString("/>\n")
}

// writeFlamePalette falls back on black or white, whichever shows on the background.
func (m *Maps) writeFlamePalette(file *bytes.Buffer) {
	gradient := m.Gradient
	if len(gradient) == 0 {
		gradient = []uint32{0xffffff}
		if green := m.Background >> 8 & 255; green > 127 {
			gradient[0] = 0
		}
	}
	palette := foreign.Resample(gradient)
	fmt.Fprintf(file, `  <palette count="%d" format="RGB">`+"\n", len(palette))
	for line := range slices.Chunk(palette, 8) {
		file.WriteString("    ")
		for _, rgb := range line {
			fmt.Fprintf(file, "%06X", rgb)
		}
		file.WriteString("\n")
	}
	file.WriteString("  </palette>\n")
}
