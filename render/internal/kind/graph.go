package kind

import (
	"errors"
	"math/big"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/value"
)

// asFunction makes the model the graph of a function of x, which is drawn from its equations.
func (b *builder) asFunction(f *interp.Function) {
	m := b.model
	m.Graph = true
	m.Letters = f.Letters()
	if levels := f.Levels(); levels != nil {
		m.Labels = len(levels[0].Cells)
	}
	m.Function = func() (*interp.Function, error) { return f, nil }
	m.Form = func() (*form.Form, error) { return form.OfFunction(f) }
}

// markKnots makes the model a graph through some points, if there are any.
func (b *builder) markKnots(knots [][2]*big.Rat) {
	if len(knots) == 0 {
		return
	}
	b.model.Graph = true
	b.model.Points = make([][]*big.Rat, len(knots))
	for i := range knots {
		b.model.Points[i] = knots[i][:]
	}
}

// knots reads the key "points" as pairs, and takes them through any transform.
func (b *builder) knots() ([][2]*big.Rat, error) {
	rows, err := b.Points(b.keys["points"], 2, "[x, y]")
	if err != nil {
		return nil, err
	}
	knots := make([][2]*big.Rat, len(rows))
	for i, row := range rows {
		knots[i] = [2]*big.Rat(row)
	}
	if !b.keys.Has("transform") {
		return knots, nil
	}
	forth, _, err := b.transform(2)
	if err != nil {
		return nil, err
	}
	knots, err = interp.Image(knots, forth)
	return knots, b.blame(err, "transform")
}

// blameData blames the point or the scaling factor that an error of package interp names.
// It returns any other error as it is.
func (b *builder) blameData(err error, factors value.Value, intervals int) error {
	if e, ok := errors.AsType[*interp.PointError](err); ok {
		return blameItem(b.keys["points"], e.Index, e.Reason, err)
	}
	if e, ok := errors.AsType[*interp.ScaleError](err); ok {
		if count := len(factors.Items()); count != 1 && count != intervals {
			return factors.Errorf("%s", e.Reason)
		}
		return blameItem(factors, e.Index, e.Reason, e)
	}
	return err
}
