package ifs

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// orbitLength is the number of steps of the chaos game that an estimate is made from.
const orbitLength = 1 << 14

// chooser returns a function that picks a map by its weight, in the same sequence on every run.
func chooser(weights []float64) func() int {
	choice := distuv.NewCategorical(weights, rand.NewPCG(1, 1))
	return func() int { return int(choice.Rand()) }
}

// checkAverageContraction estimates the top Lyapunov exponent along one random
// word. The chaos game settles down if and only if it is negative.
func checkAverageContraction(maps []floatMap, weights []float64) error {
	const batches = 32
	choose := chooser(weights)
	// Irrational coordinates keep the vector off any direction that the maps favour.
	v := make(Point, maps[0].dim)
	for i := range v {
		v[i] = math.Sqrt(float64(i) + 0.3)
	}
	growth := make([]float64, batches)
	for step := range orbitLength {
		v = maps[choose()].applyLinear(v)
		length := floats.Norm(v, 2)
		if length == 0 {
			return nil
		}
		floats.Scale(1/length, v)
		growth[step*batches/orbitLength] += math.Log(length) * batches / orbitLength
	}
	// The first batch is left out, since the vector has yet to find the direction of fastest growth.
	mean, spread := stat.MeanStdDev(growth[1:], nil)
	if mean+4*spread/math.Sqrt(batches) < math.Log(maxRatio) {
		return nil
	}
	if math.Abs(mean) < 1e-3 {
		return errors.New("the system flies apart, or contracts too slowly to tell: keep each map's factors at least 1e-8 below 1 in size")
	}
	worst := 0
	for n, m := range maps {
		if m.norm() > maps[worst].norm() {
			worst = n
		}
	}
	return fmt.Errorf("the system flies apart: its maps do not contract, even on average; map %d stretches by %.4g",
		worst+1, maps[worst].norm())
}

// typicalBox holds all of a long orbit but its rarest excursions.
func typicalBox(maps []floatMap, weights []float64) Box {
	dim := maps[0].dim
	choose := chooser(weights)
	seen := make([][]float64, dim)
	p := make(Point, dim)
	for range orbitLength / 4 { // to reach the attractor
		p = maps[choose()].apply(p)
	}
	for range orbitLength {
		p = maps[choose()].apply(p)
		for i, v := range p {
			seen[i] = append(seen[i], v)
		}
	}
	var box Box
	for _, values := range seen {
		slices.Sort(values)
		box.Min = append(box.Min, values[orbitLength/512])
		box.Max = append(box.Max, values[orbitLength-1-orbitLength/512])
	}
	return box
}
