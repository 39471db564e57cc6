package parts

import (
	"cmp"
	"slices"
)

// Divide returns the units of one shard, counted from 1, in order. Each unit, costliest
// first, goes to the shard that has least so far.
func Divide(costs []uint64, shard, shards int) []int {
	order := make([]int, len(costs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	loads := make([]uint64, min(shards, len(costs)))
	own := []int{} // not nil, which JSON would write as null
	for _, unit := range order {
		least := slices.Index(loads, slices.Min(loads))
		// The 1 spreads units that cost nothing.
		loads[least] += costs[unit] + 1
		if least == shard-1 {
			own = append(own, unit)
		}
	}
	slices.Sort(own)
	return own
}
