package scene_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/scene"
)

var typedTent = scene.Interpolation[float64]{Points: [][]float64{{0, 0}, {1, 1}, {2, 0}}, Scale: []float64{0.3}}

func TestOptionsMeanWhatTheirKeysDo(t *testing.T) {
	r := big.NewRat
	typed, err := scene.New("s", scene.Bezier[float64]{Control: [][]float64{{0, 0, 0}, {1, 2, 0}, {2, 0, 1}}}, scene.Options{
		Size:        image.Pt(300, 200),
		Window:      &scene.Window{X0: r(-1, 3), X1: r(1, 1), Y0: r(0, 1), Y1: r(5, 2)},
		Address:     &ifs.Address{Prefix: ifs.Word{1}, Period: ifs.Word{0, 1}},
		Style:       scene.Density,
		Color:       scene.NoColor,
		Bare:        new(true),
		Stretch:     new(true),
		LineWidth:   2.5,
		Points:      1 << 40,
		Seed:        new(uint64(0)),
		Sampling:    scene.Random,
		Axes:        []int{4, 2, 3},
		Camera:      &scene.Camera{Perspective: 30, Wall: "z"},
		Title:       "1e3",
		XLabel:      `a "b", c`,
		YLabel:      "y",
		Legend:      new(true),
		Colorbar:    new(false),
		Margins:     &[4]int{1, 2, 3, 4},
		Palette:     scene.Magma,
		Background:  color.RGBA{16, 32, 48, 255},
		Exposure:    new(-1.0),
		Gamma:       2,
		Supersample: 3,
		Smooth:      new(1e-5),
		Bits:        16,
		DPI:         300,
		Dates:       new(true),
	})
	if err != nil {
		t.Fatal(err)
	}
	written, err := scene.Parse("s", []byte(`kind = "bezier"
points = [[0, 0, 0], [1, 2, 0], [2, 0, 1]]
view = {size = [300, 200], window = ["-1/3", 1, 0, 2.5], address = "2(12)", style = "density", color = "none", bare = true,
stretch = true, line-width = 2.5, points = "2^40", seed = 0, sampling = "random", axes = [4, 2, 3], camera = [0, 0], perspective = 30,
wall = "z", title = "1e3", x-label = 'a "b", c', y-label = "y", legend = true, colorbar = false, margins = [1, 2, 3, 4],
palette = "magma", background = "#102030", exposure = -1, gamma = 2, supersample = 3, smooth = 1e-5, bits = 16, dpi = 300, x-dates = true}`))
	if err != nil {
		t.Fatal(err)
	}
	want := portrait(t, written)
	if got := portrait(t, typed); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	for _, flag := range typed.ViewFlags() {
		if err := written.Set(flag[0], flag[1]); err != nil {
			t.Fatal(err)
		}
	}
	if len(typed.ViewFlags()) != 30 || portrait(t, written) != want {
		t.Errorf("these are not the flags of the options: %v", typed.ViewFlags())
	}
}

func TestEachDefinitionIsItsKindsScene(t *testing.T) {
	type n = float64
	half := []n{0.5, 0, 0, 0.5, 0, 0}
	for _, c := range []struct {
		typed scene.Definition
		text  string
	}{
		{&typedTent, tent},
		{scene.Affine[n]{Maps: [][]n{half}, Domains: [][4]n{{0, 1, 0, 1}}}, "kind = 'affine'\nmaps = [[0.5, 0, 0, 0.5, 0, 0]]\ndomains = [[0, 1, 0, 1]]"},
		{scene.Analytic{Maps: [][2]string{{"x/2", "sin(y)/2"}}}, "kind = 'analytic'\nmaps = [['x/2', 'sin(y)/2']]"},
		{scene.Function[n]{F: "x^2", Interval: [2]n{0, 0.1}}, "kind = 'function'\nf = 'x^2'\ninterval = [0, 0.1]"},
		{scene.Super[n]{Points: [][2]n{{0, 0}, {1, 1}, {2, 0}}, Pool: [][]n{{0.1}, {0.2, 0.3}}, Sequence: "(12)"},
			"kind = 'super'\npoints = [[0, 0], [1, 1], [2, 0]]\npool = [0.1, [0.2, 0.3]]\nsequence = '(12)'"},
		{scene.Local[n]{Edges: []n{0, 0.3, 1}, Layout: scene.Global, Lambda: [][]n{{1}, {0, 2}}, Scale: []n{0.5}},
			"kind = 'local'\ncells = [0, 0.3, 1]\ndomains = 'global'\nlambda = [[1], [0, 2]]\nscale = 0.5"},
		{scene.Polynomial[*big.Rat]{Coefficients: []*big.Rat{big.NewRat(1, 3), big.NewRat(2, 1)}}, "kind = 'polynomial'\ncoefficients = ['1/3', 2]"},
		{scene.PCF[n]{Set: "interval", Values: [][3]n{{0, 0, 0}, {0.5, 0, 1}, {1, 0, 0}}, Scale: []n{0.2}},
			"kind = 'pcf'\nset = 'interval'\nvalues = [[0, 0, 0], [0.5, 0, 1], [1, 0, 0]]\nscale = 0.2"},
	} {
		typed, err := scene.New("s", c.typed, scene.Options{})
		if err != nil {
			t.Fatal(err)
		}
		written, err := scene.Parse("s", []byte(c.text))
		if err != nil {
			t.Fatal(err)
		}
		if portrait(t, typed) != portrait(t, written) {
			t.Errorf("%T gives\n%s", c.typed, typed.TOML())
		}
	}
}

