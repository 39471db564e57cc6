package model

import (
	"cmp"
	"math"

	"github.com/frondlab/frond/render/internal/form"
)

// Traits are what the later stages may ask of a model, whatever its kind.
type Traits struct {
	// Graph is set if the axes measure different things, so that the picture may be stretched.
	Graph bool
	// OnFractal is set for a function on a fractal. Coordinate 3 is its value.
	OnFractal bool
	// Parametric is set if coordinate 1 is a curve's parameter, and the others are its position.
	Parametric bool
	// Handles is what the viewer lets a user drag, where the layer has a Plane.
	Handles Handles
}

// Handles are the parts of a system that can be dragged.
type Handles int

// The handles.
const (
	NoHandles    Handles = iota
	PointHandles         // the rows of the key "points", with a "scale" for each interval
	MapHandles           // a frame for each row of the key "maps"
)

// IsDiagram reports whether the model is a diagram of domains. Its depth or address chose its
// Rows, and it has no continuations of its own to draw.
func (m *Model) IsDiagram() bool { return m.Rows != nil }

// HasContinuations reports whether the model is one system, whose maps a word may name.
func (m *Model) HasContinuations() bool { return m.Letters > 0 }

// AsFlame returns the model as affine maps with weights, and whatever else a flame gives them. It
// reports false if the model is not one such system.
func (m *Model) AsFlame() (form.Flame, bool) {
	switch {
	case m.Flame != nil:
		return *m.Flame, true
	case m.System != nil:
		return form.Flame{Maps: m.Maps, Weights: m.System.Weights()}, true
	}
	return form.Flame{}, false
}

// IsValueOnFractal reports whether a coordinate, from 1, is the value of a function on a fractal.
func (m *Model) IsValueOnFractal(coordinate int) bool { return m.OnFractal && coordinate == 3 }

// IsPosition reports whether a coordinate, from 1, places a point of the set whose Dimension is
// given. The value of a function on a fractal does not, unless that fractal is a segment.
func (m *Model) IsPosition(coordinate int) bool { return !m.OnFractal || m.Graph || coordinate < 3 }

// Dimension is the box dimension by formula, or NaN if there is none. Unless sharp is set it is
// only an upper bound. For a function on a fractal it is that of the fractal.
func (m *Model) Dimension() (dimension float64, sharp bool) {
	if f, err := m.Function(); err == nil {
		return f.Dimension()
	}
	switch {
	case m.KnownDimension > 0:
		return m.KnownDimension, true
	case m.System != nil:
		return m.System.Dimension(), false
	}
	return math.NaN(), false
}

// CountInvertible counts the maps that have an inverse, and so may be in a word. Where it finds
// none, as among formulas, it returns Letters.
func (m *Model) CountInvertible() int {
	count := 0
	graph := m.System != nil && m.System.IsGraph()
	for _, w := range m.Maps {
		var invertible bool
		if graph {
			invertible = w.At(1, 1).Sign() != 0 // the matrix is triangular, and x is never flattened
		} else {
			_, invertible = w.Inverse()
		}
		if invertible {
			count++
		}
	}
	return cmp.Or(count, m.Letters)
}
