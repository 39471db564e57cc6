package interp

import (
	"errors"
	"fmt"
	"math"
)

// maxSubdivision bounds the points of a subdivision.
const maxSubdivision = 1 << 25

// Subdivide returns the graph's points at the edges of the cells of a depth, from the left.
// Each round refines the last by the equations, as a subdivision scheme does (Barnsley,
// Hegland and Massopust, "Numerics and fractals", 6.3). It begins from the true values at the
// ends, so every point is on the graph, whether or not that is continuous.
func (f *Function) Subdivide(rounds int) ([][2]float64, error) {
	if f.order > 0 || !f.contracts() {
		return nil, errors.New("this derivative has no equations of its own to subdivide by")
	}
	if rounds < 0 || rounds > 64 {
		return nil, fmt.Errorf("expected from 0 to 64 rounds, not %d", rounds)
	}
	// A mesh pairs positions with values, and leaves out its right end. meshes remembers that of
	// each level after each number of rounds, since many cells share a source.
	meshes := map[[2]int][][2]float64{}
	total := 0
	var refine func(level, rounds int) [][2]float64
	refine = func(level, rounds int) (mesh [][2]float64) {
		if known, ok := meshes[[2]int{level, rounds}]; ok {
			return known
		}
		if rounds == 0 {
			y, _ := f.floatValue(level, zero, false)
			mesh = [][2]float64{{0, y}}
		}
		l := &f.levels[level]
		for n := 0; rounds > 0 && n < len(l.cells) && total <= maxSubdivision; n++ {
			c := &l.cells[n]
			below := refine(c.Source, rounds-1)
			share := l.share(c)
			total += len(below)
			for _, p := range below {
				mesh = append(mesh, [2]float64{l.starts[n] + share*p[0], f.applyFloat(c, p[0], p[1])})
			}
		}
		meshes[[2]int{level, rounds}] = mesh
		return mesh
	}
	mesh := refine(0, rounds)
	if total > maxSubdivision {
		return nil, fmt.Errorf("%d rounds take more than the limit of %d points", rounds, maxSubdivision)
	}
	last, _ := f.floatValue(0, one, true)
	mesh = append(mesh, [2]float64{1, last})
	for i := range mesh {
		mesh[i][0] = math.FMA(mesh[i][0], f.levels[0].floatWidth, f.levels[0].floatFrom)
	}
	return mesh, nil
}
