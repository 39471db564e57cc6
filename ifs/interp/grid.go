package interp

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sort"
	"sync"
)

// maxGrid bounds the points of a grid.
const maxGrid = 1 << 28

// Grid returns the values at so many evenly spaced points, from one end of the interval to
// the other, and a bound on their error.
//
// If the equations take the grid's points from each other, as they do for equal cells, each
// value costs one step in place of a whole address (Barnsley, Hegland and Massopust,
// "Numerics and fractals", 6.2).
func (f *Function) Grid(ctx context.Context, points int) (y []float64, bound float64, err error) {
	if points < 2 || points > maxGrid {
		return nil, 0, fmt.Errorf("a grid has from 2 to the limit of %d points, not %d", maxGrid, points)
	}
	if !(f.steepest < 1) {
		return nil, 0, fmt.Errorf("%w, so it has values at some points at most", errRough)
	}
	y = make([]float64, points)
	if g, ok := f.selfReferential(points - 1); ok {
		bound = g.solve(ctx, y)
		return y, bound, ctx.Err()
	}
	threads := runtime.GOMAXPROCS(0)
	bounds := make([]float64, threads)
	var workers sync.WaitGroup
	for thread := range threads {
		workers.Go(func() {
			for j := thread * points / threads; j < (thread+1)*points/threads && ctx.Err() == nil; j++ {
				var doubt float64
				y[j], doubt = f.quick(0, big.NewRat(int64(j), int64(points-1)), false)
				bounds[thread] = max(bounds[thread], doubt)
			}
		})
	}
	workers.Wait()
	for _, b := range bounds {
		bound = max(bound, b)
	}
	return y, bound, ctx.Err()
}

// A mesh is a grid on which cell n takes point j from point up[n]·j - back[n].
type mesh struct {
	*Function
	cells           []cell
	first, up, back []int
	unit            float64
}

func (f *Function) selfReferential(intervals int) (*mesh, bool) {
	if len(f.levels) > 1 || f.order > 0 || !f.every(isPolynomial) {
		return nil, false
	}
	g := &mesh{Function: f, cells: f.levels[0].cells, unit: 1 / float64(intervals)}
	for _, c := range g.cells {
		by := c.stretch()
		up, back := new(big.Rat).SetFrac(by.up, by.down), mul(new(big.Rat).SetFrac(by.back, by.down), whole(intervals))
		if !up.IsInt() || !back.IsInt() || up.Num().BitLen() > 30 {
			return nil, false
		}
		u, b := int(up.Num().Int64()), int(back.Num().Int64())
		g.first, g.up, g.back = append(g.first, (b+u-1)/u), append(g.up, u), append(g.back, b)
	}
	return g, true
}

// from returns the cell that holds point j, and the point that it takes it from.
func (g *mesh) from(j int) (n, source int) {
	if len(g.first) > 8 {
		n = sort.SearchInts(g.first, j+1) - 1
	} else {
		for _, first := range g.first[1:] {
			n += int(uint64(first-1-j) >> 63)
		}
	}
	return n, g.up[n]*j - g.back[n]
}

// solve follows each point back to one that has a value, or that starts a cycle and is
// evaluated alone, and then fills in the way.
func (g *mesh) solve(ctx context.Context, y []float64) (bound float64) {
	const longest = 1 << 16
	met := make([]uint64, len(y)/64+1)
	path := make([]uint32, 0, longest)
	for start := range y {
		if met[start/64]>>(start%64)&1 != 0 {
			continue
		}
		j, closed := start, false
		for path = path[:0]; met[j/64]>>(j%64)&1 == 0 && len(path) < longest; _, j = g.from(j) {
			met[j/64] |= 1 << (j % 64)
			path = append(path, uint32(j))
		}
		for _, k := range path {
			closed = closed || int(k) == j
		}
		value := y[j]
		if closed || len(path) == longest {
			if ctx.Err() != nil {
				return 0
			}
			var doubt float64
			value, doubt = g.quick(0, big.NewRat(int64(j), int64(len(y)-1)), false)
			bound = max(bound, doubt)
		}
		for i := len(path) - 1; i >= 0; i-- {
			n, source := g.from(int(path[i]))
			value = g.cells[n].scale*value + hornerFloat(g.cells[n].poly, float64(source)*g.unit)
			y[path[i]] = value
		}
	}
	for n := range g.cells {
		bound = math.Max(bound, g.cells[n].rounding(g.size[0].Size())/(1-g.steepest))
	}
	return bound
}
