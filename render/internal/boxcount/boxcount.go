// Package boxcount estimates a box dimension from points in the unit cube. It fits a line to the
// logarithms of the numbers of boxes that they meet, on grids of several sizes.
package boxcount

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The grids have from so many boxes along a side to so many.
const coarsest, finest = 16, 1024

// leastPerBox is the mean number of points in a box below which a grid is too fine to count on.
const leastPerBox = 16

// OfSet estimates the dimension of the set that some points are from.
func OfSet(points [][3]float64) float64 {
	var counts []float64
	for side := float64(coarsest); side <= finest; side *= 2 {
		boxes := map[[3]int16]struct{}{}
		for _, p := range points {
			boxes[[3]int16{int16(p[0] * side), int16(p[1] * side), int16(p[2] * side)}] = struct{}{}
		}
		if len(boxes)*leastPerBox > len(points) && len(counts) >= 2 {
			break
		}
		counts = append(counts, float64(len(boxes)))
	}
	return slope(counts)
}

// OfGraph is OfSet for the graph of y over x. It takes the height of each column in place of the
// boxes there, which needs far fewer points.
func OfGraph(points [][3]float64) float64 {
	const leastHeight = 0.01 // in boxes, so that a level line has dimension 1
	var counts []float64
	for side := float64(coarsest); side <= finest; side *= 2 {
		columns := map[int][2]float64{} // the least and greatest y
		for _, p := range points {
			column, y := int(p[0]*side), p[1]
			span, seen := columns[column]
			switch {
			case !seen:
				columns[column] = [2]float64{y, y}
			case y < span[0] || y > span[1]:
				columns[column] = [2]float64{min(span[0], y), max(span[1], y)}
			}
		}
		total := 0.0
		// In order, so that the sum is rounded the same way every time.
		for _, column := range slices.Sorted(maps.Keys(columns)) {
			span := columns[column]
			total += max((span[1]-span[0])*side, leastHeight)
		}
		counts = append(counts, total)
	}
	return slope(counts)
}

// slope is the power of a grid's side by which its count grows, where each side is twice the last.
func slope(counts []float64) float64 {
	levels := make([]float64, len(counts))
	logs := make([]float64, len(counts))
	for i, count := range counts {
		levels[i] = float64(i)
		logs[i] = math.Log2(count)
	}
	_, power := stat.LinearRegression(levels, logs, nil, false)
	return power
}
