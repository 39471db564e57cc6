// Package frame decides what a picture shows, and where: the window, the camera of a scene in
// space, the picture's size, and its division into tiles.
//
// A resume file holds the window and the size that were chosen for it, and is refused if they are
// chosen otherwise. So the arithmetic here, and the order in which random numbers are drawn, must
// not change.
package frame

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

// A Subject is what a picture shows: the scene's own layer, and then any overlays.
type Subject []model.Layer

// Open builds a scene and lowers each of its layers, which finds any fault in it.
func Open(s *scene.Scene) (Subject, scene.View, error) {
	built, view, err := s.Build(0)
	if err != nil {
		return nil, view, err
	}
	subject := Subject((*model.Handle)(built).Layers())
	for _, l := range subject {
		if _, err := l.Form(); err != nil {
			return nil, view, err
		}
	}
	return subject, view, nil
}

// Form returns the form of a layer.
func (s Subject) Form(layer int) *form.Form {
	f, _ := s[layer].Form() // Open has reported any error
	return f
}

// Seen returns the subject with its own layer as a view shows it.
func (s Subject) Seen(view scene.View) Subject {
	s = slices.Clone(s)
	own := &s[0]
	own.Shown = view.Axes
	if !own.IsDiagram() {
		own.Depth = view.Depth
		own.Address = view.Address
	}
	return s
}

// Space reports whether the picture is of three dimensions.
func (s Subject) Space() bool { return s[0].Space() }

// Stretches reports whether the picture may lose its shape.
func (s Subject) Stretches() bool { return s[0].Stretches() }

// Valued reports whether each point is coloured by a value of its own. Where the value is only
// the height in the picture, it is not: each row of pixels has one colour.
func (s Subject) Valued(view scene.View) bool {
	if view.Color != scene.ByValue {
		return false
	}
	return s.Space() || len(s) == 1 && s[0].Value > 0
}

// DataPoints returns the points to mark. There are none if the first overlay has its data at
// other values of x.
func (s Subject) DataPoints() [][2]*big.Rat {
	sameX := func(p, q []*big.Rat) bool { return p[0].Cmp(q[0]) == 0 }
	if len(s) > 1 && !slices.EqualFunc(s[0].Points, s[1].Points, sameX) {
		return nil
	}
	return s[0].DataPoints()
}
