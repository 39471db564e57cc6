package kind

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// pcfKind is a function on a post-critically finite fractal.
var pcfKind = Kind{
	Name:     "pcf",
	Keys:     []string{"set", "c", "maps", "values", "r", "scale", "basis", "laplacian", "resistances"},
	Moving:   []string{"maps", "scale", "values", "c"},
	required: []string{"scale"},
	traits:   model.Traits{OnFractal: true},
	build:    buildPCF,
}

func buildPCF(b *builder) error {
	set, err := readFractal(b)
	if err != nil {
		return err
	}
	basis, err := readBasis(b, set)
	if err != nil {
		return err
	}
	f, err := readField(b, basis, len(set.Boundary()))
	if err != nil {
		return err
	}
	maps, weights := f.Maps(), selfSimilarWeights(set)
	m := b.model
	m.Field, m.Maps = f, maps
	m.Letters, m.Labels = len(maps), len(maps)
	m.Coordinates = 3
	m.KnownDimension = set.Dimension()
	m.Form = func() (*form.Form, error) { return form.OfMaps(maps, weights) }
	if isIterated(basis) {
		b.Rounded = true
	}
	if !liesOnXAxis(set) {
		m.Value = 3
		return nil
	}
	m.Graph = true
	m.Axes = [3]int{1, 3}
	if cells, linear := segmentCells(f); linear {
		m.Function = func() (*interp.Function, error) { return interp.New(interp.Level{Cells: cells}) }
	}
	return nil
}

func readFractal(b *builder) (*pcf.Set, error) {
	if err := b.needOneOf("set", "maps"); err != nil {
		return nil, err
	}
	if b.keys.Has("maps") {
		maps, err := b.affineMaps(planeNumbers)
		if err != nil {
			return nil, err
		}
		set, err := pcf.New(maps)
		return set, b.blame(err, "maps")
	}
	name, err := b.keys["set"].OneOf(pcf.Names()...)
	if err != nil {
		return nil, err
	}
	var c pcf.Point
	if v, given := b.keys["c"]; given {
		parts, err := b.Row(v, 2, "its real and imaginary parts")
		if err != nil {
			return nil, err
		}
		c = pcf.Point(parts)
	}
	set, err := pcf.Builtin(name, c, b.Bits)
	return set, b.blame(err, "c", "set")
}

func readBasis(b *builder, set *pcf.Set) (*pcf.Basis, error) {
	if v, given := b.keys["basis"]; given {
		name, err := v.OneOf("harmonic", "polynomial")
		if err != nil {
			return nil, err
		}
		if name == "polynomial" {
			basis, err := set.Polynomial()
			return basis, b.blame(err, "basis")
		}
	}
	return readHarmonicBasis(b, set)
}

func readHarmonicBasis(b *builder, set *pcf.Set) (*pcf.Basis, error) {
	var laplacian [][]*big.Rat
	var resistances []*big.Rat
	var err error
	if v, given := b.keys["laplacian"]; given {
		laplacian, err = b.Rows(v, len(set.Boundary()), "one for each boundary point")
		if err != nil {
			return nil, err
		}
	}
	if v, given := b.keys["resistances"]; given {
		resistances, err = b.Row(v, len(set.Maps()), "one for each map")
		if err != nil {
			return nil, err
		}
	}
	basis, err := set.Harmonic(laplacian, resistances)
	return basis, b.blame(err, "laplacian", "resistances", "maps", "set")
}

// readField interpolates the values, or solves for the terms r and checks any values against them.
func readField(b *builder, basis *pcf.Basis, boundaryPoints int) (*pcf.Function, error) {
	scale, err := b.Numbers(b.keys["scale"])
	if err != nil {
		return nil, err
	}
	values, err := readVertexValues(b)
	if err != nil {
		return nil, err
	}
	if !b.keys.Has("r") {
		if err := b.need("values"); err != nil {
			return nil, err
		}
		f, err := basis.Interpolate(values, scale...)
		return f, blameField(b, err)
	}
	terms, err := b.Rows(b.keys["r"], boundaryPoints, "its value at each boundary point")
	if err != nil {
		return nil, err
	}
	f, err := basis.Solve(terms, scale...)
	if err == nil && values != nil {
		err = f.Compatible(values)
	}
	return f, blameField(b, err)
}

func readVertexValues(b *builder) ([]pcf.Value, error) {
	v, given := b.keys["values"]
	if !given {
		return nil, nil
	}
	rows, err := b.Rows(v, 3, "[x, y, value]")
	if err != nil {
		return nil, err
	}
	var values []pcf.Value
	for _, row := range rows {
		values = append(values, pcf.Value{At: pcf.Point(row), Value: row[2]})
	}
	return values, nil
}

func blameField(b *builder, err error) error {
	if e, ok := errors.AsType[*pcf.ValueError](err); ok {
		return blameItem(b.keys["values"], e.Index, e.Reason, err)
	}
	return b.blame(err, "scale")
}

// selfSimilarWeights gives each map its ratio to the power of the set's dimension.
func selfSimilarWeights(set *pcf.Set) (weights []float64) {
	for _, w := range set.Maps() {
		weights = append(weights, math.Pow(w.Stretches()[0], set.Dimension()))
	}
	return weights
}

// isIterated reports whether a basis was found by iteration, and so has only float64's digits.
// Its long denominators show that.
func isIterated(basis *pcf.Basis) bool {
	isLong := func(v *big.Rat) bool { return v.Denom().BitLen() > 40 }
	return slices.ContainsFunc(slices.Concat(basis.Extension(0)...), isLong)
}

func liesOnXAxis(set *pcf.Set) bool {
	return !slices.ContainsFunc(set.Vertices(), func(p pcf.Point) bool { return p[1].Sign() != 0 })
}

// segmentCells returns the equations in x of a function on a segment of the x axis. It has them
// only if its basis is linear in x.
func segmentCells(f *pcf.Function) (cells []interp.Cell, linear bool) {
	boundary := f.Set().Boundary()
	if len(boundary) != 2 || boundary[0][0].Cmp(boundary[1][0]) > 0 {
		return nil, false
	}
	from := boundary[0][0]
	width := new(big.Rat).Sub(boundary[1][0], from)
	scale, terms := f.Scale(), f.Terms()
	for i, w := range f.Set().Maps() {
		var ends [2]*big.Rat
		for k, p := range boundary {
			ends[k] = new(big.Rat).Mul(w.At(0, 0), p[0])
			ends[k].Add(ends[k], w.At(0, 2))
			// A linear basis gives each point the share of the way that it lies along the segment.
			share := new(big.Rat).Sub(ends[k], from)
			share.Quo(share, width)
			if share.Cmp(f.Basis().Extension(i)[k][1]) != 0 {
				return nil, false
			}
		}
		r := terms[i]
		line := []*big.Rat{r[0], new(big.Rat).Sub(r[1], r[0])}
		cells = append(cells, interp.Cell{From: ends[0], To: ends[1], Scale: scale[i%len(scale)], Poly: line})
	}
	return cells, true
}
