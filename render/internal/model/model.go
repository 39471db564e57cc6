// Package model holds the mathematics of a scene of any kind. Package kind makes it, and the
// renderer draws it.
package model

import (
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/internal/form"
)

// A Model does not change once it is made. What its kind lacks is nil. To choose how to treat
// a model, ask its Traits or its methods, and not its Kind or which of its fields is nil.
type Model struct {
	Kind, Name string
	Traits
	// Maps are affine ones. System is theirs, unless they have domains, follow each other by
	// a table, or are those of a function on a fractal.
	Maps     []ifs.Map
	System   *ifs.System
	Formulas *analytic.System
	Local    *local.System
	Field    *pcf.Function
	Flame    *form.Flame
	// Attractor is the set of Maps that have domains, and Weights has one for each of those.
	Attractor *local.Attractor
	Weights   []float64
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
	// Points are the data, to mark.
	Points [][]*big.Rat
	// Rows names the levels y = -1, -2, … of a diagram of domains.
	Rows []ifs.Word
	// Blur is the share of the set's size below which it is not known.
	Blur float64
	// KnownDimension is the box dimension if the kind knows it without a function of x, or 0.
	KnownDimension float64
	// Rounded is set if an irrational number went into it.
	Rounded bool
}
