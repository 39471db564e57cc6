package scene

import (
	"math/big"
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// Precisions of irrational numbers, in binary digits.
const (
	baseBits     = 192
	bitsPerDigit = 4
	// spareBits are kept beyond those that place the window and undo the maps of a word.
	spareBits    = 128
	bitsPerLevel = 8
	// A window that is still empty at emptyBits is not so by rounding alone.
	emptyBits   = 2048
	maxZoomBits = 1 << 14
)

// initialValue is a setting's default, as if a flag had given it.
func (row setting) initialValue() value.Value {
	v := value.Value{Text: row.initial, Place: row.key}
	if row.typ.isList {
		return v.Split()
	}
	return v
}

// defaultView has every setting's default.
var defaultView = sync.OnceValue(func() View {
	var view View
	for _, row := range settings {
		if row.initial == "" {
			continue
		}
		if err := row.typ.read(&view, &value.Evaluator{Bits: baseBits}, row.initialValue()); err != nil {
			panic(err) // the table of settings is wrong
		}
	}
	return view
})

// viewValue returns a key of [view], or else its default.
func (s *Scene) viewValue(key string) value.Value {
	if v, given := s.view[key]; given {
		return v
	}
	return settingNamed(key).initialValue()
}

// preciseView reads the view, again and at more bits if it asks for more. It returns the
// evaluator that was precise enough.
func (s *Scene) preciseView(digits int) (*value.Evaluator, View, error) {
	bits := uint(baseBits + bitsPerDigit*digits)
	for {
		numbers, err := value.NewEvaluator(s.params, bits)
		if err != nil {
			return nil, View{}, err
		}
		view, err := s.readView(numbers)
		if err != nil {
			return nil, View{}, err
		}
		zoom, hasArea := view.Window.zoomBits()
		levels := max(view.Depth, min(len(s.view["address"].Text), maxDepth))
		needed := uint(spareBits + zoom + bitsPerLevel*levels)
		switch {
		case !hasArea && bits < emptyBits:
			bits = emptyBits
		case !hasArea:
			return nil, View{}, s.view["window"].Errorf("the window is empty: it is x0,x1,y0,y1 with x0 < x1 and y0 < y1")
		case zoom > maxZoomBits:
			return nil, View{}, s.view["window"].Errorf("the window needs %d binary digits, and the limit is %d", zoom, maxZoomBits)
		case needed > bits:
			bits = needed + 32 // a margin, since the window moves a little as it gains digits
		default:
			return numbers, view, nil
		}
	}
}

// sides returns the window's ends along x, and along y.
func (w *Window) sides() [2][2]*big.Rat { return [2][2]*big.Rat{{w.X0, w.X1}, {w.Y0, w.Y1}} }

// zoomBits is how many binary digits place the window. A nil one needs none.
func (w *Window) zoomBits() (bits int, hasArea bool) {
	if w == nil {
		return 0, true
	}
	for _, side := range w.sides() {
		length := new(big.Rat).Sub(side[1], side[0])
		if length.Sign() <= 0 {
			return 0, false
		}
		far := max(0, value.Log2(side[0]), value.Log2(side[1]))
		bits = max(bits, far, far-value.Log2(length))
	}
	return bits, true
}

func (s *Scene) readView(numbers *value.Evaluator) (View, error) {
	view := defaultView()
	for _, row := range settings {
		v, given := s.view[row.key]
		if !given {
			continue
		}
		if row.key == "window" {
			v = s.inDays(v)
		}
		if err := row.typ.read(&view, numbers, v); err != nil {
			return View{}, err
		}
	}
	return view, nil
}

// readAddress checks the depth and the address against the system, and puts the address in the
// view. Given with a depth, an address is cut to that length.
func (s *Scene) readAddress(view *View, m *model.Model) error {
	const noContinuations = "only one system has continuations, and here the maps depend on the level, the place or the map before"
	v, given := s.view["address"]
	switch {
	case view.Depth > 0 && !m.HasContinuations():
		return s.view["depth"].Errorf(noContinuations)
	case !given:
		return nil
	case !m.HasContinuations():
		return v.Errorf(noContinuations)
	case v.List != nil:
		return v.Errorf(`expected a word such as "2111", but found %s`, v.Found())
	}
	address, err := ifs.ParseAddress(v.Text, m.Letters)
	if err != nil {
		return v.Blame(err)
	}
	if length := len(address.Prefix) + len(address.Period); length > maxDepth {
		return v.Errorf("the word has %d symbols, and the limit is %d", length, maxDepth)
	}
	if s.view.Has("depth") {
		address = ifs.Address{Prefix: address.First(view.Depth)}
		if len(address.Prefix) < view.Depth {
			return v.Errorf("the word has length %d, but the depth is %d; give one or the other", len(address.Prefix), view.Depth)
		}
	}
	view.Depth = 0
	view.Address = &address
	return nil
}

// chooseAxes gives a view that has no axes the model's own, or three if the scene has a camera.
func (s *Scene) chooseAxes(view *View, m *model.Model) error {
	camera, hasCamera := s.view.First("camera", "perspective", "wall")
	if !s.view.Has("axes") {
		view.Axes = m.Axes
		if hasCamera && m.Axes[2] == 0 && m.Coordinates > 2 {
			view.Axes = [3]int{1, 2, 3}
		}
	}
	if slices.Max(view.Axes[:]) > m.Coordinates {
		return s.view["axes"].Errorf("this scene has %d coordinates", m.Coordinates)
	}
	if hasCamera && m.Coordinates < 3 {
		return camera.Errorf("this scene lies in the plane")
	}
	return nil
}
