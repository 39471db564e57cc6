package scene

import (
	"maps"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// A memo keeps the last model that a scene or its clones made, since the view changes far
// more often than the system.
type memo struct {
	last atomic.Pointer[madeModel]
}

// A madeModel is a model, and all that it depends on.
type madeModel struct {
	*model.Model
	bits           uint
	system, params value.Table
}

// recall returns the last model if it is that of a scene, at whatever precision; or nil.
func (m *memo) recall(s *Scene) *madeModel {
	last := m.last.Load()
	if last == nil || !maps.EqualFunc(last.system, s.system, value.Equal) || !maps.EqualFunc(last.params, s.params, value.Equal) {
		return nil
	}
	return last
}

// get returns a scene's model, with irrational numbers to so many bits.
func (m *memo) get(s *Scene, bits uint) (*model.Model, error) {
	if last := m.recall(s); last != nil && last.bits == bits {
		return last.Model, nil
	}
	made, err := s.buildModel(bits)
	if err != nil {
		return nil, err
	}
	m.last.Store(&madeModel{Model: made, bits: bits, system: maps.Clone(s.system), params: maps.Clone(s.params)})
	return made, nil
}
