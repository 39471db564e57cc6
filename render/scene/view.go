package scene

import (
	"math"
	"math/big"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/model"
)

// Limits on a view.
const (
	maxSide      = 1 << 18
	maxDepth     = 1000
	maxLineWidth = 64
	maxPoints    = 1 << 46
	maxZoomBits  = 1 << 14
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

// A View is how to draw a system. Where the scene is silent, Width, Height,
// Window, LineWidth, Points and Backend are zero, for the renderer to choose.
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

// preciseView reads the view, again and at more bits if it asks for more.
func (s *Scene) preciseView(digits int) (*numbers, View, error) {
	const baseBits = 192
	for bits := uint(baseBits + 4*digits); ; {
		n, err := newNumbers(s.params, bits)
		if err != nil {
			return nil, View{}, err
		}
		view, err := s.readView(n)
		if err != nil {
			return nil, View{}, err
		}
		zoom, open := view.Window.zoomBits()
		need := uint(baseBits - 64 + zoom + 8*max(view.Depth, min(len(s.view["address"].text), maxDepth)))
		switch {
		case !open && bits < 2048:
			// Rounding may have closed the window.
			bits = 2048
		case !open:
			return nil, View{}, s.view["window"].errorf("the window is empty: it is x0,x1,y0,y1 with x0 < x1 and y0 < y1")
		case zoom > maxZoomBits:
			return nil, View{}, s.view["window"].errorf("the window needs %d binary digits, and the limit is %d", zoom, maxZoomBits)
		case need > bits:
			bits = need + 32
		default:
			return n, view, nil
		}
	}
}

// zoomBits is how many binary digits place the window, and whether it has any
// area.
func (w *Window) zoomBits() (bits int, open bool) {
	if w == nil {
		return 0, true
	}
	log := func(r *big.Rat) int { return r.Num().BitLen() - r.Denom().BitLen() }
	for _, side := range [][2]*big.Rat{{w.X0, w.X1}, {w.Y0, w.Y1}} {
		length := new(big.Rat).Sub(side[1], side[0])
		if length.Sign() <= 0 {
			return 0, false
		}
		far := max(0, log(side[0]), log(side[1]))
		bits = max(bits, far, far-log(length))
	}
	return bits, true
}

func (s *Scene) readView(n *numbers) (View, error) {
	view := View{Style: Ink, Seed: 1, Figure: defaultFigure, Camera: defaultCamera}
	for _, key := range viewKeys {
		if v, ok := s.view[key]; ok {
			if key == "window" {
				v = s.inDays(v)
			}
			if err := view.read(n, key, v); err != nil {
				return View{}, err
			}
		}
	}
	return view, nil
}

func (view *View) read(n *numbers, key string, v value) (err error) {
	var text string
	switch key {
	case "size":
		view.Width, view.Height, err = readSize(n, v)
	case "window":
		var w []*big.Rat
		if w, err = n.row(v, 4, "x0,x1,y0,y1"); err == nil {
			view.Window = &Window{w[0], w[1], w[2], w[3]}
		}
	case "depth":
		var depth uint64
		depth, err = n.whole(v, 0, maxDepth)
		view.Depth = int(depth)
	case "style":
		text, err = v.oneOf(string(Ink), string(Density))
		view.Style = Style(text)
	case "color":
		text, err = v.oneOf(string(ByAddress), string(ByMap), string(ByValue), string(NoColor))
		view.Color = Color(text)
	case "bare":
		text, err = v.oneOf("true", "false")
		view.Bare = text == "true"
	case "stretch":
		text, err = v.oneOf("true", "false")
		view.Stretch = text == "true"
	case "line-width":
		view.LineWidth, err = n.real(v, 0.001, maxLineWidth)
	case "points":
		view.Points, err = n.whole(v, 1, maxPoints)
	case "seed":
		view.Seed, err = n.whole(v, 0, math.MaxUint64)
	case "sampling":
		text, err = v.oneOf(string(Stratified), string(Random))
		view.Sampling = Sampling(text)
	case "backend":
		view.Backend, err = v.oneOf("auto", "compute", "vertex", "cpu", "reference")
	case "x-dates":
		text, err = v.oneOf("true", "false")
		view.Dates = text == "true"
	case "axes":
		view.Axes, err = readAxes(v)
	case "camera", "perspective", "wall":
		err = view.Camera.read(n, key, v)
	default:
		err = view.Figure.read(n, key, v)
	}
	return err
}

func readSize(n *numbers, v value) (width, height int, err error) {
	sides := v.list
	if sides == nil {
		for text := range strings.SplitSeq(strings.NewReplacer("X", "x", "×", "x").Replace(v.text), "x") {
			sides = append(sides, value{text: text, place: v.place})
		}
	}
	if len(sides) != 2 {
		return 0, 0, v.errorf("expected a width and a height, as in 1920x1080, but found %s", v.found())
	}
	var pixels [2]uint64
	for i, side := range sides {
		if pixels[i], err = n.whole(side, 1, maxSide); err != nil {
			return 0, 0, err
		}
	}
	return int(pixels[0]), int(pixels[1]), nil
}

// readAddress completes a view with what depends on the system. Given with a
// depth, an address is cut to that length.
func (s *Scene) readAddress(view *View, m *model.Model) error {
	for key, given := range map[string]bool{"depth": view.Depth > 0, "address": s.view["address"].place != ""} {
		if given && m.Letters == 0 {
			return s.view[key].errorf("only one system has continuations, and here the maps depend on the level, the place or the map before")
		}
	}
	if v, ok := s.view["address"]; ok {
		if v.list != nil {
			return v.errorf(`expected a word such as "2111", but found %s`, v.found())
		}
		address, err := ifs.ParseAddress(v.text, m.Letters)
		if err != nil {
			return v.errorf("%w", err)
		}
		if length := len(address.Prefix) + len(address.Period); length > maxDepth {
			return v.errorf("the word has %d symbols, and the limit is %d", length, maxDepth)
		}
		if _, cut := s.view["depth"]; cut {
			address = ifs.Address{Prefix: address.First(view.Depth)}
			if len(address.Prefix) < view.Depth {
				return v.errorf("the word has length %d, but the depth is %d; give one or the other", len(address.Prefix), view.Depth)
			}
		}
		view.Depth, view.Address = 0, &address
	}
	return nil
}
