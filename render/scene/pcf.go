package scene

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/internal/form"
)

func (b builder) fractal() (*pcf.Set, error) {
	v, named := b.top["set"]
	if _, listed := b.top["maps"]; listed == named {
		return nil, b.top["kind"].errorf(`a scene of this kind needs either the key "set" or the key "maps"`)
	} else if listed {
		maps, err := b.maps(false)
		if err != nil {
			return nil, err
		}
		set, err := pcf.New(maps)
		return set, b.placed(err, "maps")
	}
	name, err := v.oneOf(pcf.Names()...)
	c := make([]*big.Rat, 2)
	if v, ok := b.top["c"]; ok && err == nil {
		c, err = b.row(v, 2, "its real and imaginary parts")
	}
	if err != nil {
		return nil, err
	}
	set, err := pcf.Builtin(name, pcf.Point(c), b.bits)
	return set, b.placed(err, "c", "set")
}

func (b builder) basis(set *pcf.Set) (basis *pcf.Basis, err error) {
	if v, ok := b.top["basis"]; ok {
		if name, err := v.oneOf("harmonic", "polynomial"); err != nil {
			return nil, err
		} else if name == "polynomial" {
			basis, err = set.Polynomial()
			return basis, b.placed(err, "basis")
		}
	}
	var laplacian [][]*big.Rat
	var resistances []*big.Rat
	if v, ok := b.top["laplacian"]; ok {
		laplacian, err = b.rows(v, len(set.Boundary()), "one for each boundary point")
	}
	if v, ok := b.top["resistances"]; ok && err == nil {
		resistances, err = b.row(v, len(set.Maps()), "one for each map")
	}
	if err == nil {
		basis, err = set.Harmonic(laplacian, resistances)
	}
	return basis, b.placed(err, "laplacian", "resistances", "maps", "set")
}

// field interpolates the values, or solves for the terms r and checks any values against them.
func (b builder) field(basis *pcf.Basis, boundary int) (f *pcf.Function, err error) {
	scale, err := b.all(b.top["scale"].items())
	var rows [][]*big.Rat
	if v, ok := b.top["values"]; ok && err == nil {
		rows, err = b.rows(v, 3, "[x, y, value]")
	}
	if err != nil {
		return nil, err
	}
	var values []pcf.Value
	for _, row := range rows {
		values = append(values, pcf.Value{At: pcf.Point(row), Value: row[2]})
	}
	if v, ok := b.top["r"]; !ok {
		if err = b.need("values"); err == nil {
			f, err = basis.Interpolate(values, scale...)
		}
	} else if rows, err = b.rows(v, boundary, "its value at each boundary point"); err == nil {
		if f, err = basis.Solve(rows, scale...); err == nil && values != nil {
			err = f.Compatible(values)
		}
	}
	if e, ok := errors.AsType[*pcf.ValueError](err); ok {
		return nil, blameItem(b.top["values"], e.Index, e.Reason, err)
	}
	return f, b.placed(err, "scale")
}

func (b builder) pcf() error {
	if err := b.need("scale"); err != nil {
		return err
	}
	set, err := b.fractal()
	if err != nil {
		return err
	}
	basis, err := b.basis(set)
	if err != nil {
		return err
	}
	f, err := b.field(basis, len(set.Boundary()))
	if err != nil {
		return err
	}
	m, weights := b.m, []float64{}
	m.Field, m.Maps, m.Coordinates, m.Value = f, f.Maps(), 3, 3
	for _, w := range set.Maps() {
		weights = append(weights, math.Pow(w.Stretches()[0], set.Dimension()))
	}
	maps := m.Maps
	m.Letters, m.Labels, m.Form = len(maps), len(maps), func() (*form.Form, error) { return form.OfMaps(maps, weights) }
	// A basis that was found by iteration has only float64's digits.
	for _, row := range basis.Extension(0) {
		b.rounded = b.rounded || slices.ContainsFunc(row, func(v *big.Rat) bool { return v.Denom().BitLen() > 40 })
	}
	if !slices.ContainsFunc(set.Vertices(), func(p pcf.Point) bool { return p[1].Sign() != 0 }) {
		m.Axes, m.Graph, m.Value = [3]int{1, 3}, true, 0
		b.onInterval(f)
	}
	return nil
}

// onInterval gives a function on a segment its equations in x, if its basis is linear there.
func (b builder) onInterval(f *pcf.Function) {
	boundary := f.Set().Boundary()
	if len(boundary) != 2 || boundary[0][0].Cmp(boundary[1][0]) > 0 {
		return
	}
	from, width := boundary[0][0], new(big.Rat).Sub(boundary[1][0], boundary[0][0])
	var cells []interp.Cell
	for i, w := range f.Set().Maps() {
		var ends [2]*big.Rat
		for k, p := range boundary {
			ends[k] = new(big.Rat).Mul(w.At(0, 0), p[0])
			share := new(big.Rat).Sub(ends[k].Add(ends[k], w.At(0, 2)), from)
			if share.Quo(share, width).Cmp(f.Basis().Extension(i)[k][1]) != 0 {
				return
			}
		}
		r := f.Terms()[i]
		cells = append(cells, interp.Cell{From: ends[0], To: ends[1], Scale: f.Scale()[i%len(f.Scale())], Poly: []*big.Rat{r[0], new(big.Rat).Sub(r[1], r[0])}})
	}
	b.m.Function = func() (*interp.Function, error) { return interp.New(interp.Level{Cells: cells}) }
}
