package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// extraScenes are the workloads' scenes that are not in the gallery, by their file names.
var extraScenes = map[string]func() string{
	// Four half-size squares fill the unit square, so every pixel is written.
	"square.toml": fixed(`kind = "affine"
maps = [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5], [0.5, 0, 0, 0.5, 0.5, 0.5]]
weights = [2, 3, 3, 2]
view.window = [0, 1, 0, 1]`),

	// Heighway's dragon has an area, and its measure is uniform on it.
	"dragon.toml": fixed(`kind = "affine"
maps = [[0.5, -0.5, 0.5, 0.5, 0, 0], [-0.5, -0.5, 0.5, -0.5, 1, 0]]`),

	// One map barely contracts, so addresses are long.
	"spiral.toml": fixed(`kind = "affine"
maps = [[0.84, -0.35, 0.35, 0.84, 0, 0], [0.24, 0.05, -0.05, 0.24, 1, 0], [-0.16, 0.1, -0.1, -0.16, -0.7, 0.4]]
weights = [0.86, 0.09, 0.05]`),

	// The maps shear, reflect and overlap, and the weights do not follow their areas.
	"overlap.toml": fixed(`kind = "affine"
maps = [
  [0.55, 0.2, -0.1, 0.45, -0.4, -0.3], [0.4, -0.3, 0.25, 0.5, 0.45, -0.25], [-0.5, 0.1, 0.15, 0.4, 0, 0.5],
  [0.2, 0.45, -0.5, 0.1, 0.15, 0.1], [0.3, 0, 0.2, -0.25, -0.5, 0.45],
]
weights = [3, 2, 3, 1, 1]`),

	// The inverse maps have poles, which the continuations reach.
	"projective.toml": fixed(`kind = "analytic"
maps = [
  ["x/(2 + y)", "y/(2 + y)"],
  ["(1 + x)/(2.4 + y) + 0.3", "y/(2.4 + y)"],
  ["x/(2.6 + x)", "(1 + y)/(2.6 + x) + 0.3"],
]`),

	// The graph has a box dimension of 1.85.
	"weierstrass-rough.toml": fixed(`kind = "analytic"
maps = [["x/2", "9/10*y + sin(pi*x)"], ["(x + 1)/2", "9/10*y - sin(pi*x)"]]`),

	"monthly.csv": monthlyTable,
}

func fixed(text string) func() string {
	return func() string { return text }
}

// monthlyTable is like a record of measurements: a trend, a yearly cycle and some noise.
func monthlyTable() string {
	const months = 800
	random := rand.New(rand.NewPCG(1, 1))
	text := []byte("year,level\n")
	for month := range months {
		years := float64(month) / 12
		level := 315 + 0.8*years + 0.013*years*years + 3*math.Sin(2*math.Pi*years) + 0.3*random.NormFloat64()
		text = fmt.Appendf(text, "%.4f,%.2f\n", 1958+years, level)
	}
	return string(text)
}
