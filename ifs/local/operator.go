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
		for at := x; !seen[at.String()]; at = s.maps[s.cellAt(at)].back(at) {
			if seen[at.String()], grid = true, append(grid, new(big.Rat).Set(at)); len(grid) > maxGrid || at.Denom().BitLen() > 1024 {
				return nil, fmt.Errorf("the points that x = %.10g comes from do not repeat within the limit of %d; choose a simpler fraction", toFloat(x), maxGrid)
			}
		}
	}
	slices.SortFunc(grid, (*big.Rat).Cmp)
	return grid, nil
}

func (s *System) inside(x *big.Rat) error {
	if all := s.interval(); x.Cmp(all[0]) < 0 || x.Cmp(all[1]) >= 0 {
		return fmt.Errorf("x = %.10g is outside [%.10g, %.10g), where the operator acts", toFloat(x), toFloat(all[0]), toFloat(all[1]))
	}
	return nil
}

// An Operator is the discrete Read-Bajraktarević operator on a grid (the paper's section 4.1).
// It is immutable.
type Operator struct {
	from          []int
	lambda, scale []float64
	// blocks are sets of points that need nothing from each other.
	blocks [][]int
}

// Operator checks that a rising grid is admissible: it must hold u⁻¹ of each of its points.
func (s *System) Operator(grid []*big.Rat) (*Operator, error) {
	o, leader := &Operator{}, make([]int, len(s.maps))
	for n := range leader {
		leader[n] = n
	}
	find := func(n int) int {
		for ; leader[n] != n; n = leader[n] {
			leader[n] = leader[leader[n]]
		}
		return n
	}
	cells := make([]int, len(grid))
	for j, x := range grid {
		if err := s.inside(x); err != nil {
			return nil, err
		}
		cells[j] = s.cellAt(x)
		source := s.maps[cells[j]].back(x)
		from, ok := slices.BinarySearchFunc(grid, source, (*big.Rat).Cmp)
		if !ok {
			return nil, fmt.Errorf("the grid is not admissible: x = %.10g comes from %.10g, which it lacks; it must rise, and Grid completes it", toFloat(x), toFloat(source))
		}
		v := []float64{toFloat(source), 0}
		s.programs[cells[j]].At(v, v)
		o.from, o.lambda, o.scale = append(o.from, from), append(o.lambda, v[0]), append(o.scale, v[1])
		leader[find(cells[j])] = find(s.cellAt(source))
	}
	numbers := map[int]int{}
	for j, n := range cells {
		if _, ok := numbers[find(n)]; !ok {
			numbers[find(n)], o.blocks = len(o.blocks), append(o.blocks, nil)
		}
		o.blocks[numbers[find(n)]] = append(o.blocks[numbers[find(n)]], j)
	}
	return o, nil
}

// Blocks counts the parts of the grid that are independent.
func (o *Operator) Blocks() int { return len(o.blocks) }

// Apply returns Φf, for a value at each point of the grid.
func (o *Operator) Apply(f []float64) []float64 {
	next := make([]float64, len(o.from))
	for j, from := range o.from {
		next[j] = o.lambda[j] + o.scale[j]*f[from]
	}
	return next
}

// Solve iterates each block to its fixed point, on every core.
func (o *Operator) Solve(ctx context.Context) ([]float64, error) {
	f := make([]float64, len(o.from))
	var taken atomic.Int64
	var unsettled atomic.Bool
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for b := int(taken.Add(1)) - 1; b < len(o.blocks); b = int(taken.Add(1)) - 1 {
				if !o.settle(ctx, o.blocks[b], f) {
					unsettled.Store(true)
				}
			}
		})
	}
	if workers.Wait(); unsettled.Load() && ctx.Err() == nil {
		return nil, fmt.Errorf("the operator has not settled after %d sweeps; keep each |S| well below 1", maxSweeps)
	}
	return f, ctx.Err()
}

func (o *Operator) settle(ctx context.Context, block []int, f []float64) bool {
	for sweep := 0; sweep < maxSweeps && ctx.Err() == nil; sweep++ {
		moved, size := 0.0, 0.0
		for _, j := range block {
			v := o.lambda[j] + o.scale[j]*f[o.from[j]]
			moved, size, f[j] = max(moved, math.Abs(v-f[j])), max(size, math.Abs(v)), v
		}
		if !(moved > 0x1p-52*size) {
			return size < math.MaxFloat64
		}
	}
	return false
}
