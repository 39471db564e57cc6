package form

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/frondlab/frond/ifs"
)

// A Flame is affine maps of the plane with what flam3 adds to them. Each list but Weights may
// be nil.
type Flame struct {
	Maps    []ifs.Map
	Weights []float64
	// Chaos[i][j] multiplies the chance that map j follows map i.
	Chaos   [][]float64
	Opacity []float64
	// Colours holds each map's colour, and the share of the way that it moves a point's there.
	Colours [][2]float64
}

// OfFlame lowers a flame. A colour is a third coordinate.
func OfFlame(flame Flame) (*Form, error) {
	if flame.Chaos != nil || flame.Opacity != nil {
		return ofChain(flame)
	}
	f := flame.newForm(1)
	f.Nodes[0].Edges = flame.edges(f.Dim)
	for k, weight := range flame.Weights {
		f.Nodes[0].Edges[k].Chance = weight
	}
	// A continuation keeps the colours of the set that it magnifies.
	f.invert = func(k int) (ifs.Map, bool) { return mapOf(widened(flame.Maps[k], f.Dim)).Inverse() }
	return f, f.finish(false)
}

// ofChain lowers a flame whose chaos game is a Markov chain, by reading that backwards. Node k+1
// is the points to which map k is about to be applied. The first node is the images of them all,
// each weighted by its opacity.
func ofChain(flame Flame) (*Form, error) {
	next, shares, err := flame.chain()
	if err != nil {
		return nil, err
	}
	f := flame.newForm(len(flame.Maps) + 1)
	edges := flame.edges(f.Dim)
	addImage := func(node, k int, chance float64) {
		e := edges[k]
		e.Source = k + 1
		e.Chance = chance
		f.Nodes[node].Edges = append(f.Nodes[node].Edges, e)
	}
	for k, share := range shares {
		opacity := 1.0
		if flame.Opacity != nil {
			opacity = flame.Opacity[k]
		}
		if share > 0 && opacity > 0 {
			addImage(0, k, share*opacity)
		}
		for before := range shares {
			flow := shares[before] * next[before][k]
			// The node of a map that is never chosen must still have edges.
			if flow > 0 || share == 0 && shares[before] > 0 {
				addImage(k+1, before, flow)
			}
		}
	}
	if f.Nodes[0].Edges == nil {
		return nil, errors.New("no map that is ever chosen has any opacity")
	}
	return f, f.finish(false)
}

func (flame Flame) newForm(nodes int) *Form {
	if flame.Colours == nil {
		return newForm(2, nodes)
	}
	f := newForm(3, nodes)
	f.Tinted = true
	return f
}

// edges returns one for each map, from the first node and with no chance.
func (flame Flame) edges(dim int) []Edge {
	edges := make([]Edge, len(flame.Maps))
	for k := range edges {
		rows := widened(flame.Maps[k], dim)
		if flame.Colours != nil {
			colour, speed := flame.Colours[k][0], flame.Colours[k][1]
			rows[2] = Matrix{{0, 0, 1 - speed, colour * speed}}.Exactly()[0]
		}
		edges[k] = edgeOf(func() ifs.Map { return mapOf(rows) }, 0, 0, k)
	}
	return edges
}

// chain returns next[i][j], the chance that map j follows map i, and each map's share in the long run.
func (flame Flame) chain() (next [][]float64, shares []float64, err error) {
	for i := range flame.Maps {
		row := slices.Clone(flame.Weights)
		if flame.Chaos != nil {
			floats.Mul(row, flame.Chaos[i])
		}
		if floats.Sum(row) == 0 {
			return nil, nil, errors.New("a row of chaos lets no map follow")
		}
		floats.Scale(1/floats.Sum(row), row)
		next = append(next, row)
	}
	shares = slices.Clone(flame.Weights)
	for range 4096 {
		// Staying put half the time stops a periodic chain from oscillating.
		moved := slices.Clone(shares)
		for i, row := range next {
			floats.AddScaled(moved, shares[i], row)
		}
		floats.ScaleTo(shares, 1/floats.Sum(moved), moved)
	}
	for k, share := range shares {
		if share < 1e-12 {
			shares[k] = 0 // the chain leaves this map for good
		}
	}
	return next, shares, nil
}
