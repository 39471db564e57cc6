package collage

import (
	"fmt"
	"math"
)

// Limits on a problem.
const (
	maxCells    = 4096
	maxDegree   = 6     // Lambda is in powers of t, which lose digits beyond this
	maxUnknowns = 513   // in one dense linear system
	maxValue    = 1e100 // so that sums of squares stay finite

	defaultCells = 4
)

// A Layout says which part of the interval each cell is a copy of. The empty Layout tries
// both where both are possible. It keeps the smaller error or, given a tolerance, the
// fewer parameters.
type Layout string

// The layouts.
const (
	// Pairs gives cells 1 and 2 their union as domain, then 3 and 4, and so on.
	Pairs Layout = "pairs"
	// Global gives every cell the whole interval as domain.
	Global Layout = "global"
)

// A Method says how the polynomials are found. The empty Method is Iterative, except in
// [Fredholm], where it is Direct.
type Method string

// The methods.
const (
	// Iterative repeats the collage step until it settles on the collage fit.
	Iterative Method = "iterative"
	// Direct finds the collage fit from one linear system.
	Direct Method = "direct"
	// Ritz finds the least error that the scaling factors allow.
	Ritz Method = "ritz"
)

// Options describe the functions to choose among. The zero value is four equal cells with
// constant polynomials and chosen scaling factors.
type Options struct {
	// Cells is the number of equal cells, at most 4096. Zero means 4.
	Cells int
	// Knots, in place of Cells, lists every cell edge from one end of the interval to the other.
	Knots []float64
	// Degree is that of the polynomials, at most 6.
	Degree int
	// Scale holds one factor, or one for each cell, strictly between -1 and 1. If it is
	// empty they are chosen, and the error is then no larger than with factors of 0.
	Scale  []float64
	Layout Layout
	Method Method
	// Continuous asks for a fractal interpolation function with free values at the knots.
	// It implies the Global layout and degree 1.
	Continuous bool
	// Tolerance, if positive, has the worst cells halved until the error is at most this.
	// Both halves of a cell inherit a factor given in Scale.
	Tolerance float64
	// Compare asks for RitzError as well.
	Compare bool
}

// An OptionError says why an option or the data cannot be used, and what to do instead.
type OptionError struct {
	// Option is "cells", "knots", "degree", "scale", "layout", "method", "tolerance",
	// "mu", "nodes" or "data".
	Option string
	Reason string
}

// Error returns the option and the reason.
func (e *OptionError) Error() string { return e.Option + ": " + e.Reason }

func refuse(option, format string, args ...any) error {
	return &OptionError{option, fmt.Sprintf(format, args...)}
}

// checked validates the options and fills in what they imply.
func (o Options) checked() (Options, error) {
	if len(o.Knots) > 0 {
		if o.Cells != 0 && o.Cells != len(o.Knots)-1 {
			return o, refuse("knots", "%d knots do not make %d cells; give knots or cells, not both", len(o.Knots), o.Cells)
		}
		o.Cells = len(o.Knots) - 1
		if o.Cells < 2 || o.Cells > maxCells {
			return o, refuse("knots", "give 3 to %d knots, with both ends of the interval, not %d", maxCells+1, len(o.Knots))
		}
	}
	if o.Cells == 0 {
		o.Cells = defaultCells
	}
	if o.Method == "" {
		o.Method = Iterative
	}
	switch {
	case o.Cells < 2 || o.Cells > maxCells:
		return o, refuse("cells", "give 2 to %d cells, not %d", maxCells, o.Cells)
	case o.Degree < 0 || o.Degree > maxDegree:
		return o, refuse("degree", "give a degree from 0 to %d, not %d", maxDegree, o.Degree)
	case o.Layout != "" && o.Layout != Pairs && o.Layout != Global:
		return o, refuse("layout", "%q is not a layout; use pairs or global", o.Layout)
	case o.Method != Iterative && o.Method != Direct && o.Method != Ritz:
		return o, refuse("method", "%q is not a method; use iterative, direct or ritz", o.Method)
	case !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 0):
		return o, refuse("tolerance", "give a finite, positive tolerance, not %g", o.Tolerance)
	case o.Continuous && o.Degree > 1:
		return o, refuse("degree", "a continuous fit has degree 1, not %d; leave the degree out", o.Degree)
	case o.Continuous && o.Layout == Pairs:
		return o, refuse("layout", "a continuous fit has the global layout; leave the layout out")
	case o.Layout == Pairs && o.Cells%2 != 0:
		return o, refuse("layout", "%d cells cannot be paired; use an even number, or the global layout", o.Cells)
	case len(o.Scale) > 1 && len(o.Scale) != o.Cells:
		return o, refuse("scale", "there are %d factors for %d cells; give one, or one for each cell", len(o.Scale), o.Cells)
	}
	for i, s := range o.Scale {
		if !(math.Abs(s) < 1) {
			return o, refuse("scale", "factor %d is %g, so the operator does not contract; keep each strictly between -1 and 1", i+1, s)
		}
	}
	if o.Continuous {
		o.Degree, o.Layout = 1, Global
	}
	return o, nil
}

// layouts lists those to try.
func (o Options) layouts() []Layout {
	switch {
	case o.Layout != "":
		return []Layout{o.Layout}
	case o.Cells == 2 && o.Tolerance == 0, o.Cells%2 != 0:
		return []Layout{Global}
	}
	return []Layout{Pairs, Global}
}

// unknowns counts the free coefficients on so many cells.
func (o Options) unknowns(cells int) int {
	if o.Continuous {
		return cells + 1
	}
	return cells * (o.Degree + 1)
}

// parameters also counts the factors, if they are chosen.
func (o Options) parameters(cells int) int {
	if len(o.Scale) == 0 {
		return o.unknowns(cells) + cells
	}
	return o.unknowns(cells)
}
