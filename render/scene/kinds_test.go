package scene_test

import (
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

func build(t *testing.T, name string, flags ...[2]string) (*scene.Scene, *scene.Subject, scene.View) {
	t.Helper()
	s, err := scene.Open(name, flags)
	if err != nil {
		t.Fatal(err)
	}
	subject, view, err := s.Build(0)
	if err != nil {
		t.Fatal(err)
	}
	return s, subject, view
}

func layers(subject *scene.Subject) []model.Layer { return (*model.Handle)(subject).Layers() }

// portrait writes down a scene's view, and the numbers of each of its layers.
func portrait(t *testing.T, s *scene.Scene) string {
	t.Helper()
	subject, view, err := s.Build(0)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	fmt.Fprintln(&out, view.Window, view.Address)
	view.Window, view.Address, view.Backend = nil, nil, ""
	fmt.Fprintln(&out, view)
	for _, l := range layers(subject) {
		fmt.Fprintln(&out, l.Kind, l.Depth, l.Address, l.Shown, l.Points, l.Gradient, l.Rows)
		if len(layers(subject)) > 1 {
			fmt.Fprintln(&out, l.Name)
		}
		for _, m := range l.Maps {
			for k := range m.Dim() * (m.Dim() + 1) {
				fmt.Fprintln(&out, m.At(k%m.Dim(), k/m.Dim()))
			}
		}
		if f, err := l.Function(); err == nil {
			for _, level := range f.Levels() {
				for _, c := range level.Cells {
					fmt.Fprintln(&out, c.From, c.To, c.Source, c.Scale, c.Poly, c.Formula)
				}
			}
		}
	}
	return out.String()
}

func valuesAt(t *testing.T, subject *scene.Subject, x *big.Rat) (values []float64) {
	t.Helper()
	var g interp.Graph
	g, err := subject.Function()
	if err != nil {
		if g, err = interp.NewCurve(subject.System()); err != nil {
			t.Fatal(err)
		}
	}
	v, err := g.At(x, interp.Query{Places: 14})
	if err != nil {
		t.Fatal(err)
	}
	for _, y := range v.Y[:min(len(v.Y), subject.Coordinates()-1)] {
		rounded, _ := y.Float64()
		values = append(values, rounded)
	}
	return values
}

func TestStoredFunctionsKeepTheirValues(t *testing.T) {
	for _, c := range []struct {
		name, x string
		want    []float64
	}{
		{"analytic", "1.3", []float64{math.Exp(1.3)}},
		{"function", "2", []float64{-4.0 / 25}},
		// Half of the middle point, and the matrix times it.
		{"vector", "1/2", []float64{0.5 + 0.25 + 0.125*2, 1 + 0.5*2}},
		{"super", "2.7", []float64{39.42}},
		{"local", "3/8", []float64{137.0 / 150}},
		{"local-hermite", "1.3", []float64{3*1.3*1.3 - 1.3}},
		{"polynomial", "5/8", []float64{597.0 / 512}},
		{"bezier", "1/4", []float64{(27*3 - 9 + 2) / 64.0, (27*2 + 9*2) / 64.0}},
		{"pcf-maps", "1/3", []float64{5.0 / 21}},
		// Halfway from the mean of the third of January to the fifth.
		{"data", "3", []float64{1.5}},
		// These two hold the random streams still.
		{"local-random", "0", []float64{-0.461}},
		{"super-random", "1/4", []float64{0.25}},
	} {
		_, subject, _ := build(t, "testdata/version-1-"+c.name+".toml")
		x, _ := new(big.Rat).SetString(c.x)
		if got := valuesAt(t, subject, x); !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s at %s is %v, want %v", c.name, c.x, got, c.want)
		}
	}
}

func TestStoredKeysKeepTheirMeaning(t *testing.T) {
	same := func(what string, got any, want string) {
		t.Helper()
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", what, got, want)
		}
	}
	_, subject, _ := build(t, "testdata/version-1-analytic.toml")
	inverse, _ := subject.Formulas().Inverse(1)
	same("analytic", []any{subject.Name(), inverse.Method, subject.Formulas().Weights()}, "[exp given [0.25 0.75]]")

	_, _, view := build(t, "testdata/version-1-vector.toml")
	same("vector", []any{view.Axes, view.Dates}, "[[1 3 0] true]")

	_, subject, _ = build(t, "testdata/version-1-polynomial.toml")
	same("1 - θ", subject.Maps()[0].At(4, 4), "1/4")

	_, subject, _ = build(t, "testdata/version-1-pcf-hata.toml")
	var vertices []string
	for p := range subject.Field().ExactLevel(2) {
		vertices = append(vertices, fmt.Sprint(p))
	}
	same("Hata's tree", slices.Contains(vertices, "[1/4 1/2 -23/10]"), "true")

	_, subject, _ = build(t, "testdata/version-1-domains.toml")
	same("domains", []any{subject.System() == nil, layers(subject)[0].Letters, subject.Maps()[1].At(0, 2)}, "[true 0 3/10]")

	_, subject, _ = build(t, "testdata/version-1-flame.toml")
	l := layers(subject)[0]
	same("flame", []any{l.Flame.Weights, l.Flame.Chaos, l.Flame.Opacity, l.Flame.Colours, fmt.Sprintf("%x", l.Gradient), l.Maps[1].At(0, 2), l.Maps[1].At(1, 2)},
		"[[0.25 0.75] [[0 1] [1 2]] [1 0.5] [[0 0.5] [1 0.25]] [102030 ffcc00] 1/1 1/1]")

	_, subject, view = build(t, "testdata/version-1-overlay.png")
	over := subject.Overlays()[0]
	same("picture", []any{view.Camera, view.Axes, subject.Name(), subject.Maps()[1].At(2, 3)}, "[{-40 30 20 z} [1 2 3] line 3/1]")
	same("overlay", []any{over.Name(), *layers(subject)[1].Address, valuesAt(t, over, big.NewRat(1, 2))}, "[curve {[1 0] []} [0.75 1.5]]")
}

func TestEverySceneSurvivesWriting(t *testing.T) {
	stored, _ := filepath.Glob("testdata/version-*")
	for _, name := range append(scene.Gallery(), stored...) {
		s, _, _ := build(t, name)
		again, err := scene.Parse("again", s.TOML())
		if err != nil || portrait(t, again) != portrait(t, s) {
			t.Errorf("%s changed: %v\n%s", name, err, s.TOML())
		}
	}
}

func TestOverlaysSurviveWriting(t *testing.T) {
	for _, flags := range [][][2]string{
		{{"overlay", "weierstrass"}, {"overlay", "derivative"}},
		{{"overlay", "takagi"}, {"overlay", "super-random"}, {"overlay", "figure-5"}, {"depth", "p*10"}},
		{{"overlay", "testdata/version-1-data.toml"}, {"set", "p=0.5"}, {"show", "integral"}},
	} {
		s, _, _ := build(t, "figure-2", flags...)
		again, err := scene.Parse("other.png", s.TOML())
		if err != nil || portrait(t, again) != portrait(t, s) || string(again.TOML()) != string(s.TOML()) {
			t.Errorf("with %v, the scene changed: %v\n%s", flags, err, s.TOML())
		}
	}
}
