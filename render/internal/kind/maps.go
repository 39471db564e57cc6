package kind

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
)

// How many numbers give an affine map.
const planeNumbers, spaceNumbers = 6, 12

// mapOf makes a map of the plane or of space from its matrix by rows, and then its translation.
func mapOf(numbers []*big.Rat) ifs.Map {
	dim := 2
	if len(numbers) == spaceNumbers {
		dim = 3
	}
	matrix, translation := numbers[:dim*dim], numbers[dim*dim:]
	rows := make([][]*big.Rat, dim)
	for i := range rows {
		rows[i] = append(slices.Clone(matrix[i*dim:(i+1)*dim]), translation[i])
	}
	m, _ := ifs.NewMap(rows...) // the rows have the right shape
	return m
}

// affineMaps reads the key "maps", whose rows have planeNumbers or spaceNumbers.
func (b *builder) affineMaps(length int) ([]ifs.Map, error) {
	shape := "[a, b, c, d, e, f]"
	if length == spaceNumbers {
		shape = "a matrix by rows and then a translation, as in the first map"
	}
	rows, err := b.Rows(b.keys["maps"], length, shape)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, b.keys["maps"].Errorf("a system needs at least one map")
	}
	maps := make([]ifs.Map, len(rows))
	for i, row := range rows {
		maps[i] = mapOf(row)
	}
	return maps, nil
}

// transform reads the key "transform", which the scene must have, and inverts it.
func (b *builder) transform(dim int) (forth, back ifs.Map, err error) {
	v := b.keys["transform"]
	row, err := b.Row(v, dim*(dim+1), "a map's matrix by rows and then its translation")
	if err != nil {
		return forth, back, err
	}
	forth = mapOf(row)
	back, invertible := forth.Inverse()
	if !invertible {
		return forth, back, v.Errorf("the map is singular")
	}
	return forth, back, nil
}

// weights reads the key "weights", and scales them to sum to 1. Without that key they are nil.
func (b *builder) weights(maps int) ([]float64, error) {
	v, given := b.keys["weights"]
	if !given {
		return nil, nil
	}
	exact, err := b.Row(v, maps, "one for each map")
	if err != nil {
		return nil, err
	}
	sum := new(big.Rat)
	for i, w := range exact {
		if w.Sign() < 0 {
			return nil, v.List[i].Errorf("weight %d is negative", i+1)
		}
		sum.Add(sum, w)
	}
	if sum.Sign() == 0 {
		return nil, v.Errorf("all %d weights are 0", maps)
	}
	weights := make([]float64, maps)
	for i, w := range exact {
		weights[i], _ = w.Quo(w, sum).Float64()
	}
	return weights, nil
}

// weightsOrEqual is weights, but without the key they are equal.
func (b *builder) weightsOrEqual(maps int) ([]float64, error) {
	if b.keys.Has("weights") {
		return b.weights(maps)
	}
	return slices.Repeat([]float64{1 / float64(maps)}, maps), nil
}

// asSystem makes the model that of one affine system, with the scene's weights. The first of the
// keys that the scene has is to blame if there is no attractor.
func (b *builder) asSystem(maps []ifs.Map, keys ...string) error {
	weights, err := b.weights(len(maps))
	if err != nil {
		return err
	}
	system, err := ifs.NewSystem(maps, ifs.Options{Weights: weights})
	if err != nil {
		return b.blame(err, keys...)
	}
	m := b.model
	m.System, m.Maps = system, maps
	m.Letters, m.Labels = len(maps), len(maps)
	m.Function = func() (*interp.Function, error) { return interp.OfMaps(maps) }
	m.Form = func() (*form.Form, error) { return form.OfSystem(system) }
	return nil
}
