package interp

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/knots"
	"github.com/frondlab/frond/ifs/internal/rat"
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
			verb := "increase"
			if direction < 0 {
				verb = "decrease"
			}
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

// Image returns the data of a scheme's image under an affine map. With the same scaling
// factors they give the image of its graph (Kocić and Simoncelli, Theorem 3). The map must
// not mix y into x.
func Image(points [][2]*big.Rat, m ifs.Map) ([][2]*big.Rat, error) {
	if _, regular := m.Inverse(); m.Dim() != 2 || !regular {
		return nil, errors.New("the map must be one of the plane, and have an inverse")
	}
	if m.At(0, 1).Sign() != 0 {
		return nil, fmt.Errorf("the map adds %s·y to x, so the image of a graph need not be one; that coefficient must be 0",
			brief(m.At(0, 1)))
	}
	out := make([][2]*big.Rat, len(points))
	for k, p := range points {
		out[k] = [2]*big.Rat(apply(m, p[:]))
	}
	return out, nil
}

// VectorMaps is Maps for points with several values each. Each scale is a square matrix, by
// rows, that mixes them; showing only some of the values gives hidden-variable interpolation.
func VectorMaps(points [][]*big.Rat, scale ...[][]*big.Rat) ([]ifs.Map, error) {
	firstValues := make([][2]*big.Rat, len(points))
	for i, p := range points {
		if len(p) < 2 || len(p) != len(points[0]) || slices.Contains(p, nil) {
			return nil, &PointError{i, fmt.Sprintf("it has %d numbers, but needs x and as many values as the first point", len(p))}
		}
		firstValues[i] = [2]*big.Rat{p[0], p[1]}
	}
	if err := checkPoints(firstValues); err != nil {
		return nil, err
	}
	// Only the number of matrices can be checked here. ifs.NewSystem checks that they contract.
	if err := checkScale(slices.Repeat([]*big.Rat{zero}, len(scale)), len(points)-1); err != nil {
		return nil, err
	}
	values := len(points[0]) - 1
	malformed := func(row []*big.Rat) bool { return len(row) != values || slices.Contains(row, nil) }
	noValues := slices.Repeat([]*big.Rat{zero}, values)
	maps := make([]ifs.Map, len(points)-1)
	for n := range maps {
		matrix := scale[n%len(scale)]
		if len(matrix) != values || slices.ContainsFunc(matrix, malformed) {
			return nil, &ScaleError{n, fmt.Sprintf("it must be a number, or a matrix of %d rows of %[1]d", values)}
		}
		rows := [][]*big.Rat{vectorRow(points, n, 0, noValues)}
		for i, factors := range matrix {
			rows = append(rows, vectorRow(points, n, i+1, factors))
		}
		m, err := ifs.NewMap(rows...)
		if err != nil {
			return nil, err
		}
		maps[n] = m
	}
	return maps, nil
}

// vectorRow returns the row of map n for one coordinate. Given the factors of the values, it
// finds the term in x and the shift that take the first and last points to points n and n+1.
func vectorRow(points [][]*big.Rat, n, coordinate int, factors []*big.Rat) []*big.Rat {
	first, last := points[0], points[len(points)-1]
	begin, end := points[n][coordinate], points[n+1][coordinate]
	for j, factor := range factors {
		begin = rat.Sub(begin, rat.Mul(factor, first[j+1]))
		end = rat.Sub(end, rat.Mul(factor, last[j+1]))
	}
	slope := rat.Quo(rat.Sub(end, begin), rat.Sub(last[0], first[0]))
	shift := rat.Sub(begin, rat.Mul(slope, first[0]))
	return slices.Concat([]*big.Rat{slope}, factors, []*big.Rat{shift})
}
