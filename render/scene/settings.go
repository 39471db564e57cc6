package scene

import (
	"image/color"
	"math"

	"github.com/frondlab/frond/render/internal/kind"
)

// Limits on a view.
const (
	maxSide      = 1 << 18
	maxDepth     = 1000
	maxLineWidth = 64
	maxPoints    = 1 << 46
)

// A setting is one row of the table from which the flags, the keys of [view], their defaults
// and their help all come.
type setting struct {
	// key is the name of the flag, and of the scene's key.
	key   string
	group Group
	// common puts the flag among the first in the help.
	common bool
	// typ says how the value is written and checked, and where it goes.
	typ settingType
	// initial is the default, as it would be typed. Where the default is worked out later,
	// otherwise describes it for the help.
	initial, otherwise string
	// help names the flag's argument in back quotes. A choice lists its own.
	help string

	// moves lets a film change it. inOverlay gives each overlay its own. transient keeps it out
	// of written scenes.
	moves, inOverlay, transient bool
}

// settings is in the order in which flags are applied and listed, and keys are written. Resume
// files are matched by a scene's text, so the keys of [view] must not change places.
//
// init fills it, because some rows lead back to it: an overlay is a scene with settings.
var settings []setting

func init() {
	settings = []setting{
		{key: "size", group: DrawingGroup, common: true, typ: inView(readSize), otherwise: "1024 on the longer side",
			help: "picture size in pixels, as `WxH`"},
		{key: "window", group: DrawingGroup, common: true, typ: list(readWindow), otherwise: "fitted to the scene",
			help: "what is shown, as `x0,x1,y0,y1`"},
		{key: "depth", group: DrawingGroup, common: true, typ: whole(0, maxDepth, func(v *View) *int { return &v.Depth }), initial: "0",
			help: "take all continuations by words of length `K`; 0 is the attractor alone", moves: true, inOverlay: true},
		{key: "address", group: DrawingGroup, common: true, typ: quoted(readLater),
			help: "take one continuation: a `WORD` such as 2111, 21(1) or 12.3.10", inOverlay: true},
		{key: "style", group: DrawingGroup, common: true, typ: choice(func(v *View) *Style { return &v.Style }, Ink, Density), initial: "ink",
			help: "the set, or the measure"},
		{key: "color", group: DrawingGroup, common: true, typ: choice(func(v *View) *Color { return &v.Color }, ByAddress, ByMap, ByValue, NoColor),
			help: "what colour means"},
		{key: "bare", group: DrawingGroup, typ: toggle(func(v *View) *bool { return &v.Bare }),
			help: "no axes, marks or margin: the window fills the picture"},
		{key: "stretch", group: DrawingGroup, typ: toggle(func(v *View) *bool { return &v.Stretch }),
			help: "let a set lose its shape to fill the plot, as a graph does"},
		{key: "line-width", group: DrawingGroup, typ: number(0.001, maxLineWidth, func(v *View) *float64 { return &v.LineWidth }), otherwise: "1.25 at size 1024",
			help: "width of ink, in `PX`"},
		{key: "points", group: DrawingGroup, typ: whole(1, maxPoints, func(v *View) *uint64 { return &v.Points }), otherwise: "enough to finish the picture",
			help: "play `N` points; for ink, a target"},
		{key: "seed", group: DrawingGroup, typ: whole(0, math.MaxUint64, func(v *View) *uint64 { return &v.Seed }), initial: "1",
			help: "seed the random choices with `N`"},
		{key: "sampling", group: DrawingGroup, typ: choice(func(v *View) *Sampling { return &v.Sampling }, Stratified, Random), otherwise: "stratified wherever it can serve",
			help: "random is the plain chaos game"},
		{key: "backend", group: DrawingGroup, typ: choice(func(v *View) *string { return &v.Backend }, "auto", "compute", "vertex", "cpu", "reference"), otherwise: "auto",
			help: "what draws the picture; only auto falls back", transient: true},

		{key: "title", group: FigureGroup, typ: label(func(v *View) *string { return &v.Figure.Title }),
			help: "`TEXT` above the plot"},
		{key: "x-label", group: FigureGroup, typ: label(func(v *View) *string { return &v.Figure.XLabel }),
			help: "`TEXT` below the plot"},
		{key: "y-label", group: FigureGroup, typ: label(func(v *View) *string { return &v.Figure.YLabel }),
			help: "`TEXT` beside the plot"},
		{key: "legend", group: FigureGroup, typ: toggle(func(v *View) *bool { return &v.Figure.Legend }),
			help: "list the addresses, or the maps, with their colours"},
		{key: "colorbar", group: FigureGroup, typ: toggle(func(v *View) *bool { return &v.Figure.Colorbar }),
			help: "show the scale of --color value, or of density"},
		{key: "margins", group: FigureGroup, typ: list(readMargins), otherwise: "what the labels need",
			help: "pixels around the plot, as `left,right,top,bottom`"},
		{key: "palette", group: FigureGroup, typ: choice(func(v *View) *string { return &v.Figure.Palette }, "default", "okabe-ito", "tol", "viridis", "cividis", "magma"), initial: "default",
			help: "the colours of addresses, maps and values"},
		{key: "background", group: FigureGroup, typ: colour(func(v *View) *color.RGBA { return &v.Figure.Background }), initial: "white",
			help: "a `COLOUR`: a name, #rrggbb or transparent"},
		{key: "exposure", group: FigureGroup, typ: number(-20, 20, func(v *View) *float64 { return &v.Figure.Exposure }),
			help: "make density stronger by `STOPS`, or weaker if negative"},
		{key: "gamma", group: FigureGroup, typ: number(0.1, 10, func(v *View) *float64 { return &v.Figure.Gamma }), initial: "1",
			help: "raise faint density by a `POWER` above 1"},
		{key: "supersample", group: FigureGroup, typ: whole(1, 4, func(v *View) *int { return &v.Figure.Supersample }), initial: "1",
			help: "draw `N` times as large, up to 4, and filter in linear light"},
		{key: "smooth", group: FigureGroup, typ: number(0, 16, func(v *View) *float64 { return &v.Figure.Smooth }),
			help: "spread a lone point of density over a radius of `PX`"},
		{key: "bits", group: FigureGroup, typ: inView(readBits), initial: "8",
			help: "`8|16` for each channel of a PNG"},
		{key: "dpi", group: FigureGroup, typ: number(1, 100000, func(v *View) *float64 { return &v.Figure.DPI }),
			help: "`N` pixels to the inch (PDF and SVG take 96)"},

		{key: "frames", group: FilmGroup, common: true, typ: inView(readLater), otherwise: "the length times --fps; a sweep lasts 4 seconds",
			help: "draw `N` frames"},
		{key: "fps", group: FilmGroup, common: true, typ: inView(readLater), initial: "30",
			help: "`N` frames a second"},

		{key: "axes", group: SpaceGroup, typ: list(readAxes),
			help: "the two or three coordinates to show, as `A,B[,C]`: x, y, z or numbers from 1", inOverlay: true},
		{key: "camera", group: SpaceGroup, typ: list(readCamera), initial: "-60,25",
			help: "look at a scene in space from `azimuth,elevation`, in degrees", moves: true},
		{key: "perspective", group: SpaceGroup, typ: inView(readPerspective), initial: "0",
			help: "the `ANGLE` that the scene fills; 0 is orthographic", moves: true},
		{key: "wall", group: SpaceGroup, typ: inView(readWall),
			help: "project the set along `x|y|z|none` onto the far wall"},

		{key: "x-dates", group: FigureGroup, typ: toggle(func(v *View) *bool { return &v.Dates }),
			help: "label x as dates, counting days from 1970-01-01"},

		{key: "overlay", group: DrawingGroup, typ: repeated((*Scene).loadOverlay),
			help: "lay another `SCENE` over this one"},
		{key: "show", group: SystemGroup, typ: systemChoice(kind.Shows...), otherwise: "set",
			help: "what to take of a function"},
		{key: "transform", group: SystemGroup, typ: systemList("takes no transform"),
			help: "take the image under the map `a,b,c,d,e,f`"},
		{key: "scale", group: SystemGroup, common: true, typ: systemList("has no scaling factors"),
			help: "vertical scaling factors, as `D[,D...]`"},
		{key: "set", group: SystemGroup, common: true, typ: repeated((*Scene).assignParam),
			help: "set a scene's parameter, as `name=value`"},

		{key: "entry", group: FileGroup, typ: pick, otherwise: "the first",
			help: "take the entry `NAME`, or number, of an .ifs or .flame"},
		{key: "x", group: TableGroup, typ: pick,
			help: "take x from `COLUMN`, by name or number"},
		{key: "y", group: TableGroup, typ: pick,
			help: "take the values from `COLUMN[,COLUMN...]`"},
		{key: "decimal", group: TableGroup, typ: pick,
			help: "a table's decimal mark is a `point|comma`"},
		{key: "dates", group: TableGroup, typ: pick,
			help: "a table's dates are `dmy|mdy|ymd|none`"},
		{key: "repeats", group: TableGroup, typ: pick,
			help: "where a table has an x twice, take the `mean|first|last`"},

		{key: "to", group: FilmGroup, common: true, typ: repeated((*Scene).setGoal),
			help: "sweep to `key=value`: a parameter, or a key of a keyframe, such as window, zoom, depth or scale"},
	}
}

// settingNamed returns the row of a key, or else the zero setting.
func settingNamed(key string) setting {
	for _, row := range settings {
		if row.key == key {
			return row
		}
	}
	return setting{}
}

// keysWhere lists the keys of the rows that pass a test.
func keysWhere(test func(setting) bool) (keys []string) {
	for _, row := range settings {
		if test(row) {
			keys = append(keys, row.key)
		}
	}
	return keys
}

// viewKeys lists the keys of [view].
func viewKeys() []string {
	return keysWhere(func(row setting) bool { return row.typ.read != nil })
}

// overlayKeys lists those that an overlay has for itself.
func overlayKeys() []string {
	return keysWhere(func(row setting) bool { return row.inOverlay })
}

// tableKeys lists the keys that say how to read a table.
func tableKeys() []string {
	return keysWhere(func(row setting) bool { return row.group == TableGroup })
}
