package engine

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

// A Subject is what a picture shows: the scene's own layer, and then any overlays.
type Subject []model.Layer

// Open checks a scene, and makes it ready to be laid out.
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

// Seen returns the subject with its own layer as a view shows it.
func (s Subject) Seen(view scene.View) Subject {
	s = slices.Clone(s)
	if s[0].Shown = view.Axes; s[0].Rows == nil {
		s[0].Depth, s[0].Address = view.Depth, view.Address
	}
	return s
}

// Space reports whether the picture is of three dimensions.
func (s Subject) Space() bool { return s[0].Space() }

// Stretches reports whether the picture may lose its shape.
func (s Subject) Stretches() bool { return s[0].Stretches() }

// valued reports whether each point's colour is worked out as it is played. Otherwise a value
// is the height in the picture, and each row has one colour.
func (s Subject) valued(view scene.View) bool {
	return view.Color == scene.ByValue && (s.Space() || s[0].Value > 0 && len(s) == 1)
}

// formOf is that of a layer which Open has checked.
func formOf(l model.Layer) *form.Form {
	f, _ := l.Form()
	return f
}

func (s Subject) marks() [][2]*big.Rat {
	if len(s) > 1 && !slices.EqualFunc(s[0].Points, s[1].Points, func(p, q []*big.Rat) bool { return p[0].Cmp(q[0]) == 0 }) {
		return nil
	}
	return s[0].Marks()
}
