package scene

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// Limits on a scene.
const (
	maxMaps     = 1 << 18
	maxOverlays = 15
	maxDigits   = 10000
	maxParams   = 1000
)

var errOverlays = fmt.Errorf("the limit is %d overlays", maxOverlays)

// overlayKeys are the keys of [view] that an overlay has for itself.
var overlayKeys = []string{"depth", "address", "axes"}

// A Subject is the mathematics of a scene. It is immutable.
type Subject model.Handle

func (s *Subject) model() *model.Model { return (*model.Handle)(s).Layers()[0].Model }

// Kind is that of the scene.
func (s *Subject) Kind() string { return s.model().Kind }

// System returns the affine system, or nil if the scene is not one.
func (s *Subject) System() *ifs.System { return s.model().System }

// Formulas returns the system of a scene of kind "analytic", and otherwise nil.
func (s *Subject) Formulas() *analytic.System { return s.model().Formulas }

// Local returns the system of a scene of kind "local", and otherwise nil.
func (s *Subject) Local() *local.System { return s.model().Local }

// Field returns the function of a scene of kind "pcf", and otherwise nil.
func (s *Subject) Field() *pcf.Function { return s.model().Field }

// Function returns the function of x whose graph is the attractor, or says why there is none.
// For one with several values, or whose maps are not triangular, give System to interp.NewCurve.
func (s *Subject) Function() (*interp.Function, error) { return s.model().Function() }

// Maps returns the scene's affine maps, if it has any. They may have domains or a table of which
// may follow which, where System is nil.
func (s *Subject) Maps() []ifs.Map { return slices.Clone(s.model().Maps) }

// Coordinates is how many of a point's can be shown.
func (s *Subject) Coordinates() int { return s.model().Coordinates }

// Overlays returns the subjects that are laid over this one.
func (s *Subject) Overlays() (overlays []*Subject) {
	for _, l := range (*model.Handle)(s).Layers()[1:] {
		overlays = append(overlays, (*Subject)(model.NewHandle(l)))
	}
	return overlays
}

// Name is the scene's key name, or else that of its file.
func (s *Subject) Name() string { return s.model().Name }

// Rounded reports whether an irrational number was rounded to make the subject.
func (s *Subject) Rounded() bool { return s.model().Rounded }

// Resolve is Build for a scene that is one affine system, and refuses any other.
func (s *Scene) Resolve() (*ifs.System, View, error) {
	subject, view, err := s.Build(0)
	if err != nil {
		return nil, View{}, err
	}
	if subject.System() == nil {
		return nil, View{}, s.top["kind"].errorf("this scene is not one affine system")
	}
	return subject.System(), view, nil
}

// Build checks the scene, and returns its mathematics and its view. Irrational numbers get as
// many digits as the window and the depth need, and so many more. Any error is an *Error.
func (s *Scene) Build(digits int) (*Subject, View, error) {
	if digits < 0 || digits > maxDigits {
		return nil, View{}, &Error{"--digits", fmt.Errorf("expected from 1 to the limit of %d, but found %d", maxDigits, digits)}
	}
	if len(s.overlays) > maxOverlays {
		return nil, View{}, &Error{s.overlays[maxOverlays].name, errOverlays}
	}
	own, view, err := s.layer(digits)
	if err != nil {
		return nil, View{}, err
	}
	layers := []model.Layer{own}
	for i, over := range s.overlays {
		over = over.Clone()
		if _, named := over.top["name"]; !named {
			over.top["name"] = value{text: fmt.Sprint("overlay ", i+1), place: over.name}
		}
		if window, ok := s.view["window"]; ok && len(s.params) == 0 {
			over.view["window"] = s.inDays(window) // for its digits
		}
		l, _, err := over.layer(digits)
		if err != nil {
			return nil, View{}, err
		}
		if l.Space() != own.Space() {
			return nil, View{}, &Error{over.name, errors.New("a flat picture and one in space cannot be overlaid; give both two axes, or three")}
		}
		if s.view["depth"].fromFlag && l.Letters > 0 && l.Address == nil && over.view["depth"].place == "" {
			l.Depth = view.Depth
		}
		layers = append(layers, l)
	}
	view.Color = cmp.Or(view.Color, defaultColour(layers, view))
	if own.Field != nil && own.Value > 0 && view.Color == ByValue && s.view["colorbar"].place == "" {
		view.Figure.Colorbar = true
	}
	return (*Subject)(model.NewHandle(layers...)), view, nil
}

