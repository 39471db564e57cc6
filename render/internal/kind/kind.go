// Package kind turns the keys of a scene into its model. Each kind of scene has one file, which
// holds its Kind and the function that builds it, and one entry in All. The files builder.go,
// maps.go, graph.go and show.go hold what several kinds share.
package kind

import (
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// All lists the kinds, in the order in which messages name them.
var All = []Kind{affineKind, interpolationKind, analyticKind, functionKind, superKind, localKind, polynomialKind, bezierKind, pcfKind}

// A Kind is a way to give a system: one choice for the key "kind" of a scene.
type Kind struct {
	Name string
	// Keys are the kind's own, in the order in which they are written. A kind with the key
	// "points" also takes a table of them, as "data".
	Keys []string
	// Moving are the keys that a film may change, likewise in order.
	Moving []string
	// Texts are the keys that are written in quotes, even if they look like numbers.
	Texts []string

	// required are the keys that a scene must give.
	required []string
	// traits are those of all the kind's models. build adds any that depend on the scene.
	traits model.Traits
	// build reads the keys into b.model, and must set its Form. The builder's methods asSystem
	// and asFunction do that for affine maps and for a function of x.
	build func(b *builder) error
}

// Named returns the kind of a name, or else the zero Kind, which has no keys.
func Named(name string) Kind {
	for _, k := range All {
		if k.Name == name {
			return k
		}
	}
	return Kind{}
}

// Names lists the names of All.
func Names() []string {
	names := make([]string, len(All))
	for i, k := range All {
		names[i] = k.Name
	}
	return names
}

// Takes reports whether a key is one of the kind's own.
func (k Kind) Takes(key string) bool { return slices.Contains(k.Keys, key) }

// Build makes the model of a scene of this kind, and keeps the table of its keys. Any error is
// a *value.Error, and so is any that the model's Form returns later.
func (k Kind) Build(name string, keys value.Table, numbers *value.Evaluator) (*model.Model, error) {
	m := &model.Model{Kind: k.Name, Name: name, Traits: k.traits, Coordinates: 2, Axes: [3]int{1, 2}}
	m.Function = func() (*interp.Function, error) { return nil, interp.ErrNotTriangular }
	b := &builder{Evaluator: numbers, keys: keys, model: m}
	if err := b.need(k.required...); err != nil {
		return nil, err
	}
	if err := k.build(b); err != nil {
		return nil, b.blame(err)
	}
	if err := show(b); err != nil {
		return nil, err
	}
	m.Rounded = numbers.Rounded
	m.Function = sync.OnceValues(m.Function)
	lower := m.Form
	m.Form = sync.OnceValues(func() (*form.Form, error) {
		lowered, err := lower()
		return lowered, b.blame(err)
	})
	return m, nil
}
