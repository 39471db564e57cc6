package frame

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

func TestTheSamplerPlacesXAmongTheExactKnots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, direction := range []int64{1, -1} {
		var points [][2]*big.Rat
		for n := range int64(200) {
			x := 1e12 + direction*(100*n+random.Int64N(100))
			points = append(points, [2]*big.Rat{big.NewRat(x, 7), big.NewRat(random.Int64N(1000), 3)})
		}
		maps, _ := interp.Maps(points, big.NewRat(3, 10))
		system, err := ifs.NewSystem(maps, ifs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		normal, rows := system.RoundedNormal()
		s := newSampler(system, normal.Frame, rows, scene.View{Depth: 1})
		for n := range maps {
			exact := new(big.Rat).Sub(points[n][0], normal.Frame.At(0, 2))
			knot, _ := exact.Quo(exact, normal.Frame.At(0, 0)).Float64()
			for _, x := range []float64{knot, math.Nextafter(knot, -2), knot + 1e-13, knot - 1e-13, 2*random.Float64() - 1} {
				if got := s.belowKnot(x, n); got != (x < knot) {
					t.Fatalf("belowKnot(%v, %d) is %v, but the knot is %v", x, n, got, knot)
				}
			}
		}
	}
}
