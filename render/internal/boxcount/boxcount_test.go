package boxcount_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/frondlab/frond/render/internal/boxcount"
)

func sample(point func(random *rand.Rand) [3]float64) [][3]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	points := make([][3]float64, 1<<16)
	for i := range points {
		points[i] = point(random)
	}
	return points
}

func TestKnownDimensions(t *testing.T) {
	diagonal := func(r *rand.Rand) [3]float64 {
		x := r.Float64()
		return [3]float64{x, x, x}
	}
	// In the right-angled gasket, x and y have no binary digit 1 in the same place.
	gasket := func(r *rand.Rand) (p [3]float64) {
		for size := 0.5; size > 1e-4; size /= 2 {
			p[r.IntN(3)] += size
		}
		p[2] = 0
		return p
	}
	square := func(r *rand.Rand) [3]float64 { return [3]float64{r.Float64(), r.Float64()} }
	level := func(r *rand.Rand) [3]float64 { return [3]float64{r.Float64(), 0.5} }
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"a diagonal", boxcount.OfSet(sample(diagonal)), 1},
		{"the gasket", boxcount.OfSet(sample(gasket)), math.Log2(3)},
		{"a square", boxcount.OfSet(sample(square)), 2},
		{"a sloping graph", boxcount.OfGraph(sample(diagonal)), 1},
		{"a level graph", boxcount.OfGraph(sample(level)), 1},
		{"the graph of noise", boxcount.OfGraph(sample(square)), 2},
	} {
		if math.Abs(c.got-c.want) > 0.02 {
			t.Errorf("%s has dimension %.3f, want %.3f", c.name, c.got, c.want)
		}
	}
}

func TestAnEstimateRepeatsToItsLastDigit(t *testing.T) {
	points := sample(func(r *rand.Rand) [3]float64 { return [3]float64{r.Float64(), r.Float64() / 3} })
	first := boxcount.OfGraph(points)
	for range 8 {
		if again := boxcount.OfGraph(points); again != first {
			t.Fatalf("got %v, and then %v", first, again)
		}
	}
}
