package interp

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"sort"
	"sync"

	"github.com/frondlab/frond/ifs/internal/rat"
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
	if !f.contracts() {
		return nil, 0, fmt.Errorf("%w, so it has values at some points at most", errOutweighs)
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
			from, to := thread*points/threads, (thread+1)*points/threads
			for j := from; j < to && ctx.Err() == nil; j++ {
				var errorBound float64
				y[j], errorBound = f.floatValue(0, big.NewRat(int64(j), int64(points-1)), false)
				bounds[thread] = max(bounds[thread], errorBound)
			}
		})
	}
	workers.Wait()
	return y, slices.Max(bounds), ctx.Err()
}

// A closedGrid is a self-referential grid: each of its points takes its value from another.
type closedGrid struct {
	*Function
	cells []cell
	// Cell n begins at point first[n], and takes point j from point up[n]·j - back[n].
	first, up, back []int
	unit            float64 // the step in position from one point to the next
}

// selfReferential returns the grid of so many equal intervals, if it is closed.
func (f *Function) selfReferential(intervals int) (*closedGrid, bool) {
	if len(f.levels) > 1 || f.order > 0 || !f.every(isPolynomial) {
		return nil, false
	}
	g := &closedGrid{Function: f, cells: f.levels[0].cells, unit: 1 / float64(intervals)}
	for _, c := range g.cells {
		by := c.pullback()
		exactUp := new(big.Rat).SetFrac(by.up, by.down)
		exactBack := rat.Mul(new(big.Rat).SetFrac(by.back, by.down), rat.Int(intervals))
		if !exactUp.IsInt() || !exactBack.IsInt() || exactUp.Num().BitLen() > 30 {
			return nil, false
		}
		up := int(exactUp.Num().Int64())
		back := int(exactBack.Num().Int64())
		g.first = append(g.first, (back+up-1)/up)
		g.up = append(g.up, up)
		g.back = append(g.back, back)
	}
	return g, true
}

// source returns the cell that holds point j, and the point that it takes it from.
func (g *closedGrid) source(j int) (n, source int) {
	if len(g.first) > 8 {
		n = sort.SearchInts(g.first, j+1) - 1
	} else {
		// This counts the cells that begin at or before j. It takes a sign bit in place of a
		// branch, which would be mispredicted half the time.
		for _, first := range g.first[1:] {
			n += int(uint64(first-1-j) >> 63)
		}
	}
	return n, g.up[n]*j - g.back[n]
}

// solve fills in y. From each point it follows the sources until it meets a point that has a
// value, and then works back along that path. If the path closes on itself or grows too long,
// its last source is evaluated alone.
func (g *closedGrid) solve(ctx context.Context, y []float64) (bound float64) {
	const longest = 1 << 16
	visited := make(bitSet, len(y)/64+1)
	path := make([]uint32, 0, longest)
	for start := range y {
		if visited.has(start) {
			continue
		}
		path = path[:0]
		j := start
		for !visited.has(j) && len(path) < longest {
			visited.add(j)
			path = append(path, uint32(j))
			_, j = g.source(j)
		}
		value := y[j]
		if len(path) == longest || slices.Contains(path, uint32(j)) {
			if ctx.Err() != nil {
				return 0
			}
			var errorBound float64
			value, errorBound = g.floatValue(0, big.NewRat(int64(j), int64(len(y)-1)), false)
			bound = max(bound, errorBound)
		}
		for i := len(path) - 1; i >= 0; i-- {
			n, source := g.source(int(path[i]))
			value = g.cells[n].scale*value + hornerFloat(g.cells[n].poly, float64(source)*g.unit)
			y[path[i]] = value
		}
	}
	// The rounding of each step shrinks at the later ones, so they sum to a geometric series.
	for n := range g.cells {
		bound = math.Max(bound, g.cells[n].rounding(g.ranges[0].Size())/(1-g.maxYSlope))
	}
	return bound
}

type bitSet []uint64

func (s bitSet) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

func (s bitSet) add(i int) { s[i/64] |= 1 << (i % 64) }
