package kind

import (
	"math/big"

	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/render/internal/model"
)

// bezierKind is a Bézier curve in the plane or in space, as the graph over its parameter.
var bezierKind = Kind{
	Name:     "bezier",
	Keys:     []string{"points"},
	Moving:   []string{"points"},
	required: []string{"points"},
	traits:   model.Traits{Graph: true, Parametric: true},
	build:    buildBezier,
}

func buildBezier(b *builder) error {
	dim, axes := 2, [3]int{2, 3}
	if b.keys["points"].Width() == 3 {
		dim, axes = 3, [3]int{2, 3, 4}
	}
	control, err := b.Points(b.keys["points"], dim, "a control point like the first")
	if err != nil {
		return err
	}
	maps, err := local.Bezier(control)
	if err != nil {
		return b.blame(err, "points")
	}
	if err := b.asSystem(maps, "points"); err != nil {
		return err
	}
	// A plain set would end here. The rest hides the parameter, and marks the control points.
	m := b.model
	m.Coordinates = dim + 1
	m.Axes = axes
	m.KnownDimension = 1
	for k, p := range control {
		parameter := big.NewRat(int64(k), int64(len(control)-1))
		m.Points = append(m.Points, append([]*big.Rat{parameter}, p...))
	}
	return nil
}
