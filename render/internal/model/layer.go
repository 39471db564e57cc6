package model

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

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

// Stretches reports whether the picture may lose its shape: it is a flat graph with x on an axis.
func (l Layer) Stretches() bool {
	return l.OverX() && !l.Space()
}

// OverX reports whether the layer is a graph that has its x on an axis.
func (l Layer) OverX() bool { return l.Graph && slices.Contains(l.Shown[:], 1) }

// ValueCoordinate is the coordinate, from 1, that gives each point its own colour. It means
// nothing in a flat picture of a model that has no Value.
func (l Layer) ValueCoordinate() int { return cmp.Or(l.Value, l.Shown[2], 1) }

// DataPoints returns the data points on the two axes shown. There are none in space.
func (l Layer) DataPoints() (marks [][2]*big.Rat) {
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
