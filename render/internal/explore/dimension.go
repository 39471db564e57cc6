package explore

import (
	"fmt"
	"math"

	"github.com/frondlab/frond/ifs"
)

// dimensionText gives the box dimension of a function's graph: the D for which
// Σ |d_n|·a_n^(D-1) = 1, or 1 if Σ |d_n| ≤ 1 or the points lie on a line. For another
// set it gives Falconer's upper bound from the singular values, which is exact for
// similitudes that do not overlap.
func dimensionText(system *ifs.System) string {
	normal, graph := system.Normal(), system.Knots() != nil
	if !normal.Sure {
		return "unknown"
	}
	most := float64(normal.Frame.At(0, 0).Sign()*normal.Frame.At(0, 0).Sign() + normal.Frame.At(1, 1).Sign()*normal.Frame.At(1, 1).Sign())
	sizes := make([][2]float64, system.Len())
	for n := range sizes {
		var v [4]float64
		for k := range v {
			v[k], _ = system.Map(n).At(k/2, k%2).Float64()
		}
		sum, difference := math.Hypot(v[0]+v[3], v[1]-v[2]), math.Hypot(v[0]-v[3], v[1]+v[2])
		if sizes[n] = [2]float64{(sum + difference) / 2, math.Abs(sum-difference) / 2}; graph {
			sizes[n] = [2]float64{math.Abs(v[3]), v[0]}
		}
	}
	low, high := map[bool]float64{true: 1}[graph], most
	for range 24 {
		middle, total := (low+high)/2, 0.0
		for _, size := range sizes {
			total += math.Pow(size[0], min(middle, 1)) * math.Pow(size[1], max(middle-1, 0))
		}
		if total > 1 {
			low = middle
		} else {
			high = middle
		}
	}
	return fmt.Sprintf(map[bool]string{true: "%.3f", false: "≤ %.3f"}[graph], high)
}