func TestTypedNumbersSurviveWriting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(-1e30, 1e30).Draw(t, "float")
		exact := big.NewRat(rapid.Int64().Draw(t, "numerator"), rapid.Int64Range(1, 1000).Draw(t, "denominator"))
		shift := func(d scene.Definition) *big.Rat {
			s, err := scene.New("s", d, scene.Options{})
			if err != nil {
				t.Fatal(err)
			}
			system, _, err := resolve(string(s.TOML()))
			if err != nil {
				t.Fatal(err)
			}
			return system.Map(0).At(0, 2)
		}
		if got, _ := shift(scene.Affine[float64]{Maps: [][]float64{{0, 0, 0, 0, x, 0}}}).Float64(); got != x {
			t.Errorf("%v became %v", x, got)
		}
		zero := new(big.Rat)
		if got := shift(scene.Affine[*big.Rat]{Maps: [][]*big.Rat{{zero, zero, zero, zero, exact, zero}}}); got.Cmp(exact) != 0 {
			t.Errorf("%v became %v", exact, got)
		}
	})
}

func TestFaultsNameTheirFieldAndNoFlag(t *testing.T) {
	for _, c := range []struct {
		system  scene.Definition
		options scene.Options
		want    string
	}{
		{nil, scene.Options{}, "s: a scene needs a system"},
		{scene.Interpolation[float64]{Points: typedTent.Points}, scene.Options{}, `s: a scene of this kind needs the key "scale"`},
		{scene.Interpolation[float64]{Points: typedTent.Points, Scale: []float64{1}}, scene.Options{}, "Interpolation.Scale: scaling factor 1"},
		{scene.Bezier[float64]{Control: [][]float64{{0, math.NaN()}}}, scene.Options{}, "Bezier.Control: expected a finite number"},
		{scene.Polynomial[*big.Rat]{Coefficients: []*big.Rat{nil}}, scene.Options{}, "Polynomial.Coefficients: expected a finite number"},
		{scene.Analytic{}, scene.Options{Scale: []float64{0}}, `Options.Scale: a scene of kind "analytic" has no scaling factors`},
		{typedTent, scene.Options{Depth: new(-1)}, "Options.Depth: expected a whole number"},
		{typedTent, scene.Options{Size: image.Pt(100, 0)}, "Options.Size: expected a whole number"},
		{typedTent, scene.Options{Window: &scene.Window{}}, "Options.Window: expected a finite number"},
		{typedTent, scene.Options{Gamma: math.Inf(1)}, "Options.Gamma: expected a finite number"},
		{typedTent, scene.Options{Background: color.NRGBA{A: 9}}, "Options.Background: expected a colour"},
		{typedTent, scene.Options{Camera: &scene.Camera{}}, "Options.Camera: this scene lies in the plane"},
		{typedTent, scene.Options{Address: &ifs.Address{Prefix: ifs.Word{11}}}, "Options.Address: a word has the index 11"},
		{typedTent, scene.Options{Params: map[string]float64{"p": 1}}, "Options.Params: s has no [params]"},
		{typedTent, scene.Options{Show: scene.ShowDomains, Depth: new(9)}, "Options.Show: a diagram has room"},
	} {
		s, err := scene.New("s", c.system, c.options)
		if err == nil {
			_, _, err = s.Build(0)
		}
		if err == nil || !strings.HasPrefix(err.Error(), c.want) || strings.Contains(err.Error(), "--") {
			t.Errorf("got  %v\nwant %s", err, c.want)
		}
	}
}

