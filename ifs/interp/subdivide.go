package interp

import (
	"errors"
	"fmt"
	"math"
)

// maxMesh bounds the points of a subdivision.
const maxMesh = 1 << 25

// Subdivide returns the graph's points at the edges of the cells of a depth, from the left.
// Each round refines the last by the equations, as a subdivision scheme does (Barnsley,
// Hegland and Massopust, "Numerics and fractals", 6.3). It begins from the true values at the
// ends, so every point is on the graph, whether or not that is continuous.
func (f *Function) Subdivide(rounds int) ([][2]float64, error) {
	if f.order > 0 || !(f.steepest < 1) {
		return nil, errors.New("this derivative has no equations of its own to subdivide by")
	}
	if rounds < 0 || rounds > 64 {
		return nil, fmt.Errorf("expected from 0 to 64 rounds, not %d", rounds)
	}
	// A mesh holds places from 0 to 1, and leaves out its right end.
	meshes, total := map[[2]int][][2]float64{}, 0
	var refine func(level, rounds int) [][2]float64
	refine = func(level, rounds int) (mesh [][2]float64) {
		if known, ok := meshes[[2]int{level, rounds}]; ok {
			return known
		}
		if rounds == 0 {
			y, _ := f.quick(level, zero, false)
			mesh = [][2]float64{{0, y}}
		}
		l := &f.levels[level]
		for n := 0; rounds > 0 && n < len(l.cells) && total <= maxMesh; n++ {
			c := &l.cells[n]
			below, share := refine(c.Source, rounds-1), l.shareOf(c)
			total += len(below)
			for _, p := range below {
				mesh = append(mesh, [2]float64{l.shares[n] + share*p[0], f.roughly(c, p[0], p[1])})
			}
		}
		meshes[[2]int{level, rounds}] = mesh
		return mesh
	}
	mesh := refine(0, rounds)
	if total > maxMesh {
		return nil, fmt.Errorf("%d rounds take more than the limit of %d points", rounds, maxMesh)
	}
	last, _ := f.quick(0, one, true)
	mesh = append(mesh, [2]float64{1, last})
	for i := range mesh {
		mesh[i][0] = math.FMA(mesh[i][0], f.levels[0].span, f.levels[0].start)
	}
	return mesh, nil
}

// roughly uses an equation once, in float64.
func (f *Function) roughly(c *cell, t, y float64) float64 {
	if c.program == nil {
		return c.scale*y + hornerFloat(c.poly, t)
	}
	v := [2]float64{f.levels[c.Source].start + f.levels[c.Source].span*t, y}
	c.program.At(v[:], v[:])
	return v[0]
}

// Size bounds the function's absolute value. It is infinite for a derivative that has values
// only at some points.
func (f *Function) Size() float64 { return f.size[f.order].Size() }
