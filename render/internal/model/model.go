// Package model holds the mathematics of a scene of any kind. Package scene makes it, and the
// renderer draws it.
package model

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/internal/form"
)

// A Model does not change once it is made. What its kind lacks is nil.
type Model struct {
	Kind, Name string
	// Maps are affine ones. System is theirs, unless they have domains, follow each other by
	// a table, or are those of a function on a fractal.
	Maps     []ifs.Map
	System   *ifs.System
	Formulas *analytic.System
	Local    *local.System
	Field    *pcf.Function
	Flame    *form.Flame
	// Function and Form are worked out when they are first needed.
	Function func() (*interp.Function, error)
	Form     func() (*form.Form, error)

	// Letters is the number of maps that a continuation may use, and Labels the number that a
	// legend lists.
	Letters, Labels int
	// Coordinates is how many can be shown, and Axes those shown by default, from 1.
	Coordinates int
	Axes        [3]int
	// Value is the coordinate, from 1, that is shown as colour; or 0 for the upright axis.
	// Gradient, if any, is its scale.
	Value    int
	Gradient []uint32
	// Graph is set if the axes measure different things, so that the picture may be stretched.
	Graph bool
	// Points are the data, to mark.
	Points [][]*big.Rat
	// Rows names the levels y = -1, -2, … of a diagram of domains.
	Rows []ifs.Word
	// Blur is the share of the set's size below which it is not known.
	Blur float64
	// Rounded is set if an irrational number went into it.
	Rounded bool
}

// A Handle holds a model and those laid over it. It has no exported fields, so package scene
// can define its Subject as one and promise nothing of what is inside.
type Handle struct{ layers []Layer }

// A Layer is a model, and which of its continuations and coordinates are shown.
type Layer struct {
	*Model
	Depth   int
	Address *ifs.Address
	Shown   [3]int
}

// NewHandle wraps layers, the scene's own first.
func NewHandle(layers ...Layer) *Handle { return &Handle{layers} }

// Layers unwraps them.
func (h *Handle) Layers() []Layer { return h.layers }

// Plane returns the system if the layer is affine maps of the plane, shown as they are. Those
// can be edited in the viewer, and have a reference in exact arithmetic.
func (l Layer) Plane() *ifs.System {
	if l.System == nil || l.System.Dim() != 2 || l.Shown != [3]int{1, 2} {
		return nil
	}
	return l.System
}

// Space reports whether three coordinates are shown.
func (l Layer) Space() bool { return l.Shown[2] != 0 }

// Stretches reports whether the picture may lose its shape.
func (l Layer) Stretches() bool { return l.Graph && !l.Space() && (l.Shown[0] == 1 || l.Shown[1] == 1) }

// Marks returns the data points on the two axes shown. There are none in space.
func (l Layer) Marks() (marks [][2]*big.Rat) {
	if l.Space() {
		return nil
	}
	marks = slices.Grow(marks, len(l.Points))
	for _, p := range l.Points {
		if max(l.Shown[0], l.Shown[1]) <= len(p) {
			marks = append(marks, [2]*big.Rat{p[l.Shown[0]-1], p[l.Shown[1]-1]})
		}
	}
	return marks
}
