package scene

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/kind"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// maxDigits bounds the decimal digits that a caller may ask of irrational numbers.
const maxDigits = 10000

// Build checks the scene, and returns its mathematics and its view. Irrational numbers get as
// many digits as the window and the depth need, and so many more. Any error is an *Error.
func (s *Scene) Build(digits int) (*Subject, View, error) {
	if digits < 0 || digits > maxDigits {
		return nil, View{}, &Error{Place: "`digits`", Err: fmt.Errorf("expected from 1 to the limit of %d, but found %d", maxDigits, digits)}
	}
	if len(s.overlays) > maxOverlays {
		return nil, View{}, s.overlays[maxOverlays].errorf("%w", errOverlays)
	}
	own, view, err := s.buildLayer(digits)
	if err != nil {
		return nil, View{}, err
	}
	layers := []model.Layer{own}
	for i, over := range s.overlays {
		layer, err := s.buildOverlay(i, view, digits)
		if err != nil {
			return nil, View{}, err
		}
		if layer.Space() != own.Space() {
			return nil, View{}, over.errorf("a flat picture and one in space cannot be overlaid; give both two axes, or three")
		}
		layers = append(layers, layer)
	}
	view.Color = cmp.Or(view.Color, defaultColour(layers, view))
	if own.OnFractal && own.Value > 0 && view.Color == ByValue && !s.view.Has("colorbar") {
		view.Figure.Colorbar = true
	}
	return (*Subject)(model.NewHandle(layers...)), view, nil
}

// Resolve is Build for a scene that is one affine system, and refuses any other.
func (s *Scene) Resolve() (*ifs.System, View, error) {
	subject, view, err := s.Build(0)
	if err != nil {
		return nil, View{}, err
	}
	system := subject.System()
	if system == nil {
		return nil, View{}, s.system["kind"].Errorf("this scene is not one affine system")
	}
	return system, view, nil
}

// Number reads a text as the scene reads a number, with irrational ones to so many digits more
// than usual. If x is in dates, it also takes one such as 1990-06-30. Errors begin with place.
func (s *Scene) Number(place, text string, digits int) (*big.Rat, error) {
	if days, isDate := s.days(text); isDate {
		return days, nil
	}
	digits = max(0, min(digits, maxDigits))
	numbers, err := value.NewEvaluator(s.params, uint(baseBits+bitsPerDigit*digits))
	if err != nil {
		return nil, err
	}
	return numbers.Number(value.Value{Text: text, Place: place})
}

func defaultColour(layers []model.Layer, view View) Color {
	own := layers[0]
	switch {
	case len(layers) > 1 || view.Depth > 0 || view.Address != nil:
		return ByAddress
	case own.Value > 0 || own.Space() && own.Graph:
		return ByValue
	case view.Style == Density || own.Space():
		return ByMap
	}
	return ByAddress
}

// buildLayer builds the scene without its overlays.
func (s *Scene) buildLayer(digits int) (model.Layer, View, error) {
	numbers, view, err := s.preciseView(digits)
	if err != nil {
		return model.Layer{}, View{}, err
	}
	m, err := s.built.get(s, numbers.Bits)
	if err != nil {
		return model.Layer{}, View{}, err
	}
	if err := s.readAddress(&view, m); err != nil {
		return model.Layer{}, View{}, err
	}
	layer := model.Layer{Model: m, Depth: view.Depth, Address: view.Address}
	if show := s.system["show"]; show.Text == "domains" {
		diagram, err := kind.Diagram(m, view.Depth, view.Address)
		if err != nil {
			return model.Layer{}, View{}, show.Blame(err)
		}
		layer = model.Layer{Model: diagram}
	}
	if err := s.chooseAxes(&view, layer.Model); err != nil {
		return model.Layer{}, View{}, err
	}
	layer.Shown = view.Axes
	return layer, view, nil
}

// buildModel has the scene's kind make its model, with irrational numbers to so many bits.
func (s *Scene) buildModel(bits uint) (*model.Model, error) {
	numbers, err := value.NewEvaluator(s.params, bits)
	if err != nil {
		return nil, err
	}
	name, err := s.system["name"].Label()
	if err != nil {
		return nil, err
	}
	// The model keeps the table, and outlives changes to the scene.
	return s.kind().Build(cmp.Or(name, s.Name()), maps.Clone(s.system), numbers)
}
