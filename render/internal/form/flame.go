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

// OfFlame lowers a flame. Its chaos game is a Markov chain, which is read backwards here: a
// node is the points to which one map is about to be applied.
func OfFlame(f Flame) (*Form, error) {
	count, dim := len(f.Maps), 2
	if f.Colours != nil {
		dim = 3
	}
	edges := make([]Edge, count)
	for k := range edges {
		rows := widened(f.Maps[k], dim)
		if f.Colours != nil {
			colour, speed := f.Colours[k][0], f.Colours[k][1]
			rows[2] = Matrix{{0, 0, 1 - speed, colour * speed}}.Exactly()[0]
		}
		edges[k] = edgeOf(func() ifs.Map { return mapOf(rows) }, 0, 0, k)
	}
	edge := func(k, source int, chance float64) Edge {
		e := edges[k]
		e.Source, e.Chance = source, chance
		return e
	}
	if f.Chaos == nil && f.Opacity == nil {
		n := newForm(dim, 1)
		for k, weight := range f.Weights {
			n.Nodes[0].Edges = append(n.Nodes[0].Edges, edge(k, 0, weight))
		}
		n.Tinted = dim == 3
		// A continuation keeps the colours of the set that it magnifies.
		n.invert = func(k int) (ifs.Map, bool) { return mapOf(widened(f.Maps[k], dim)).Inverse() }
		return n, n.finish(false)
	}
	next, shares, err := f.chain()
	if err != nil {
		return nil, err
	}
	n := newForm(dim, count+1)
	n.Tinted = dim == 3
	for k := range count {
		if shown := shares[k]; shown > 0 && (f.Opacity == nil || f.Opacity[k] > 0) {
			if f.Opacity != nil {
				shown *= f.Opacity[k]
			}
			n.Nodes[0].Edges = append(n.Nodes[0].Edges, edge(k, k+1, shown))
		}
		for before := range count {
			if flow := shares[before] * next[before][k]; flow > 0 || shares[k] == 0 && shares[before] > 0 {
				n.Nodes[k+1].Edges = append(n.Nodes[k+1].Edges, edge(before, before+1, flow))
			}
		}
	}
	if n.Nodes[0].Edges == nil {
		return nil, errors.New("no map that is ever chosen has any opacity")
	}
	return n, n.finish(false)
}

// chain returns the chance of each map after each, and each map's share in the long run.
func (f Flame) chain() (next [][]float64, shares []float64, err error) {
	for i := range f.Maps {
		row := slices.Clone(f.Weights)
		if f.Chaos != nil {
			floats.Mul(row, f.Chaos[i])
		}
		if floats.Sum(row) == 0 {
			return nil, nil, errors.New("a row of chaos lets no map follow")
		}
		floats.Scale(1/floats.Sum(row), row)
		next = append(next, row)
	}
	shares = slices.Clone(f.Weights)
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
			shares[k] = 0
		}
	}
	return next, shares, nil
}
