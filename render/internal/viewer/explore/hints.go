package explore

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/big"
	"strings"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/paint"
)

// A Line is a line with round ends, or a dot, to draw over the plot.
type Line struct {
	Ends   [4]float64
	Radius float64
	Colour color.RGBA
}

// Handles returns the frames of the maps, and a ring on the handle under the cursor.
func (e *Editor) Handles() (lines []Line) {
	palette := paint.NewPalette(e.view.Figure.Palette, color.RGBA{})
	colourOf := func(n int) color.RGBA {
		c := palette.OfMap(n)
		return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255}
	}
	for n := range e.shownFrames() {
		lines = append(lines, e.outline(n, colourOf(n))...)
	}
	for _, h := range e.gripHandles() {
		if isDrawable(h.x, h.y) {
			lines = append(lines, e.ring(h, 4.5, colourOf(h.frame))...)
		}
	}
	if h, ok := e.nearestHandle(); ok {
		lines = append(lines, e.ring(h, 7, colourOf(h.frame))...)
	}
	return lines
}

// isDrawable reports whether a pixel is near enough to the window for float32 to place a line to it.
func isDrawable(x, y float64) bool { return math.Abs(x)+math.Abs(y) < 1e6 }

// outline returns the sides of a map's frame.
func (e *Editor) outline(n int, colour color.RGBA) (sides []Line) {
	corners := [5][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}}
	for side := range 4 {
		x0, y0 := e.onFrame(n, corners[side])
		x1, y1 := e.onFrame(n, corners[side+1])
		if isDrawable(x0, y0) && isDrawable(x1, y1) {
			sides = append(sides, Line{Ends: [4]float64{x0, y0, x1, y1}, Radius: 0.5 * e.Scale, Colour: colour})
		}
	}
	return sides
}

// ring returns a dot of a radius in points, and a smaller white one over it.
func (e *Editor) ring(h handle, radius float64, colour color.RGBA) []Line {
	const thickness = 1.75
	at := [4]float64{h.x, h.y, h.x, h.y}
	return []Line{
		{Ends: at, Radius: radius * e.Scale, Colour: colour},
		{Ends: at, Radius: (radius - thickness) * e.Scale, Colour: color.RGBA{255, 255, 255, 255}},
	}
}

// Tip returns what to say beside the cursor, and where that is.
func (e *Editor) Tip() (lines []string, at image.Point) {
	at = image.Pt(int(e.x), int(e.y))
	h, onHandle := e.nearestHandle()
	switch {
	case onHandle && h.isPoint():
		lines = []string{fmt.Sprint("point ", h.point+1), e.coordinates(h.x, h.y)}
	case onHandle:
		lines = []string{fmt.Sprint("map ", h.frame+1), e.coordinates(h.x, h.y)}
	case e.hovered != nil:
		lines = e.describeHovered()
	}
	return lines, at
}

func (e *Editor) describeHovered() []string {
	place := e.coordinates(e.x, e.y)
	if e.Space() {
		place = fmt.Sprint("map ", e.hovered.Map+1)
	}
	word := e.hovered.Branch.Word()
	if len(word) == 0 {
		return []string{"the attractor", "probability 1", place}
	}
	letters := e.doc.invertible()
	chance := fmt.Sprintf("probability 1/%d^%d", letters, len(word))
	if words := math.Pow(float64(letters), float64(len(word))); words < 1e7 {
		chance = fmt.Sprintf("probability 1/%.0f", words)
	}
	return []string{"address " + elide(word.Text(e.doc.letters()), 48, 32, 12), chance, place}
}

// coordinates writes the point at a pixel.
func (e *Editor) coordinates(px, py float64) string {
	x, y := e.intervals()
	p := e.place(px, py)
	return "(" + coordinateText(p[0], x) + ", " + coordinateText(p[1], y) + ")"
}

// coordinateText writes v to about a thousandth of the interval in view.
func coordinateText(v *big.Rat, in interval) string {
	places := max(0, 3-int(math.Floor(decimal.Log10(in.length()))))
	return strings.Replace(elide(v.FloatString(places), 22, 9, 8), "-", "−", 1)
}

// elide keeps only the head and the tail of an ASCII text that is too long.
func elide(text string, longest, head, tail int) string {
	if len(text) <= longest {
		return text
	}
	return text[:head] + "…" + text[len(text)-tail:]
}
