package scene

import (
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lucasb-eyer/go-colorful"
	"golang.org/x/image/colornames"
)

// maxText is the most characters in a title or label.
const maxText = 500

// A Figure is how a picture is dressed and finished.
type Figure struct {
	Title, XLabel, YLabel string
	Legend, Colorbar      bool
	// Margins, unless all 0, are the pixels left of, right of, above and below the plot.
	Margins [4]int
	Palette string
	// Background is opaque, or else wholly transparent.
	Background color.RGBA
	// Exposure, in stops, and Gamma shape the tone of density.
	Exposure, Gamma float64
	// Supersample is how many times as large the picture is drawn before filtering.
	Supersample int
	// Smooth is the radius, in pixels, over which a lone point of density is spread.
	Smooth float64
	Bits   int     // of each channel
	DPI    float64 // 0 if not given
}

var defaultFigure = Figure{Palette: "default", Background: color.RGBA{255, 255, 255, 255}, Gamma: 1, Supersample: 1, Bits: 8}

func (f *Figure) read(n *numbers, key string, v value) (err error) {
	var text string
	var whole uint64
	switch key {
	case "title", "x-label", "y-label":
		if v.list != nil || !utf8.ValidString(v.text) || utf8.RuneCountInString(v.text) > maxText || strings.ContainsFunc(v.text, unprintable) {
			return v.errorf("expected one line of at most %d characters, but found %s", maxText, v.found())
		}
		*map[string]*string{"title": &f.Title, "x-label": &f.XLabel, "y-label": &f.YLabel}[key] = v.text
	case "legend", "colorbar":
		text, err = v.oneOf("true", "false")
		*map[string]*bool{"legend": &f.Legend, "colorbar": &f.Colorbar}[key] = text == "true"
	case "margins":
		_, err = n.row(v, 4, "left,right,top,bottom")
		for i := 0; err == nil && i < 4; i++ {
			whole, err = n.whole(v.list[i], 0, maxSide)
			f.Margins[i] = int(whole)
		}
	case "palette":
		f.Palette, err = v.oneOf("default", "okabe-ito", "tol", "viridis", "cividis", "magma")
	case "background":
		f.Background, err = readColour(v)
	case "exposure":
		f.Exposure, err = n.real(v, -20, 20)
	case "gamma":
		f.Gamma, err = n.real(v, 0.1, 10)
	case "supersample":
		whole, err = n.whole(v, 1, 4)
		f.Supersample = int(whole)
	case "smooth":
		f.Smooth, err = n.real(v, 0, 16)
	case "bits":
		text, err = v.oneOf("8", "16")
		f.Bits = map[string]int{"8": 8, "16": 16}[text]
	case "dpi":
		f.DPI, err = n.real(v, 1, 100000)
	}
	return err
}

func unprintable(r rune) bool { return unicode.IsControl(r) || r == 0xfffe || r == 0xffff }

func readColour(v value) (color.RGBA, error) {
	name := strings.ToLower(v.text)
	if name == "transparent" || name == "none" {
		return color.RGBA{}, nil
	}
	if c, ok := colornames.Map[name]; ok {
		return c, nil
	}
	c, err := colorful.Hex("#" + strings.TrimPrefix(name, "#"))
	if err != nil {
		return color.RGBA{}, v.errorf(`expected a colour such as "white", "#102030" or "transparent", but found %s`, v.found())
	}
	r, g, b := c.RGB255()
	return color.RGBA{r, g, b, 255}, nil
}