func TestApplyChangesOnlyWhatItIsGiven(t *testing.T) {
	s, _, _ := build(t, "figure-2", [2]string{"depth", "3"})
	before := string(s.TOML())
	if err := s.Apply(scene.Options{}); err != nil || string(s.TOML()) != before {
		t.Errorf("no options gave %v and\n%s", err, s.TOML())
	}
	if err := s.Apply(scene.Options{Title: "lost", Params: map[string]float64{"q": 1}}); err == nil || string(s.TOML()) != before {
		t.Errorf("an unknown parameter gave %v and\n%s", err, s.TOML())
	}
	if err := s.Apply(scene.Options{Address: &ifs.Address{Prefix: ifs.Word{1}}, Params: map[string]float64{"p": 0.1}}); err != nil {
		t.Fatal(err)
	}
	system, view, err := s.Resolve()
	if err != nil || view.Depth != 0 || !slices.Equal(view.Address.Prefix, ifs.Word{1}) || system.Map(0).At(1, 1).RatString() != "1/10" {
		t.Errorf("got %v from\n%s", err, s.TOML())
	}
}

func TestAnAddressIsSpeltForItsSystem(t *testing.T) {
	many := scene.Interpolation[float64]{Scale: []float64{0.5}}
	for x := range 13 {
		many.Points = append(many.Points, []float64{float64(x), float64(x % 2)})
	}
	s, err := scene.New("s", many, scene.Options{Address: &ifs.Address{Prefix: ifs.Word{0, 1}, Period: ifs.Word{11}}})
	if err != nil || !strings.Contains(string(s.TOML()), `address = "1.2(12)"`) {
		t.Errorf("got %v and\n%s", err, s.TOML())
	}
}

func TestALoaderPicksWithinAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "t.csv", "when;a;b, c\n01/02/1970;0;1,5\n01/02/1970;0;2,5\n02/02/1970;0;3\n03/02/1970;0;4\n")
	loader := scene.Loader{X: "when", Y: []string{"b, c"}, Decimal: scene.DecimalComma, Dates: scene.DMY, Repeats: scene.TakeMean}
	samples, err := loader.Samples("t.csv")
	if err != nil || fmt.Sprint(samples.X, samples.Y) != "[31 32 33] [2 3 4]" {
		t.Fatalf("got %+v: %v", samples, err)
	}
	s, err := loader.Load("t.csv")
	if err != nil || fmt.Sprint(s.Rows("points")) != "[[31 2] [32 3] [33 4]]" {
		t.Fatalf("got %v: %v", s, err)
	}
	if _, err := loader.Load("fern"); err == nil || !strings.HasPrefix(err.Error(), "Loader.Dates: this does not apply") {
		t.Errorf("got %v", err)
	}
}

func TestAsSavedIsWhatWritingAndReadingGive(t *testing.T) {
	table := write(t, t.TempDir()+"/t.csv", "0,0\n1,1\n2,0\n")
	s, _, _ := build(t, table, [2]string{"overlay", "takagi"}, [2]string{"depth", "2"}, [2]string{"backend", "cpu"})
	read, err := scene.Parse(table, s.TOML())
	if err != nil {
		t.Fatal(err)
	}
	saved := s.AsSaved()
	// The address replaces the depth only if that is now the scene's own.
	for _, each := range []*scene.Scene{read, saved} {
		if err := each.Set("address", "1"); err != nil {
			t.Fatal(err)
		}
	}
	_, view, err := saved.Build(0)
	if err != nil || view.Backend != "" || len(saved.Warnings()) != 0 || len(s.Warnings()) != 1 || portrait(t, saved) != portrait(t, read) {
		t.Errorf("got %v, %v and\n%s", err, saved.Warnings(), saved.TOML())
	}
}
