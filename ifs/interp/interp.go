// Package interp builds fractal interpolation functions: continuous functions
// through given points, whose graphs are attractors. It evaluates them and their
// continuations, exactly or to any number of digits, and does their calculus.
package interp

import (
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/knots"
)

// A PointError blames the point of this index, counted from 0.
type PointError struct {
	Index  int
	Reason string
}

func (e *PointError) Error() string { return fmt.Sprintf("point %d: %s", e.Index+1, e.Reason) }

// A ScaleError blames the scaling factor of this index, counted from 0.
type ScaleError struct {
	Index  int
	Reason string
}

func (e *ScaleError) Error() string { return fmt.Sprintf("scaling factor %d: %s", e.Index+1, e.Reason) }

// Maps returns the maps w_n(x, y) = (a_n·x + b_n, c_n·x + d_n·y + e_n) that send
// the first and last points to points n-1 and n. Their attractor is the graph of
// a function through all the points (Barnsley and Vince, "Fractal continuation",
// Theorem 3.2).
//
// There must be three points or more, with x rising or falling throughout. The
// vertical scaling factors d_n lie strictly between -1 and 1; give one for each
// interval, or one for all.
func Maps(points [][2]*big.Rat, scale ...*big.Rat) ([]ifs.Map, error) {
	if err := checkPoints(points); err != nil {
		return nil, err
	}
	if err := checkScale(scale, len(points)-1); err != nil {
		return nil, err
	}
	if table := knots.New(points, scale); table != nil {
		return knots.Maps[ifs.Map](table), nil
	}
	maps := make([]ifs.Map, len(points)-1)
	for n := range maps {
		cell := knots.Between(points[n], points[n+1], scale[n%len(scale)])
		entries := cell.Entries(points[0], points[len(points)-1])
		var err error
		if maps[n], err = ifs.NewMap(entries[:3], entries[3:]); err != nil {
			return nil, err
		}
	}
	return maps, nil
}

func checkPoints(points [][2]*big.Rat) error {
	if len(points) < 3 {
		return &PointError{len(points), fmt.Sprintf("it is missing: interpolation needs at least 3 points, not %d", len(points))}
	}
	direction := 0
	for i, p := range points {
		if p[0] == nil || p[1] == nil {
			return &PointError{i, "a coordinate is missing"}
		}
		if i == 0 {
			continue
		}
		step := p[0].Cmp(points[i-1][0])
		if step == 0 {
			return &PointError{i, fmt.Sprintf("x = %s comes twice, but a function has one value there", brief(p[0]))}
		}
		if step == -direction {
			verb := map[int]string{1: "increase", -1: "decrease"}[direction]
			return &PointError{i, fmt.Sprintf("x must %s, but %s follows %s", verb, brief(p[0]), brief(points[i-1][0]))}
		}
		direction = step
	}
	return nil
}

func checkScale(scale []*big.Rat, intervals int) error {
	if len(scale) != 1 && len(scale) != intervals {
		return &ScaleError{min(len(scale), intervals),
			fmt.Sprintf("there are %d factors for %d intervals; give one for each, or one for all", len(scale), intervals)}
	}
	for n, d := range scale {
		if d == nil {
			return &ScaleError{n, "it is missing"}
		}
		if d.Num().CmpAbs(d.Denom()) >= 0 {
			return &ScaleError{n, fmt.Sprintf("it is %s, but must lie strictly between -1 and 1", brief(d))}
		}
	}
	return nil
}