func defaultColour(layers []model.Layer, view View) Color {
	switch own := layers[0]; {
	case len(layers) > 1 || view.Depth > 0 || view.Address != nil:
		return ByAddress
	case own.Value > 0 || own.Space() && own.Graph:
		return ByValue
	case view.Style == Density || own.Space():
		return ByMap
	}
	return ByAddress
}

func (s *Scene) layer(digits int) (model.Layer, View, error) {
	n, view, err := s.preciseView(digits)
	if err != nil {
		return model.Layer{}, View{}, err
	}
	m, err := s.built.get(s, n.bits)
	if err == nil {
		err = s.readAddress(&view, m)
	}
	if err == nil && s.top["show"].text == "domains" {
		m, err = s.domains(m, &view)
	}
	if err == nil {
		err = s.chooseAxes(&view, m)
	}
	l := model.Layer{Model: m, Depth: view.Depth, Address: view.Address, Shown: view.Axes}
	if err == nil && m.Rows != nil {
		l.Depth, l.Address = 0, nil
	}
	return l, view, err
}

// A builder reads the keys of one kind into a model.
type builder struct {
	*Scene
	*numbers
	m *model.Model
}

func (s *Scene) model(bits uint) (*model.Model, error) {
	n, err := newNumbers(s.params, bits)
	if err != nil {
		return nil, err
	}
	m := &model.Model{Kind: s.top["kind"].text, Name: cmp.Or(s.top["name"].text, s.Name()), Coordinates: 2, Axes: [3]int{1, 2}}
	m.Function = func() (*interp.Function, error) { return nil, interp.ErrNotTriangular }
	// The model outlives changes to the scene.
	b := builder{s.Clone(), n, m}
	if v, ok := s.top["name"]; ok {
		if err := new(Figure).read(n, "title", v); err != nil {
			return nil, err
		}
	}
	err = map[string]func() error{
		"affine": b.affine, "interpolation": b.interpolation, "analytic": b.analytic, "function": b.function, "super": b.super,
		"local": b.local, "polynomial": b.polynomial, "bezier": b.bezier, "pcf": b.pcf,
	}[m.Kind]()
	if err == nil {
		err = b.show()
	}
	if err != nil {
		return nil, err
	}
	lower := m.Form
	m.Rounded, m.Function = n.rounded, sync.OnceValues(m.Function)
	m.Form = sync.OnceValues(func() (*form.Form, error) {
		net, err := lower()
		return net, b.placed(err)
	})
	return m, nil
}

// need reports the first of some keys that the scene lacks.
func (b builder) need(keys ...string) error {
	if i := slices.IndexFunc(keys, func(key string) bool { return b.top[key].place == "" }); i >= 0 {
		flag := map[string]string{"scale": ", or the flag --scale"}[keys[i]]
		return b.top["kind"].errorf("a scene of this kind needs the key %q%s", keys[i], flag)
	}
	return nil
}

// placed blames the first of some keys that the scene has, or its kind, for an error that has
// no place yet.
func (b builder) placed(err error, keys ...string) error {
	if _, has := errors.AsType[*Error](err); has || err == nil {
		return err
	}
	for _, key := range keys {
		if v, ok := b.top[key]; ok {
			return v.errorf("%w", err)
		}
	}
	return b.top["kind"].errorf("%w", err)
}

// Overlay lays another scene's system over this one's, with its depth or address and its axes.
func (s *Scene) Overlay(other *Scene) {
	for _, layer := range other.layers() {
		over := newScene(layer.name)
		over.top, over.params, over.warnings = layer.Clone().top, layer.Clone().params, layer.warnings
		if _, named := over.top["name"]; !named && layer == other {
			over.top["name"] = value{text: other.Name(), place: other.name}
		}
		for _, key := range overlayKeys {
			if v, ok := layer.view[key]; ok {
				over.view[key] = v
			}
		}
		s.overlays = append(slices.Clip(s.overlays), over)
	}
	s.shareScale()
}

func (s *Scene) loadOverlay(name string) error {
	other, err := Load(name)
	if err == nil {
		s.Overlay(other)
	}
	return err
}
