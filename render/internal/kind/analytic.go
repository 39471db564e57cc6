package kind

import (
	"errors"
	"math/big"

	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/value"
)

// analyticKind is maps of the plane that are given as formulas.
var analyticKind = Kind{
	Name:     "analytic",
	Keys:     []string{"maps", "inverses", "weights"},
	Moving:   []string{"maps", "weights"},
	required: []string{"maps"},
	build:    buildAnalytic,
}

func buildAnalytic(b *builder) error {
	maps, err := formulaMaps(b, b.keys["maps"])
	if err != nil {
		return err
	}
	var options analytic.Options
	if v, given := b.keys["inverses"]; given {
		options.Inverses, err = formulaMaps(b, v)
		if err != nil {
			return err
		}
	}
	options.Weights, err = b.weights(len(maps))
	if err != nil {
		return err
	}
	system, err := analytic.New(maps, options)
	if err != nil {
		return blameAnalytic(b, err)
	}
	f, whyNoFunction := interp.OfSystem(system, b.Bits)
	isGraph := f != nil
	if isGraph && options.Weights == nil {
		options.Weights = cellWidths(f, len(maps))
		system, err = analytic.New(maps, options)
		if err != nil {
			return b.blame(err, "maps")
		}
	}
	m := b.model
	m.Formulas = system
	m.Graph = isGraph
	m.Letters, m.Labels = len(maps), len(maps)
	m.Function = func() (*interp.Function, error) { return f, whyNoFunction }
	m.Form = func() (*form.Form, error) { return form.OfFormulas(system, f) }
	return nil
}

func formulaMaps(b *builder, rows value.Value) ([]analytic.Map, error) {
	return value.Each(rows.Items(), func(row value.Value) (analytic.Map, error) {
		if len(row.List) != 2 {
			return analytic.Map{}, row.Errorf(`expected two formulas, as in ["x/2", "y/2 + sin(x)"], but found %s`, row.Found())
		}
		pair, err := value.Each(row.List, func(v value.Value) (*expr.Formula, error) { return b.Formula(v, "x", "y") })
		if err != nil {
			return analytic.Map{}, err
		}
		return analytic.Map(pair), nil
	})
}

// cellWidths returns the width of each map's cell, which is its default weight in a function.
func cellWidths(f *interp.Function, maps int) []float64 {
	cells := f.Levels()[0].Cells
	widths := make([]float64, maps)
	for n := range widths {
		cell := cells[f.CellOf(n)]
		widths[n], _ = new(big.Rat).Sub(cell.To, cell.From).Float64()
	}
	return widths
}

func blameAnalytic(b *builder, err error) error {
	e, namesMap := errors.AsType[*analytic.MapError](err)
	switch {
	case !namesMap:
		return b.blame(err, "maps")
	case e.Inverse:
		return blameItem(b.keys["inverses"], e.Index, e.Reason, err)
	}
	return blameItem(b.keys["maps"], e.Index, e.Reason, err)
}
