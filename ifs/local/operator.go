package local

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/frondlab/frond/ifs/internal/rat"
)

const (
	// maxGrid bounds a self-referential grid.
	maxGrid = 1 << 18
	// maxSweeps bounds the iterations of an operator.
	maxSweeps = 1 << 16
)

// Grid returns the least self-referential grid that holds some points: with each x it has the
// u⁻¹(x) that f(x) is computed from (the paper's section 6.2). The cells are half open, so the
// points must be short of the interval's right end.
func (s *System) Grid(points []*big.Rat) ([]*big.Rat, error) {
	var grid []*big.Rat
	seen := map[string]bool{}
	for _, x := range points {
		if err := s.inside(x); err != nil {
			return nil, err
		}
		for at := x; !seen[at.String()]; at = s.maps[s.cellAt(at)].preimage(at) {
			seen[at.String()] = true
			grid = append(grid, rat.Clone(at))
			if len(grid) > maxGrid || at.Denom().BitLen() > 1024 {
				return nil, fmt.Errorf("the points that x = %.10g comes from do not repeat within the limit of %d; "+
					"choose a simpler fraction",
					rat.Float(x), maxGrid)
			}
		}
	}
	slices.SortFunc(grid, (*big.Rat).Cmp)
	return grid, nil
}

func (s *System) inside(x *big.Rat) error {
	if all := s.interval(); x.Cmp(all[0]) < 0 || x.Cmp(all[1]) >= 0 {
		return fmt.Errorf("x = %.10g is outside [%.10g, %.10g), where the operator acts",
			rat.Float(x), rat.Float(all[0]), rat.Float(all[1]))
	}
	return nil
}

// An Operator is the discrete Read-Bajraktarević operator on a grid (the paper's section 4.1).
// It is immutable.
type Operator struct {
	sources       []int
	lambda, scale []float64
	// blocks are sets of points that need nothing from each other.
	blocks [][]int
}

// Operator checks that a rising grid is admissible: it must hold u⁻¹ of each of its points.
func (s *System) Operator(grid []*big.Rat) (*Operator, error) {
	o := &Operator{}
	linked := newUnionFind(len(s.maps)) // cells that take values from each other
	cells := make([]int, len(grid))
	for j, x := range grid {
		if err := s.inside(x); err != nil {
			return nil, err
		}
		cells[j] = s.cellAt(x)
		source := s.maps[cells[j]].preimage(x)
		index, found := slices.BinarySearchFunc(grid, source, (*big.Rat).Cmp)
		if !found {
			return nil, fmt.Errorf("the grid is not admissible: x = %.10g comes from %.10g, which it lacks; "+
				"it must rise, and Grid completes it", rat.Float(x), rat.Float(source))
		}
		v := []float64{rat.Float(source), 0} // x goes in, and λ and S come out
		s.programs[cells[j]].At(v, v)
		o.sources = append(o.sources, index)
		o.lambda = append(o.lambda, v[0])
		o.scale = append(o.scale, v[1])
		linked.join(cells[j], s.cellAt(source))
	}
	blockOf := map[int]int{}
	for j, cell := range cells {
		leader := linked.find(cell)
		block, known := blockOf[leader]
		if !known {
			block = len(o.blocks)
			blockOf[leader] = block
			o.blocks = append(o.blocks, nil)
		}
		o.blocks[block] = append(o.blocks[block], j)
	}
	return o, nil
}

// A unionFind keeps disjoint sets of indices. Each index points towards its set's leader.
type unionFind []int

func newUnionFind(count int) unionFind {
	u := make(unionFind, count)
	for n := range u {
		u[n] = n
	}
	return u
}

func (u unionFind) find(n int) int {
	for u[n] != n {
		u[n] = u[u[n]]
		n = u[n]
	}
	return n
}

func (u unionFind) join(m, n int) { u[u.find(m)] = u.find(n) }

// Blocks counts the parts of the grid that are independent.
func (o *Operator) Blocks() int { return len(o.blocks) }

// Apply returns Φf, for a value at each point of the grid.
func (o *Operator) Apply(f []float64) []float64 {
	next := make([]float64, len(o.sources))
	for j, from := range o.sources {
		next[j] = o.lambda[j] + o.scale[j]*f[from]
	}
	return next
}

// Solve iterates each block to its fixed point, on every core.
func (o *Operator) Solve(ctx context.Context) ([]float64, error) {
	f := make([]float64, len(o.sources))
	var taken atomic.Int64
	nextBlock := func() int { return int(taken.Add(1)) - 1 }
	var unsettled atomic.Bool
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for b := nextBlock(); b < len(o.blocks); b = nextBlock() {
				if !o.settle(ctx, o.blocks[b], f) {
					unsettled.Store(true)
				}
			}
		})
	}
	workers.Wait()
	if unsettled.Load() && ctx.Err() == nil {
		return nil, fmt.Errorf("the operator has not settled after %d sweeps; keep each |S| well below 1", maxSweeps)
	}
	return f, ctx.Err()
}

// settle sweeps over a block until its values stop moving, and reports whether they did.
func (o *Operator) settle(ctx context.Context, block []int, f []float64) bool {
	for sweep := 0; sweep < maxSweeps && ctx.Err() == nil; sweep++ {
		moved, size := 0.0, 0.0
		for _, j := range block {
			v := o.lambda[j] + o.scale[j]*f[o.sources[j]]
			moved = max(moved, math.Abs(v-f[j]))
			size = max(size, math.Abs(v))
			f[j] = v
		}
		if !(moved > 0x1p-52*size) {
			return size < math.MaxFloat64
		}
	}
	return false
}
