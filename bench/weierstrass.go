package bench

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// roughWeierstrass is the function of weierstrass-rough.toml, and of all its continuations:
// the sum of 0.9^k·sin(2^(k+1)·πx). At a float64 the series ends, since x runs out of digits.
func roughWeierstrass(x float64) float64 {
	sum, factor := 0.0, 1.0
	for x = math.Mod(x, 1); x != 0; x = math.Mod(2*x, 1) {
		sum += factor * math.Sin(2*math.Pi*x)
		factor *= 0.9
	}
	return sum
}

// checkRoughWeierstrass stands in for the reference, which is too slow for so rough a graph. Random
// points of the graph must have ink within a pixel. It does not look for ink that is out of place.
func checkRoughWeierstrass(picture *render.Picture, view scene.View) error {
	const samples, leastPercent = 20000, 99
	x0, _ := view.Window.X0.Float64()
	x1, _ := view.Window.X1.Float64()
	y0, _ := view.Window.Y0.Float64()
	y1, _ := view.Window.Y1.Float64()
	// The continuations of depth k span 2^k − 1 to each side of [0, 1].
	reach := math.Exp2(float64(view.Depth)) - 1
	from, to := max(x0, -reach), min(x1, 1+reach)
	size, random := picture.Plot().Size(), rand.New(rand.NewPCG(1, 1))
	shown, inked := 0, 0
	for range samples {
		x := from + (to-from)*random.Float64()
		y := roughWeierstrass(x)
		if y < y0 || y > y1 {
			continue
		}
		shown++
		if inkNear(picture, int((x-x0)/(x1-x0)*float64(size.X)), int((y1-y)/(y1-y0)*float64(size.Y))) {
			inked++
		}
	}
	if shown == 0 || 100*inked < leastPercent*shown {
		return fmt.Errorf("only %d of %d points of the graph have ink", inked, shown)
	}
	return nil
}

func inkNear(picture *render.Picture, column, row int) bool {
	for i := range 9 {
		if picture.Value(column+i%3-1, row+i/3-1) > 0 {
			return true
		}
	}
	return false
}
