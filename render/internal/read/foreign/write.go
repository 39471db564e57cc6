package foreign

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/frondlab/frond/render/internal/read/text"
)

const (
	fractintName = 18   // the most characters that Fractint reads of a name
	flameReach   = 1e10 // flam3 discards a point with a greater coordinate
)

// flameTone gives a clean, unblurred picture; flam3's own default is one point a pixel.
const flameTone = `quality="100" brightness="4" gamma="4" estimator_radius="0"`

// WriteIFS writes one entry for Fractint. That format has no view or colours, which are
// left out. Chaos and opacity would change the attractor, and are refused.
func WriteIFS(w io.Writer, e Export) error {
	if err := e.check(); err != nil {
		return err
	}
	if e.hasChaos() || !allOne(e.Opacity) {
		return text.Errorf(0, "a Fractint file cannot hold chaos or opacity; export to .flame instead")
	}
	name := []rune(cmp.Or(e.Name, "frond"))
	name = name[:min(len(name), fractintName)]
	for i, r := range name {
		if !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune("(){};`", r) {
			name[i] = '_'
		}
	}
	var b bytes.Buffer
	b.WriteString(string(name))
	if strings.EqualFold(string(name), "comment") {
		b.WriteString("_")
	}
	if len(e.Maps[0]) == spaceNumbers {
		b.WriteString(" (3D)")
	}
	b.WriteString(" {\n")
	for i, p := range e.chances() {
		fmt.Fprintf(&b, "  %s %s\n", spell(e.Maps[i]...), spell(p))
	}
	b.WriteString("}\n")
	_, err := b.WriteTo(w)
	return err
}

// WriteFlame writes one flame for flam3. The maps are kept as they are: a finalxform
// turns y down, and stretches it if the window's pixels are not square.
func WriteFlame(w io.Writer, e Export) error {
	if err := e.check(); err != nil {
		return err
	}
	x0, x1, y0, y1 := e.Window[0], e.Window[1], e.Window[2], e.Window[3]
	scale := float64(e.Width) / (x1 - x0)
	stretch := float64(e.Height) / (y1 - y0) / scale
	if math.Abs(stretch-1)*float64(max(e.Width, e.Height)) < 1 { // the size was only rounded to pixels
		stretch = 1
	}
	p := e.chances()
	switch {
	case len(e.Maps[0]) == spaceNumbers:
		return text.Errorf(0, "a flame cannot hold maps in space; export to .ifs instead")
	case min(e.Width, e.Height) < 1 || max(e.Width, e.Height) > maxSide:
		return text.Errorf(0, "a flame's sides must be from 1 to %d pixels, but are %d and %d", maxSide, e.Width, e.Height)
	case !finite(x0, x1, y0, y1, scale, stretch) || scale <= 0 || stretch <= 0:
		return text.Errorf(0, "a flame needs a window with x0 < x1 and y0 < y1 in double precision, but this is %s; zoom out", spell(e.Window[:]...))
	case max(-x0, x1, max(-y0, y1)*max(stretch, 1)) > flameReach:
		return text.Errorf(0, "flam3 drops points beyond ±%g, which this window reaches; move or shrink the system, or export to .ifs", flameReach)
	case e.hasChaos() && len(e.Maps) > maxChaosMaps:
		return text.Errorf(0, "a flame with chaos is limited to %d maps, but this has %d; use fewer", maxChaosMaps, len(e.Maps))
	}
	for i, row := range e.Chaos {
		open := false
		for j, factor := range row {
			open = open || factor*p[j] > 0
		}
		if !open {
			return text.Errorf(0, "no map can follow map %d, which flam3 refuses; raise a weight or a chaos factor", i+1)
		}
	}
	var b bytes.Buffer
	b.WriteString(`<flame name="`)
	if err := xml.EscapeText(&b, []byte(cmp.Or(e.Name, "frond"))); err != nil {
		return err
	}
	channel := func(shift int) float64 { return float64(e.Background>>shift&255) / 255 }
	fmt.Fprintf(&b, `" size="%d %d" center="%s" scale="%s" background="%s" %s>`+"\n",
		e.Width, e.Height, spell((x0+x1)/2, -stretch*(y0+y1)/2), spell(scale), spell(channel(16), channel(8), channel(0)), flameTone)
	for i := range e.Maps {
		e.writeXform(&b, i, p[i])
	}
	fmt.Fprintf(&b, `  <finalxform color="0" color_speed="0" symmetry="1" linear="1" coefs="1 0 0 %s 0 0"/>`+"\n", spell(-stretch))
	e.writePalette(&b)
	b.WriteString("</flame>\n")
	_, err := b.WriteTo(w)
	return err
}

func (e Export) writeXform(b *bytes.Buffer, i int, weight float64) {
	colour := [2]float64{float64(i) / float64(max(len(e.Maps)-1, 1)), 0.5}
	if e.Colours != nil {
		colour = e.Colours[i]
	}
	// Apophysis knows only symmetry, and flam3 takes whichever comes last.
	m := e.Maps[i]
	fmt.Fprintf(b, `  <xform weight="%s" color="%s" symmetry="%s" color_speed="%s" linear="1" coefs="%s"`,
		spell(weight), spell(colour[0]), spell(1-2*colour[1]), spell(colour[1]), spell(m[0], m[2], m[1], m[3], m[4], m[5]))
	if e.Chaos != nil && !allOne(e.Chaos[i]) {
		fmt.Fprintf(b, ` chaos="%s"`, spell(e.Chaos[i]...))
	}
	if e.Opacity != nil {
		fmt.Fprintf(b, ` opacity="%s"`, spell(math.Pow(e.Opacity[i], 1/opacityPower)))
	}
	b.WriteString("/>\n")
}

// writePalette falls back on black or white, whichever shows on the background.
func (e Export) writePalette(b *bytes.Buffer) {
	gradient := e.Gradient
	if len(gradient) == 0 {
		if gradient = []uint32{0xffffff}; e.Background>>8&255 > 127 {
			gradient[0] = 0
		}
	}
	fmt.Fprintf(b, `  <palette count="%d" format="RGB">`+"\n", paletteSize)
	for line := range slices.Chunk(resample(gradient), 8) {
		b.WriteString("    ")
		for _, rgb := range line {
			fmt.Fprintf(b, "%06X", rgb)
		}
		b.WriteString("\n")
	}
	b.WriteString("  </palette>\n")
}
