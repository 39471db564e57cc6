package collage

import (
	"math"
	"slices"
)

// maxGridRatio is the number of grid points to a sample beyond which no grid is laid out.
const maxGridRatio = 2

// findGrid returns a small q for which the points lie on the grid j/q, or 0.
func (b *block) findGrid(x []float64) int64 {
	limit := min(int64(maxGridRatio*len(x)+1024), math.MaxInt32-1)
	// Even spacing is tried first: far from 0, x has too few digits to reveal its fraction.
	covered := b.position(x[len(x)-1]) - b.position(x[0])
	even := math.Round(float64(len(x)-1) / covered)
	if even <= float64(limit) {
		if _, found := b.offGrid(x, int64(even)); !found {
			return int64(even)
		}
	}
	// Otherwise q grows to a common multiple of the points' denominators.
	for q := int64(1); q <= limit; {
		stray, found := b.offGrid(x, q)
		if !found {
			return q
		}
		d := b.denominator(stray)
		common := gcd(q, d)
		if d <= common {
			break
		}
		q *= d / common
	}
	return 0
}

// offGrid returns the position of the first point that is not on the grid j/q.
func (b *block) offGrid(x []float64, q int64) (position float64, found bool) {
	for _, v := range x {
		if _, ok := b.onGrid(b.position(v), q); !ok {
			return b.position(v), true
		}
	}
	return 0, false
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// gridOrbits holds the samples of a self-referential grid, with all the points that they are
// copies of. Each point is stored after its source, except for the first of each cycle, so a
// function is evaluated in one sweep through memory.
type gridOrbits struct {
	q         float64
	source    []int32 // an index here
	numerator []int32 // of the source, which is also the point's position in its cell
	cell      []uint16
	y         []float64 // NaN where there is no sample
	u         []float64
}

// newGridOrbits returns nil if there is no grid, or two samples round to one point of it.
func newGridOrbits(b *block, x, y []float64) *gridOrbits {
	if b.grid == 0 {
		return nil
	}
	size := b.grid + 1
	o := &gridOrbits{
		q:         float64(b.grid),
		source:    make([]int32, 0, size),
		numerator: make([]int32, 0, size),
		cell:      make([]uint16, 0, size),
	}
	// index has where each point of the grid is stored, or one of these.
	const unseen, onPath = -1, -2
	index := slices.Repeat([]int32{unseen}, int(size))
	for _, v := range x {
		// The path from a sample to a point that has been seen is stored backwards, sources first.
		start, _ := b.onGrid(b.position(v), b.grid)
		first := len(o.cell)
		for p := start; index[p] == unseen; {
			i, next := b.step(p, b.grid)
			o.cell = append(o.cell, uint16(i))
			o.numerator = append(o.numerator, int32(next))
			index[p], p = onPath, next
		}
		slices.Reverse(o.cell[first:])
		slices.Reverse(o.numerator[first:])
		for n, p := len(o.cell)-1, int32(start); n >= first; n-- {
			index[p] = int32(n)
			p = o.numerator[n]
		}
		for n := first; n < len(o.cell); n++ {
			source := int32(n - 1)
			if n == first {
				source = index[o.numerator[n]]
			}
			o.source = append(o.source, source)
		}
	}
	o.y = slices.Repeat([]float64{math.NaN()}, len(o.cell))
	o.u = make([]float64, len(o.cell))
	last := int64(-1)
	for n, v := range x {
		p, _ := b.onGrid(b.position(v), b.grid)
		if p == last {
			return nil
		}
		o.y[index[p]], last = y[n], p
	}
	return o
}

// residuals visits y - u at each sample.
func (o *gridOrbits) residuals(s *solution, visit func(cell int, at, residual float64)) {
	for n, source := range o.source {
		if int(source) >= n {
			// A cycle runs from here to the source, whose value is the fixed point of one lap.
			sum, lap := 0.0, 1.0
			for k := n; k <= int(source); k++ {
				i := int(o.cell[k])
				sum = valueOf(s.polynomial(i), float64(o.numerator[k])/o.q) + s.scale[i]*sum
				lap *= s.scale[i]
				if math.Abs(lap) < epsilon*epsilon {
					lap = 0 // subnormal numbers are slow
				}
			}
			o.u[source] = sum / (1 - lap)
		}
		i := int(o.cell[n])
		at := float64(o.numerator[n]) / o.q
		o.u[n] = valueOf(s.polynomial(i), at) + s.scale[i]*o.u[source]
		if !math.IsNaN(o.y[n]) {
			visit(i, at, o.y[n]-o.u[n])
		}
	}
}
