package kind

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// affineKind is affine maps of the plane or of space. In the plane they may each have a domain,
// or have what a linear flame adds.
var affineKind = Kind{
	Name:     "affine",
	Keys:     []string{"maps", "weights", "domains", "chaos", "opacity", "colors", "gradient", "transform"},
	Moving:   []string{"maps", "weights", "transform"},
	Texts:    []string{"gradient"},
	required: []string{"maps"},
	traits:   model.Traits{Handles: model.MapHandles},
	build:    buildAffine,
}

// maxChaos bounds the maps that have a table of which may follow which.
const maxChaos = 256

func buildAffine(b *builder) error {
	maps, err := transformedMaps(b)
	if err != nil {
		return err
	}
	m := b.model
	m.Maps = maps
	m.Labels = len(maps)
	m.Coordinates = maps[0].Dim()
	if m.Coordinates == 3 {
		m.Axes = [3]int{1, 2, 3}
	}
	_, isFlame := b.keys.First("chaos", "opacity", "colors", "gradient")
	domains, isLocal := b.keys["domains"]
	switch {
	case isLocal && (isFlame || b.keys.Has("transform")):
		return domains.Errorf("maps with domains take no transform, chaos, opacity or colours")
	case isLocal:
		return buildLocalSet(b, maps)
	case isFlame:
		return buildFlame(b, maps)
	}
	return buildPlainSystem(b, maps)
}

// transformedMaps returns the maps whose attractor is the image of the scene's under its transform.
func transformedMaps(b *builder) ([]ifs.Map, error) {
	length := planeNumbers
	if b.keys["maps"].Width() == spaceNumbers {
		length = spaceNumbers
	}
	maps, err := b.affineMaps(length)
	if err != nil || !b.keys.Has("transform") {
		return maps, err
	}
	forth, back, err := b.transform(maps[0].Dim())
	if err != nil {
		return nil, err
	}
	for i := range maps {
		maps[i] = forth.Compose(maps[i]).Compose(back)
	}
	return maps, nil
}

func buildPlainSystem(b *builder, maps []ifs.Map) error {
	if err := b.asSystem(maps, "maps"); err != nil {
		return err
	}
	b.markKnots(b.model.System.Knots())
	return nil
}

func buildLocalSet(b *builder, maps []ifs.Map) error {
	rows, err := b.Rows(b.keys["domains"], 4, "[x0, x1, y0, y1]")
	if err != nil {
		return err
	}
	weights, err := b.weightsOrEqual(len(maps))
	if err != nil {
		return err
	}
	boxes := make([]local.Box, len(rows))
	for i, row := range rows {
		boxes[i] = local.Box(row)
	}
	attractor, err := local.NewAttractor(maps, boxes)
	if err != nil {
		return blameLocal(b, err, "domains")
	}
	b.model.Attractor = attractor
	b.model.Weights = weights
	b.model.Blur = attractor.Blur
	b.model.Form = func() (*form.Form, error) { return form.OfAttractor(attractor, maps, weights) }
	return nil
}

func buildFlame(b *builder, maps []ifs.Map) error {
	flame, err := readFlame(b, maps)
	if err != nil {
		return err
	}
	m := b.model
	if flame.Chaos == nil && flame.Opacity == nil {
		// Colours alone leave it one system, which has continuations.
		if err := buildPlainSystem(b, maps); err != nil {
			return err
		}
		if !b.keys.Has("weights") {
			flame.Weights = m.System.Weights()
		}
	} else if len(maps) > maxChaos {
		return b.keys["maps"].Errorf("with chaos or opacity, the limit is %d maps", maxChaos)
	}
	if flame.Colours != nil {
		m.Value = 3
	}
	m.Flame = flame
	m.Form = func() (*form.Form, error) { return form.OfFlame(*flame) }
	if v, given := b.keys["gradient"]; given {
		m.Gradient, err = readGradient(v)
	}
	return err
}

func readFlame(b *builder, maps []ifs.Map) (*form.Flame, error) {
	if maps[0].Dim() != 2 {
		return nil, b.keys["maps"].Errorf("only maps of the plane take chaos, opacity and colours")
	}
	count := len(maps)
	weights, err := b.weightsOrEqual(count)
	if err != nil {
		return nil, err
	}
	chaos, err := rowForEachMap(b.keys, "chaos", count, func(row value.Value) ([]float64, error) {
		return b.Reals(row, count, "one for each map that may follow", 0, 1e100)
	})
	if err != nil {
		return nil, err
	}
	colours, err := rowForEachMap(b.keys, "colors", count, func(row value.Value) ([]float64, error) {
		return b.Reals(row, 2, "[colour, speed]", -1e3, 1e3)
	})
	if err != nil {
		return nil, err
	}
	flame := &form.Flame{Maps: maps, Weights: weights, Chaos: chaos}
	for _, c := range colours {
		colour, speed := max(0, min(1, c[0])), max(0, min(1, c[1]))
		flame.Colours = append(flame.Colours, [2]float64{colour, speed})
	}
	if v, given := b.keys["opacity"]; given {
		flame.Opacity, err = b.Reals(v, count, "one for each map", 0, 1e10)
	}
	return flame, err
}

// rowForEachMap returns nil if the key is not given.
func rowForEachMap(keys value.Table, key string, maps int, read func(value.Value) ([]float64, error)) ([][]float64, error) {
	v, given := keys[key]
	if !given {
		return nil, nil
	}
	if len(v.List) != maps {
		return nil, v.Errorf("expected a row for each of the %d maps, but found %s", maps, v.Found())
	}
	return value.Each(v.List, read)
}

// readGradient returns colours as 0xrrggbb.
func readGradient(v value.Value) ([]uint32, error) {
	const fewest, most = 2, 4096
	words := strings.Fields(strings.ReplaceAll(v.Text, "#", " "))
	rgb, err := hex.DecodeString(strings.Join(words, ""))
	if err != nil || len(rgb)%3 != 0 || len(rgb) < 3*fewest || len(rgb) > 3*most {
		return nil, v.Errorf(`expected from %d to %d colours in one string, as in "102030 ffcc00", but found %s`, fewest, most, v.Found())
	}
	var gradient []uint32
	for c := range slices.Chunk(rgb, 3) {
		gradient = append(gradient, uint32(c[0])<<16|uint32(c[1])<<8|uint32(c[2]))
	}
	return gradient, nil
}
