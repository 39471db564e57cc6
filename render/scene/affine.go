package scene

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/render/internal/form"
)

// maxChaos bounds the maps that have a table of which may follow which.
const maxChaos = 256

// toMap reads the matrix by rows, and then the translation.
func toMap(v []*big.Rat) ifs.Map {
	dim := map[int]int{6: 2, 12: 3}[len(v)]
	rows := make([][]*big.Rat, dim)
	for i := range rows {
		rows[i] = append(slices.Clone(v[i*dim:][:dim]), v[dim*dim+i])
	}
	m, _ := ifs.NewMap(rows...) // the rows have the right shape
	return m
}

// maps reads maps of the plane or, if allowed and the first is one, of space.
func (b builder) maps(space bool) ([]ifs.Map, error) {
	if err := b.need("maps"); err != nil {
		return nil, err
	}
	v, length, shape := b.top["maps"], 6, "[a, b, c, d, e, f]"
	if space && len(v.list) > 0 && len(v.list[0].list) == 12 {
		length, shape = 12, "a matrix by rows and then a translation, as in the first map"
	}
	rows, err := b.rows(v, length, shape)
	if err == nil && len(rows) == 0 {
		err = v.errorf("a system needs at least one map")
	}
	maps := make([]ifs.Map, len(rows))
	for i, row := range rows {
		maps[i] = toMap(row)
	}
	return maps, err
}

// transform returns the map that the picture is seen through, and its inverse, if there is one.
func (b builder) transform(dim int) (forth, back ifs.Map, given bool, err error) {
	v, given := b.top["transform"]
	if !given {
		return forth, back, false, nil
	}
	if dim > 3 {
		return forth, back, true, v.errorf("only a scene in the plane or in space takes a transform")
	}
	row, err := b.row(v, dim*(dim+1), "a map's matrix by rows and then its translation")
	if err != nil {
		return forth, back, true, err
	}
	forth = toMap(row)
	if back, given = forth.Inverse(); !given {
		err = v.errorf("the map is singular")
	}
	return forth, back, true, err
}

func (b builder) affine() error {
	maps, err := b.maps(true)
	if err != nil {
		return err
	}
	m, dim := b.m, maps[0].Dim()
	forth, back, moved, err := b.transform(dim)
	if err != nil {
		return err
	}
	for i := 0; moved && i < len(maps); i++ {
		maps[i] = forth.Compose(maps[i]).Compose(back)
	}
	if m.Maps, m.Labels, m.Coordinates = maps, len(maps), dim; dim == 3 {
		m.Axes = [3]int{1, 2, 3}
	}
	flame := slices.IndexFunc([]string{"chaos", "opacity", "colors", "gradient"}, func(key string) bool { return b.top[key].place != "" })
	if v, ok := b.top["domains"]; ok && (flame >= 0 || moved) {
		return v.errorf("maps with domains take no transform, chaos, opacity or colours")
	} else if ok {
		return b.localSet(maps)
	}
	if flame >= 0 {
		return b.flame(maps)
	}
	return b.system(maps, "maps")
}

func (b builder) weights(maps int) ([]float64, error) {
	v, ok := b.top["weights"]
	if !ok {
		return nil, nil
	}
	exact, err := b.row(v, maps, "one for each map")
	if err != nil {
		return nil, err
	}
	sum := new(big.Rat)
	for i, w := range exact {
		if w.Sign() < 0 {
			return nil, v.list[i].errorf("weight %d is negative", i+1)
		}
		sum.Add(sum, w)
	}
	if sum.Sign() == 0 {
		return nil, &Error{v.place, fmt.Errorf("all %d weights are 0", maps)}
	}
	weights := make([]float64, maps)
	for i, w := range exact {
		weights[i], _ = w.Quo(w, sum).Float64()
	}
	return weights, nil
}

// evenWeights gives maps the scene's weights, or else equal ones.
func (b builder) evenWeights(maps int) ([]float64, error) {
	weights, err := b.weights(maps)
	if weights == nil {
		weights = slices.Repeat([]float64{1 / float64(maps)}, maps)
	}
	return weights, err
}

// system makes the model of one affine system. key is to blame if it has no attractor.
func (b builder) system(maps []ifs.Map, key string) error {
	if err := b.unmarkedSystem(maps, key); err != nil {
		return err
	}
	b.markKnots(b.m.System.Knots())
	return nil
}

