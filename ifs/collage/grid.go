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
	holds := func(q int64) (stray float64, ok bool) {
		for _, v := range x {
			if _, ok := b.onGrid(b.share(v), q); !ok {
				return b.share(v), false
			}
		}
		return 0, true
	}
	// Even spacing is tried first: far from 0, x has too few digits to reveal its fraction.
	if even := math.Round(float64(len(x)-1) / (b.share(x[len(x)-1]) - b.share(x[0]))); even <= float64(limit) {
		if _, ok := holds(int64(even)); ok {
			return int64(even)
		}
	}
	for q := int64(1); q <= limit; {
		stray, ok := holds(q)
		if ok {
			return q
		}
		d, common := b.denominator(stray), q
		for r := d; r != 0; {
			common, r = r, common%r
		}
		if d <= common {
			break
		}
		q *= d / common
	}
	return 0
}

// orbits holds the samples of a self-referential grid with all the points that they are
// copies of. Each point follows its source, except for one in each cycle, so a function is
// evaluated in one sweep through memory.
type orbits struct {
	q         float64
	source    []int32 // an index here
	numerator []int32 // of the source, which is also the point's place in its cell
	cell      []uint16
	y         []float64 // NaN where there is no sample
	u         []float64
}

// newOrbits returns nil if there is no grid, or two samples round to one point of it.
func newOrbits(b *block, x, y []float64) *orbits {
	if b.grid == 0 {
		return nil
	}
	size := b.grid + 1
	o := &orbits{q: float64(b.grid), source: make([]int32, 0, size), numerator: make([]int32, 0, size), cell: make([]uint16, 0, size)}
	const unseen, onPath = -1, -2
	index := slices.Repeat([]int32{unseen}, int(size))
	for _, v := range x {
		start, _ := b.onGrid(b.share(v), b.grid)
		first := len(o.cell)
		for p := start; index[p] == unseen; {
			i, next := b.step(p, b.grid)
			o.cell, o.numerator = append(o.cell, uint16(i)), append(o.numerator, int32(next))
			index[p], p = onPath, next
		}
		slices.Reverse(o.cell[first:])
		slices.Reverse(o.numerator[first:])
		for n, p := len(o.cell)-1, int32(start); n >= first; n-- {
			index[p], p = int32(n), o.numerator[n]
		}
		for n := first; n < len(o.cell); n++ {
			source := int32(n - 1)
			if n == first {
				source = index[o.numerator[n]]
			}
			o.source = append(o.source, source)
		}
	}
	o.y, o.u = slices.Repeat([]float64{math.NaN()}, len(o.cell)), make([]float64, len(o.cell))
	last := int64(-1)
	for n, v := range x {
		p, _ := b.onGrid(b.share(v), b.grid)
		if p == last {
			return nil
		}
		o.y[index[p]], last = y[n], p
	}
	return o
}

// residuals visits y - u at each sample.
func (o *orbits) residuals(s *solution, visit func(cell int, at, residual float64)) {
	for n, source := range o.source {
		if int(source) >= n {
			sum, lap := 0.0, 1.0
			for k := n; k <= int(source); k++ {
				i := int(o.cell[k])
				sum = valueOf(s.polynomial(i), float64(o.numerator[k])/o.q) + s.scale[i]*sum
				if lap *= s.scale[i]; math.Abs(lap) < epsilon*epsilon {
					lap = 0 // subnormal numbers are slow
				}
			}
			o.u[source] = sum / (1 - lap)
		}
		i, at := int(o.cell[n]), float64(o.numerator[n])/o.q
		o.u[n] = valueOf(s.polynomial(i), at) + s.scale[i]*o.u[source]
		if !math.IsNaN(o.y[n]) {
			visit(i, at, o.y[n]-o.u[n])
		}
	}
}
