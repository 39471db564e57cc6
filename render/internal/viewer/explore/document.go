package explore

import (
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

// A document is the part of a scene that is edited. It never changes.
type document struct {
	scene     *scene.Scene
	subject   frame.Subject
	dimension string
	warnings  []string // from reading it
	// invertible is the number of maps that have an inverse, counted when first needed.
	invertible func() int
}

// newDocument checks a scene. It keeps it as if saved, so that the command line's settings are
// part of it, and the view alone is what the editor sets.
func newDocument(s *scene.Scene) (document, scene.View, error) {
	subject, view, err := frame.Open(s)
	if err != nil {
		return document{}, scene.View{}, err
	}
	own := subject[0].Model
	return document{
		scene:      s.AsSaved(),
		subject:    subject,
		dimension:  dimensionText(own),
		warnings:   s.Warnings(),
		invertible: sync.OnceValue(own.CountInvertible),
	}, view, nil
}

// read opens a scene, and returns its view without what the viewer cannot draw.
func read(source string, flags [][2]string) (document, scene.View, error) {
	s, err := scene.Open(source, flags)
	if err != nil {
		return document{}, scene.View{}, err
	}
	doc, view, err := newDocument(s)
	view.Figure.Legend = false
	view.Figure.Colorbar = false
	view.Figure.Margins = [4]int{}
	view.LineWidth = min(view.LineWidth, paint.WideLine)
	return doc, view, err
}

// own is the scene's layer, as against its overlays.
func (d document) own() model.Layer { return d.subject[0] }

func (d document) hasOverlays() bool { return len(d.subject) > 1 }

// letters is the number of maps that a word may use.
func (d document) letters() int { return d.own().Letters }

// system is the scene's affine maps, if they are in the plane and can be edited there.
func (d document) system() *ifs.System {
	if d.scene.Rows("transform") != nil {
		return nil
	}
	return d.own().Plane()
}

// handles is what can be dragged. Too many would hide the picture.
func (d document) handles() model.Handles {
	handles := d.own().Handles
	most := maxPoints
	if handles == model.MapHandles {
		most = maxFrames
	}
	if d.system() == nil || d.letters() > most {
		return model.NoHandles
	}
	return handles
}

// textsOf returns the two parts of a scene's file, so that either can be compared with another's.
func textsOf(s *scene.Scene) (system, view string) {
	system, view, _ = strings.Cut(string(s.TOML()), "\n[view]\n")
	return system, view
}

// dimensionText gives the box dimension where a formula does, or else a bound.
func dimensionText(m *model.Model) string {
	dimension, sharp := m.Dimension()
	switch {
	case math.IsNaN(dimension):
		return "unknown"
	case sharp:
		return fmt.Sprintf("%.3f", dimension)
	default:
		return fmt.Sprintf("≤ %.3f", dimension)
	}
}