// markKnots makes the model a graph through some points, if there are any.
func (b builder) markKnots(knots [][2]*big.Rat) {
	b.m.Points = slices.Grow(b.m.Points, len(knots))
	for i := range knots {
		b.m.Points, b.m.Graph = append(b.m.Points, knots[i][:]), true
	}
}

// unmarkedSystem is system for a caller that knows the knots.
func (b builder) unmarkedSystem(maps []ifs.Map, key string) error {
	weights, err := b.weights(len(maps))
	if err != nil {
		return err
	}
	m := b.m
	if m.System, err = ifs.NewSystem(maps, ifs.Options{Weights: weights}); err != nil {
		return b.placed(err, key)
	}
	m.Maps, m.Letters, m.Labels = maps, len(maps), len(maps)
	system := m.System
	m.Function = func() (*interp.Function, error) { return interp.OfMaps(maps) }
	m.Form = func() (*form.Form, error) { return form.OfSystem(system) }
	return nil
}

func (b builder) localSet(maps []ifs.Map) error {
	rows, err := b.rows(b.top["domains"], 4, "[x0, x1, y0, y1]")
	if err != nil {
		return err
	}
	weights, err := b.evenWeights(len(maps))
	if err != nil {
		return err
	}
	boxes := make([]local.Box, len(rows))
	for i, row := range rows {
		boxes[i] = local.Box(row)
	}
	attractor, err := local.NewAttractor(maps, boxes)
	if err != nil {
		return b.placed(b.blameLocal(err), "domains")
	}
	b.m.Blur, b.m.Form = attractor.Blur, func() (*form.Form, error) { return form.OfAttractor(attractor, maps, weights) }
	return nil
}

func (b builder) flame(maps []ifs.Map) (err error) {
	f, m, count := &form.Flame{Maps: maps}, b.m, len(maps)
	if maps[0].Dim() != 2 {
		return b.top["maps"].errorf("only maps of the plane take chaos, opacity and colours")
	}
	if f.Weights, err = b.evenWeights(count); err != nil {
		return err
	}
	perMap := func(key string, length int, shape string, least, most float64) ([][]float64, error) {
		v, ok := b.top[key]
		if ok && len(v.list) != count {
			return nil, v.errorf("expected a row for each of the %d maps, but found %s", count, v.found())
		}
		rows, err := each(v.list, func(row value) ([]float64, error) { return b.reals(row, length, shape, least, most) })
		return map[bool][][]float64{true: rows}[ok], err
	}
	if f.Chaos, err = perMap("chaos", count, "one for each map that may follow", 0, 1e100); err != nil {
		return err
	}
	colours, err := perMap("colors", 2, "[colour, speed]", -1e3, 1e3)
	if v, ok := b.top["opacity"]; ok && err == nil {
		f.Opacity, err = b.reals(v, count, "one for each map", 0, 1e10)
	}
	if err != nil {
		return err
	}
	for _, c := range colours {
		f.Colours, m.Value = append(f.Colours, [2]float64{math.Max(0, min(1, c[0])), math.Max(0, min(1, c[1]))}), 3
	}
	if f.Chaos == nil && f.Opacity == nil {
		err = b.system(maps, "maps")
		if err == nil && b.top["weights"].place == "" {
			f.Weights = m.System.Weights()
		}
	} else if count > maxChaos {
		err = b.top["maps"].errorf("with chaos or opacity, the limit is %d maps", maxChaos)
	}
	if m.Flame, m.Form = f, func() (*form.Form, error) { return form.OfFlame(*f) }; err != nil {
		return err
	}
	return b.gradient()
}

func (b builder) gradient() error {
	v, ok := b.top["gradient"]
	rgb, err := hex.DecodeString(strings.Join(strings.Fields(strings.ReplaceAll(v.text, "#", " ")), ""))
	if ok && (err != nil || len(rgb) < 6 || len(rgb)%3 != 0 || len(rgb) > 3<<12) {
		return v.errorf(`expected from 2 to 4096 colours in one string, as in "102030 ffcc00", but found %s`, v.found())
	}
	for c := range slices.Chunk(rgb, 3) {
		b.m.Gradient = append(b.m.Gradient, uint32(c[0])<<16|uint32(c[1])<<8|uint32(c[2]))
	}
	return nil
}
