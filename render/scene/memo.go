package scene

import (
	"maps"
	"slices"
	"sync"

	"github.com/frondlab/frond/render/internal/model"
)

// A memo keeps the last model that a scene or its clones made, since the view changes far
// more often.
type memo struct {
	sync.Mutex
	last recipe
	made *model.Model
}

// A recipe is all that a model depends on.
type recipe struct {
	bits        uint
	top, params table
}

// get returns a scene's model, with irrational numbers to so many bits.
func (m *memo) get(s *Scene, bits uint) (*model.Model, error) {
	m.Lock()
	last, made := m.last, m.made
	m.Unlock()
	if made != nil && last.bits == bits && maps.EqualFunc(last.top, s.top, sameText) && maps.EqualFunc(last.params, s.params, sameText) {
		return made, nil
	}
	made, err := s.model(bits)
	if err != nil {
		return nil, err
	}
	m.Lock()
	m.last, m.made = recipe{bits, maps.Clone(s.top), maps.Clone(s.params)}, made
	m.Unlock()
	return made, nil
}

// sameText reports whether two values read the same, wherever they were given. A list never
// changes once it is in a scene, so clones that share a long one need not compare its entries.
func sameText(a, b value) bool {
	if a.text != b.text || len(a.list) != len(b.list) {
		return false
	}
	return len(a.list) == 0 || &a.list[0] == &b.list[0] || slices.EqualFunc(a.list, b.list, sameText)
}
