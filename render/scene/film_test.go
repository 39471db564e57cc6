package scene_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/scene"
)

func frames(t *testing.T, s *scene.Scene, err error) (all []*scene.Scene) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	// A film survives being written.
	if s, err = scene.Parse("again", s.TOML()); err != nil {
		t.Fatal(err)
	}
	film, err := s.Film()
	for i := 0; err == nil && i < film.Frames; i++ {
		s, err = film.Frame(i)
		all = append(all, s)
	}
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestEachKeyMovesThroughItsOwnKeyframes(t *testing.T) {
	s, err := scene.Parse("s", []byte(tent+`[view]
frames = 5
[[keyframes]]
time = 1
scale = [0.5, -0.3]
[[keyframes]]
time = 2
points = [[0, 0], [1, 3], [2, 0]]
depth = 3`))
	for i, frame := range frames(t, s, err) {
		system, view, err := frame.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		got := system.Map(0).At(1, 1).RatString() + " " + system.Map(1).At(1, 1).RatString() + " " + system.Knots()[1][1].RatString()
		if want := []string{"3/10 3/10 1", "2/5 0 3/2", "1/2 -3/10 2", "1/2 -3/10 5/2", "1/2 -3/10 3"}[i]; got != want || view.Depth != []int{0, 1, 2, 2, 3}[i] {
			t.Errorf("frame %d has %s at depth %d, want %s", i, got, view.Depth, want)
		}
	}
}

func TestAZoomHasAnEvenRateAndKeepsItsCentreInView(t *testing.T) {
	s, err := scene.Parse("s", []byte(tent+"[view]\nwindow = [0, 1, 0, 2]\nframes = 5\n[[keyframes]]\ntime = 1\nzoom = \"1e400\"\ncenter = [\"1/3\", \"sqrt(2)\"]"))
	for i, frame := range frames(t, s, err) {
		_, view, err := frame.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		w, two := view.Window, big.NewRat(2, 1)
		want, _ := new(big.Rat).SetString("1e-" + []string{"0", "100", "200", "300", "400"}[i])
		ratio, _ := want.Quo(new(big.Rat).Sub(w.X1, w.X0), want).Float64()
		if math.Abs(ratio-1) > 1e-6 || w.X0.Cmp(big.NewRat(1, 3)) > 0 || w.X1.Cmp(big.NewRat(1, 3)) < 0 ||
			new(big.Rat).Mul(w.Y0, w.Y0).Cmp(two) > 0 || new(big.Rat).Mul(w.Y1, w.Y1).Cmp(two) < 0 {
			t.Errorf("frame %d is %v times as wide as it should be, or has lost the centre", i, ratio)
		}
	}
}

func TestVersion1KeyframesStillOpen(t *testing.T) {
	s, err := scene.Load("testdata/version-1.toml")
	all := frames(t, s, err)
	if system, view, err := all[4].Resolve(); err != nil || system.Map(0).At(1, 1).RatString() != "1/2" || view.Window.X1.RatString() != "1" {
		t.Errorf("%v\n%s", err, all[4].TOML())
	}
}

func TestFaultsInAFilm(t *testing.T) {
	for text, want := range map[string]string{
		"": "nothing moves",
		"[[keyframes]]\ntime = 2\n[[keyframes]]\ntime = 1":   "s:11: time: times must rise",
		"[[keyframes]]\ntime = 1\npoints = [[0, 0], [1, 1]]": "s:10: points: expected 3 entries",
		"[[keyframes]]\ntime = 1e9":                          "the limit is 1000000",
		"[view]\nframes = 2e6\n[[keyframes]]\ntime = 1":      "the limit of 1000000",
	} {
		s, err := scene.Parse("s", []byte(tent+text))
		if err == nil {
			_, err = s.Film()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
