package bench

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// In square.toml, each binary digit of a pixel's place gives its mass a factor: 0.2 if the
// digits of x and y agree, and 0.3 if they do not.
func massOfSquare(side int) []float64 {
	mass := make([]float64, side*side)
	for i := range mass {
		x, y := i%side, side-1-i/side
		mass[i] = 1
		for digit := 1; digit < side; digit *= 2 {
			if x&digit == y&digit {
				mass[i] *= 0.2
			} else {
				mass[i] *= 0.3
			}
		}
	}
	return mass
}

// playRandomly has the noise of the plain chaos game: a pixel's count is Poisson's.
func playRandomly(truth []float64, points float64, seed uint64) []float64 {
	source := rand.NewPCG(seed, seed)
	mass := make([]float64, len(truth))
	for i, share := range truth {
		mass[i] = distuv.Poisson{Lambda: share * points, Src: source}.Rand() / points
	}
	return mass
}

func TestTheYardstickFindsTrueErrors(t *testing.T) {
	const side, points = 128, 1 << 22
	truth := massOfSquare(side)
	first := playRandomly(truth, points, 1)
	stick := newYardstick(first, playRandomly(truth, points, 2))
	if want := distance(first, truth); math.Abs(stick.noise/want-1) > 0.03 {
		t.Errorf("the noise is %v, not %v", stick.noise, want)
	}

	s := session{folder: t.TempDir()}
	defer s.renderer.Close()
	picture, err := s.draw(t.Context(), workload{scene: "square.toml", flags: density("size=128x128", "points=2^18", "seed=3")}, "cpu")
	if err != nil {
		t.Fatal(err)
	}
	drawn, biased := make([]float64, len(truth)), make([]float64, len(truth))
	for i := range truth {
		drawn[i] = picture.Value(i%side, i/side)
		biased[i] = truth[i] * (1 + 0.2*float64(i%2*2-1))
	}
	for name, mass := range map[string][]float64{
		"as many points":    playRandomly(truth, points, 3),
		"fewer points":      playRandomly(truth, points/8, 3),
		"a drawn picture":   drawn,
		"bias and no noise": biased,
	} {
		if got, want := stick.errorOf(mass), distance(mass, truth); math.Abs(got/want-1) > 0.1 {
			t.Errorf("%s: the error is %v, not %v", name, got, want)
		}
	}
}

func TestTheSearchFindsTheFewestPoints(t *testing.T) {
	const budget = 1 << 32
	errorAt := func(points float64) (float64, error) { return math.Pow(points, -0.75), nil }
	for _, needed := range []float64{5e6, 1e8, 1.5 * budget} {
		goal := math.Pow(needed, -0.75)
		points, reached, err := fewestPoints(budget, goal, errorAt)
		if err != nil || points < needed || points > 1.1*needed || reached > goal {
			t.Errorf("%v points are needed, but got %v with the error %v: %v", needed, points, reached, err)
		}
	}
	if _, _, err := fewestPoints(budget, 1e-30, errorAt); err == nil {
		t.Error("a goal out of reach was reached")
	}
}
