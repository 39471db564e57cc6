package scene

import (
	"image"
	"image/color"
	"maps"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/value"
)

// Options change a scene. A field at its zero value leaves the scene's own setting, or else the
// default. Where zero is itself a choice the field is a pointer, as in Depth: new(0).
//
// Each field's tag is the name of its flag and key, which docs/commands.md describes. A float64
// stands for its shortest decimal, so 0.1 is one tenth.
type Options struct {
	Size   image.Point `scene:"size"`   // in pixels
	Window *Window     `scene:"window"` // what is shown
	// Depth takes all the continuations by words of that length, and Address takes one. Each
	// replaces the other in the scene. Given both, the address is cut to the depth.
	Depth     *int         `scene:"depth"`
	Address   *ifs.Address `scene:"address"`
	Style     Style        `scene:"style"`
	Color     Color        `scene:"color"`
	Bare      *bool        `scene:"bare"`       // no axes, marks or margin
	Stretch   *bool        `scene:"stretch"`    // a set may lose its shape to fill the plot
	LineWidth float64      `scene:"line-width"` // of ink, in pixels
	Points    uint64       `scene:"points"`     // to play; for ink, a target
	Seed      *uint64      `scene:"seed"`
	Sampling  Sampling     `scene:"sampling"`
	Backend   Backend      `scene:"backend"`

	// Axes numbers from 1 the two or three coordinates to show.
	Axes []int `scene:"axes"`
	// Camera sets the angles and the perspective, and the wall if it names one.
	Camera *Camera `scene:"camera"`

	// These are the fields of Figure.
	Title       string      `scene:"title"`
	XLabel      string      `scene:"x-label"`
	YLabel      string      `scene:"y-label"`
	Legend      *bool       `scene:"legend"`
	Colorbar    *bool       `scene:"colorbar"`
	Margins     *[4]int     `scene:"margins"`
	Palette     Palette     `scene:"palette"`
	Background  color.Color `scene:"background"`
	Exposure    *float64    `scene:"exposure"`
	Gamma       float64     `scene:"gamma"`
	Supersample int         `scene:"supersample"`
	Smooth      *float64    `scene:"smooth"`
	Bits        int         `scene:"bits"`
	DPI         float64     `scene:"dpi"`
	// Dates labels x as dates, counting days from 1970-01-01.
	Dates *bool `scene:"x-dates"`

	// Frames and FPS are for a film.
	Frames int     `scene:"frames"`
	FPS    float64 `scene:"fps"`

	// These change the system.
	Show      Show               `scene:"show"`
	Transform []float64          `scene:"transform"` // a map's matrix by rows, and then its translation
	Scale     []float64          `scene:"scale"`     // one vertical scaling factor, or one for each map
	Params    map[string]float64 `scene:"set"`       // new values for the scene's parameters
}

// A Backend is what draws a picture.
type Backend string

// The back ends. Only Auto falls back to another if it fails.
const (
	Auto      Backend = "auto"      // Compute or Vertex on a hardware GPU, and else CPU
	Compute   Backend = "compute"   // OpenGL 4.3
	Vertex    Backend = "vertex"    // OpenGL 4.1
	CPU       Backend = "cpu"       // all the processor's cores
	Reference Backend = "reference" // slow, from the definitions
)

// A Palette is a set of colours.
type Palette string

// The palettes. OkabeIto and Tol are for colour-blind readers, and the last three are perceptual scales.
const (
	DefaultPalette Palette = "default"
	OkabeIto       Palette = "okabe-ito"
	Tol            Palette = "tol"
	Viridis        Palette = "viridis"
	Cividis        Palette = "cividis"
	Magma          Palette = "magma"
)

// A Show is what a picture takes of a function.
type Show string

// What can be shown.
const (
	ShowSet        Show = "set" // the graph itself
	ShowDerivative Show = "derivative"
	ShowIntegral   Show = "integral"
	ShowDomains    Show = "domains" // a line for the domain of each continuation
)

// Apply changes the scene, or leaves it as it was if the scene has no such key, parameter or map.
// Build checks the values. Errors name the field, as in "Options.Depth".
func (s *Scene) Apply(options Options) error {
	changed := s.Clone()
	if options.Depth != nil || options.Address != nil {
		delete(changed.view, "depth")
		delete(changed.view, "address")
	}
	for _, f := range givenFields("Options", options) {
		if err := changed.applyField(f); err != nil {
			return err
		}
	}
	*s = *changed
	return nil
}

func (s *Scene) applyField(f field) error {
	override := func(x any) value.Value {
		v := valueOf(x, f.place)
		v.Override = true
		return v
	}
	switch given := f.value.(type) {
	case *ifs.Address:
		return s.setAddress(*given, f.place)
	case *Camera:
		s.view["camera"] = override([]float64{given.Azimuth, given.Elevation})
		s.view["perspective"] = override(given.Perspective)
		if given.Wall != "" {
			s.view["wall"] = override(given.Wall)
		}
		return nil
	case map[string]float64:
		for _, name := range slices.Sorted(maps.Keys(given)) {
			if err := s.setParam(name, override(given[name])); err != nil {
				return err
			}
		}
		return nil
	}
	return s.set(f.key, override(f.value))
}

// letters is the number of maps that a word may use, or 0 if the system has a fault.
func (s *Scene) letters() int {
	if last := s.built.recall(s); last != nil {
		return last.Letters
	}
	m, err := s.built.get(s, baseBits)
	if err != nil {
		return 0
	}
	return m.Letters
}

// setAddress writes an address as ifs.ParseAddress reads it for the scene's system.
func (s *Scene) setAddress(a ifs.Address, place string) error {
	letters := s.letters()
	v := value.Value{Text: a.Prefix.Text(letters), Place: place, Override: true}
	if len(a.Period) > 0 {
		v.Text += "(" + a.Period.Text(letters) + ")"
	}
	// This cannot wait for Build: among few maps, the text of map 12 would pass for maps 1 and 2.
	for _, n := range slices.Concat(a.Prefix, a.Period) {
		if letters > 0 && (n < 0 || n >= letters) {
			return v.Errorf("a word has the index %d, but those of the maps are 0 to %d", n, letters-1)
		}
	}
	return s.set("address", v)
}
