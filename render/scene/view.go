package scene

import (
	"image/color"
	"math/big"

	"github.com/frondlab/frond/ifs"
)

// A Style is what a picture shows.
type Style string

// The styles.
const (
	Ink     Style = "ink"     // the set
	Density Style = "density" // the measure
)

// A Sampling is how a picture's points are chosen.
type Sampling string

// The samplings. The zero value is Stratified wherever that can serve.
const (
	Stratified Sampling = "stratified" // each part of the set gets its due
	Random     Sampling = "random"     // the plain chaos game
)

// A Color is what colour means in a picture.
type Color string

// The meanings of colour.
const (
	ByAddress Color = "address" // the shortest word whose continuation holds the point
	ByMap     Color = "map"     // the last map applied
	ByValue   Color = "value"   // y; in space z; on a fractal, the function; in a flame, its colour
	NoColor   Color = "none"
)

// A Window is the rectangle of the plane that is shown, y up.
type Window struct {
	X0, X1, Y0, Y1 *big.Rat
}

// A View is how to draw a system, as Build found it; Options change it. Where the scene is silent,
// Width, Height, Window, LineWidth, Points, Sampling and Backend are zero, for the renderer to choose.
type View struct {
	Width, Height int
	Window        *Window
	Depth         int          // of all continuations; 0 if there is an Address
	Address       *ifs.Address // of one continuation
	Style         Style
	Color         Color
	Bare          bool
	Stretch       bool // a set may lose its shape to fill the plot
	LineWidth     float64
	Points        uint64
	Seed          uint64
	Sampling      Sampling
	Backend       string
	Figure        Figure
	// Axes numbers the coordinates that are shown, from 1. The third is 0 for a flat picture.
	// In space, Window is in the plane of the Camera, in which the scene's box has radius 1.
	Axes   [3]int
	Camera Camera
	// Dates is set if x counts days from 1970-01-01.
	Dates bool
}

// A Camera looks at the middle of a scene in space, with the third axis up.
type Camera struct {
	// Azimuth turns it anticlockwise from the first axis, and Elevation raises it, in degrees.
	Azimuth, Elevation float64
	// Perspective is the angle that the scene fills, in degrees. At 0 it is orthographic.
	Perspective float64
	// Wall is "x", "y" or "z" to project the set along that axis onto the far wall, or "".
	Wall string
}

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
