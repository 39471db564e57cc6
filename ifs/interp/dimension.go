package interp

import (
	"math"
	"slices"
)

// Dimension is the box dimension of the graph: the D at which the matrix of the sums
// Σ |d_n|·a_n^(D-1) between levels has spectral radius 1, or 1 if that is more. It is only an
// upper bound, and sharp is false, unless the equations are linear and, where they are not
// affine, known not to be those of a smooth function.
func (f *Function) Dimension() (dimension float64, sharp bool) {
	if f.closedForm != nil || f.lineSlope() != nil || f.logSpectralRadius(1) <= 1e-12 {
		return 1, true
	}
	low, high := 1.0, 2.0
	for range 44 {
		if mid := (low + high) / 2; f.logSpectralRadius(mid) > 0 {
			low = mid
		} else {
			high = mid
		}
	}
	return high, f.every(func(c *cell) bool { return isPolynomial(c) && len(c.poly) <= 2 })
}

// logSpectralRadius is that of the matrix in Dimension, for a trial dimension.
func (f *Function) logSpectralRadius(dimension float64) float64 {
	matrix := make([]map[int]float64, len(f.levels))
	for i := range f.levels {
		matrix[i] = f.levels[i].dimensionSums(dimension)
	}
	if f.isChains(matrix) {
		return f.logRadiusOfChains(matrix)
	}
	rounds := min(2000, 65+(1<<22)/len(matrix)/len(f.levels[0].cells))
	return logRadiusByPowers(matrix, rounds)
}

// dimensionSums returns a level's row of the matrix: Σ |d_n|·a_n^(D-1) for each source.
func (l *level) dimensionSums(dimension float64) map[int]float64 {
	sums := map[int]float64{}
	// Neighbouring cells mostly have the same source, and often the same width. In a long table
	// it pays to look up the one and raise the other only when they change.
	source, sum := l.cells[0].Source, 0.0
	width, power := math.NaN(), 0.0
	for n := range l.cells {
		c := &l.cells[n]
		if c.Source != source {
			sums[source] = sum
			source = c.Source
			sum = sums[source]
		}
		if c.xSlope != width {
			width = c.xSlope
			power = math.Pow(width, dimension-1)
		}
		sum += c.ySlope * power
	}
	sums[source] = sum
	return sums
}

// isChains reports whether each level has one source, as in a super function. The first level
// may have several if no level leads back to it, as in a local function made of blocks.
func (f *Function) isChains(matrix []map[int]float64) bool {
	for _, row := range matrix[1:] {
		if len(row) != 1 {
			return false
		}
	}
	return len(matrix[0]) == 1 || f.every(func(c *cell) bool { return c.Source != 0 })
}

// logRadiusOfChains follows each chain of levels into its cycle, and takes the greatest mean
// logarithm round a cycle.
func (f *Function) logRadiusOfChains(matrix []map[int]float64) float64 {
	type progress struct {
		steps int
		total float64 // of the logarithms
	}
	most := math.Inf(-1)
	visited := map[int]bool{}
	for start := range matrix[0] {
		arrival := map[int]progress{}
		var now progress
		i := start
		for !visited[i] {
			visited[i] = true
			arrival[i] = now
			source := f.levels[i].cells[0].Source
			now.steps++
			now.total += math.Log(max(matrix[i][source], 1e-300))
			i = source
		}
		// A chain that runs into an earlier one has no cycle of its own.
		if first, closed := arrival[i]; closed {
			most = max(most, (now.total-first.total)/float64(now.steps-first.steps))
		}
	}
	return most
}

// logRadiusByPowers is the power method. It works on the matrix plus the identity, which has
// the same eigenvectors and cannot oscillate.
func logRadiusByPowers(matrix []map[int]float64, rounds int) float64 {
	v := slices.Repeat([]float64{1}, len(matrix))
	next := make([]float64, len(matrix))
	radius := 1.0
	for range rounds {
		top := 0.0
		for i, row := range matrix {
			next[i] = v[i] / radius
			for j, entry := range row {
				next[i] += entry * v[j] / radius
			}
			top = max(top, next[i])
		}
		v, next = next, v
		radius = top
	}
	return math.Log(max(radius-1, 1e-300))
}
