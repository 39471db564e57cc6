package scene

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

const maxOverlays = 15

var errOverlays = fmt.Errorf("the limit is %d overlays", maxOverlays)

// layers lists the scene, and then its overlays.
func (s *Scene) layers() []*Scene { return append([]*Scene{s}, s.overlays...) }

// Overlay lays another scene's system over this one's, with its depth or address and its axes.
func (s *Scene) Overlay(other *Scene) {
	for _, layer := range other.layers() {
		over := newScene(layer.name)
		over.system = maps.Clone(layer.system)
		over.params = maps.Clone(layer.params)
		over.warnings = layer.warnings
		if layer == other && !over.system.Has("name") {
			over.system["name"] = value.Value{Text: other.Name(), Place: other.name}
		}
		for _, key := range overlayKeys() {
			if v, given := layer.view[key]; given {
				over.view[key] = v
			}
		}
		s.overlays = append(slices.Clip(s.overlays), over)
	}
	s.shareScale()
}

func (s *Scene) loadOverlay(name value.Value) error {
	other, err := Load(name.Text)
	if err != nil {
		return err
	}
	s.Overlay(other)
	return nil
}

// shareScale gives a single scaling factor that was set on the scene to the overlaid tables,
// which have none of their own.
func (s *Scene) shareScale() {
	scale := s.system["scale"]
	if !scale.Override || len(scale.List) != 1 {
		return
	}
	s.overlays = slices.Clone(s.overlays)
	for i, over := range s.overlays {
		if over.assumesScale() {
			s.overlays[i] = over.Clone()
			s.overlays[i].system["scale"] = scale
		}
	}
}

// buildOverlay builds overlay i, from 0, for a picture with the scene's view.
func (s *Scene) buildOverlay(i int, view View, digits int) (model.Layer, error) {
	over := s.overlays[i].Clone()
	if !over.system.Has("name") {
		over.system["name"] = value.Value{Text: fmt.Sprint("overlay ", i+1), Place: over.name}
	}
	// The window decides how many digits the overlay needs. It cannot read one that may name
	// the scene's parameters.
	if window, given := s.view["window"]; given && len(s.params) == 0 {
		over.view["window"] = s.inDays(window)
	}
	layer, _, err := over.buildLayer(digits)
	if err != nil {
		return model.Layer{}, err
	}
	if s.offersDepth(over) && layer.HasContinuations() {
		layer.Depth = view.Depth
	}
	return layer, nil
}

// offersDepth reports whether a depth was set on the scene, and an overlay has no depth or address
// of its own. It then takes that one, if it has continuations.
func (s *Scene) offersDepth(over *Scene) bool {
	return s.view["depth"].Override && !over.view.Has("depth") && !over.view.Has("address")
}

// writtenViewOf returns an overlay's view, with any depth that it takes from the scene. A file
// must say that outright, since its own depth does not reach its overlays.
func (s *Scene) writtenViewOf(over *Scene) value.Table {
	if !s.offersDepth(over) || s.view.Has("address") {
		return over.view
	}
	_, own, err := s.preciseView(0)
	if err != nil {
		return over.view
	}
	layer, _, err := over.buildLayer(0)
	if err != nil || !layer.HasContinuations() {
		return over.view
	}
	view := maps.Clone(over.view)
	view["depth"] = value.Value{Text: strconv.Itoa(own.Depth), Place: s.view["depth"].Place}
	return view
}
