package kind

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// interpolationKind is a fractal interpolation function, with one value or several.
var interpolationKind = Kind{
	Name:     "interpolation",
	Keys:     []string{"points", "scale", "weights", "transform"},
	Moving:   []string{"points", "scale", "weights", "transform"},
	required: []string{"points", "scale"},
	traits:   model.Traits{Graph: true, Handles: model.PointHandles},
	build:    buildInterpolation,
}

func buildInterpolation(b *builder) error {
	if values := b.keys["points"].Width() - 1; values > 1 {
		return buildVectorInterpolation(b, values)
	}
	knots, err := b.knots()
	if err != nil {
		return err
	}
	scale, err := b.Numbers(b.keys["scale"])
	if err != nil {
		return err
	}
	maps, err := interp.Maps(knots, scale...)
	if err != nil {
		return b.blameData(err, b.keys["scale"], len(knots)-1)
	}
	b.markKnots(knots)
	return b.asSystem(maps, "points")
}

// buildVectorInterpolation reads points that have several values.
func buildVectorInterpolation(b *builder, values int) error {
	if values >= form.MaxDim {
		return b.keys["points"].Errorf("a point has %d values, and the limit is %d", values, form.MaxDim-1)
	}
	if v, given := b.keys["transform"]; given {
		return v.Errorf("a function with several values takes no transform")
	}
	points, err := b.Points(b.keys["points"], values+1, "x and its values, as in the first point")
	if err != nil {
		return err
	}
	factors := b.keys["scale"]
	isOneMatrix := factors.Width() > 0 && !factors.List[0].HasRows()
	if isOneMatrix {
		factors.List = []value.Value{factors}
	}
	scale, err := value.Each(factors.Items(), func(v value.Value) ([][]*big.Rat, error) { return scaleMatrix(b, v, values) })
	if err != nil {
		return err
	}
	maps, err := interp.VectorMaps(points, scale...)
	if err != nil {
		return b.blameData(err, factors, len(points)-1)
	}
	if err := b.asSystem(maps, "scale"); err != nil {
		return err
	}
	// A system may contract only on average, but a function's must do so surely.
	if _, sure := b.model.System.Bounds(); !sure {
		return factors.Errorf("the values must contract: keep each factor, or each matrix's norm, below 1")
	}
	b.model.Points = points
	b.model.Coordinates = values + 1
	return nil
}

// scaleMatrix reads a matrix, or a number as that multiple of the identity.
func scaleMatrix(b *builder, v value.Value, size int) ([][]*big.Rat, error) {
	if v.List != nil {
		return b.Rows(v, size, "a row of the matrix that mixes the values")
	}
	factor, err := b.Number(v)
	if err != nil {
		return nil, err
	}
	matrix := make([][]*big.Rat, size)
	for i := range matrix {
		matrix[i] = slices.Repeat([]*big.Rat{new(big.Rat)}, size)
		matrix[i][i] = factor
	}
	return matrix, nil
}
