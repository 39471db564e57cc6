package scene_test

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/scene"
)

const tent = "kind = \"interpolation\"\npoints = [\n[0, 0],\n[1, 1],\n[2, 0],\n]\nscale = 0.3\n"

func resolve(text string, flags ...string) (*ifs.System, scene.View, error) {
	s, err := scene.Parse("s.toml", []byte(text))
	for pair := range slices.Chunk(flags, 2) {
		if err == nil {
			err = s.Set(pair[0], pair[1])
		}
	}
	if err != nil {
		return nil, scene.View{}, err
	}
	subject, view, err := s.Build(0)
	if err != nil {
		return nil, view, err
	}
	return subject.System(), view, nil
}

func describe(t *testing.T, s *scene.Scene) string {
	t.Helper()
	system, view, err := s.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	text := fmt.Sprintln(system.Weights(), view.Window, view.Address)
	view.Window, view.Address, view.Backend = nil, nil, ""
	figure := view.Figure
	for n := range system.Len() {
		for k := range 6 {
			text += system.Map(n).At(k/3, k%3).RatString() + " "
		}
	}
	return text + fmt.Sprintln(view.Width, view.Height, view.Depth, view.Style, view.Color, view.Bare, view.Stretch, view.LineWidth,
		view.Points, view.Seed) + fmt.Sprint(figure)
}

func TestVersion1StillOpens(t *testing.T) {
	const want = "[0.25 0.75] &{-10/1 11/1 -100/3 2/1} &{[1 0 0] []}\n" +
		"1/3 0 0 22/45 2/9 0 2/3 0 2/3 -7/16 -1/4 1 96 64 0 density map true true 2.5 10000 7\n" +
		"{A title x y true true [1 2 3 4] tol {16 32 48 255} 0.5 2 2 3 16 300}"
	for _, name := range []string{"testdata/version-1.toml", "testdata/version-1.png"} {
		s, err := scene.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(t, s); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, want)
		}
	}
	s, err := scene.Load("testdata/version-1-affine.toml")
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(t, s); !strings.HasPrefix(got, "[0.75 0.25] <nil> <nil>\n1/2 1/10 3 1/5 2/5 4 1/2 0 0 0 1/2 ") {
		t.Errorf("got %s", got)
	}
}

func TestAnyTextSurvivesWriting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, _ := scene.Load("figure-2")
		if err := s.Set("set", "p="+rapid.String().Draw(t, "text")); err != nil {
			t.Fatal(err)
		}
		if again, err := scene.Parse("again", s.TOML()); err != nil || string(again.TOML()) != string(s.TOML()) {
			t.Fatalf("%v\n%s", err, s.TOML())
		}
	})
}

func TestEncodingsAndLineEnds(t *testing.T) {
	text, err := os.ReadFile("testdata/version-1.toml")
	if err != nil {
		t.Fatal(err)
	}
	clean, _ := scene.Parse("s", text)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(string(text))
	for i, variant := range []string{"\ufeff" + string(text), wide, "# caf\xe9\n" + string(text), strings.ReplaceAll(string(text), "\n", "\r\n"), strings.ReplaceAll(string(text), "\n", "\r")} {
		if s, err := scene.Parse("s", []byte(variant)); err != nil || describe(t, s) != describe(t, clean) {
			t.Errorf("variant %d differs: %v", i, err)
		}
	}
}

func TestIrrationalsFollowTheZoom(t *testing.T) {
	text, _ := scene.GalleryText("sierpinski")
	system, _, err := resolve(text, "window", "0,1e-300,0,1e-300")
	if err != nil {
		t.Fatal(err)
	}
	off := system.Map(2).At(1, 2)
	off.Mul(off, off).Sub(off, big.NewRat(3, 16))
	if limit, _ := new(big.Rat).SetString("1e-320"); off.Abs(off).Cmp(limit) > 0 {
		t.Error("sqrt(3)/4 has too few digits for the window")
	}
}

func TestAFlagReplacesTheScenesDepthOrAddress(t *testing.T) {
	if _, view, err := resolve(tent+"[view]\ndepth = 4", "address", "21"); err != nil || view.Depth != 0 || len(view.Address.Prefix) != 2 {
		t.Errorf("got %+v, %v", view, err)
	}
	if _, view, err := resolve(tent+"[view]\naddress = 21", "depth", "5"); err != nil || view.Depth != 5 || view.Address != nil {
		t.Errorf("got %+v, %v", view, err)
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	const affine = "kind = \"affine\"\n"
	for _, c := range []struct {
		text  string
		flags []string
		want  string
	}{
		{strings.Replace(tent, "0.3", "1", 1), nil, "s.toml:7: scale: scaling factor 1: it is 1, but"},
		{strings.Replace(tent, "[2, 0]", "[0.5, 0]", 1), nil, "s.toml:5: points: point 3: x must increase, but 0.5 follows 1"},
		{strings.Replace(tent, "[1, 1]", "[1, nan]", 1), nil, `s.toml:4: points: expected a finite number, but found "nan"`},
		{strings.Replace(tent, "[1, 1]", "[1]", 1), nil, "s.toml:4: points: expected 2 numbers"},
		{strings.Replace(tent, "scale", "scael", 1), nil, `s.toml:7: scael: unknown key; did you mean "scale"?`},
		{tent + "scale = 0.2", nil, "s.toml:8: scale: this key is given twice"},
		{tent + "depth = 2", nil, "s.toml:8: depth: this key belongs under [view]"},
		{tent + "[veiw]", nil, `s.toml:8: unknown table "veiw"`},
		{tent + "[view]\nline_width = 2", nil, `s.toml:9: line_width: unknown key; did you mean "line-width"?`},
		{tent + "[view]\nwindow = [1, 1, 0, 1]", nil, "s.toml:9: window: the window is empty"},
		{tent + "[params]\na = \"b\"\nb = \"a\"", nil, "s.toml:9: a: this parameter depends on itself"},
		{tent + "oops", nil, "s.toml:8: this is not TOML"},
		{"version = 2\n[future]", nil, "s.toml:1: version: this frond reads version 1"},
		{"", nil, "s.toml: a scene needs a kind"},
		{affine, nil, `s.toml:1: kind: a scene of this kind needs the key "maps"`},
		{affine + "maps = [[2, 0, 0, 2, 0, 0]]", nil, "s.toml:2: maps: the system flies apart"},
		{affine + "maps = [[0.5, 0, 0, 0.5, 0, 0]]\nweights = [-1]", nil, "s.toml:3: weights: weight 1 is negative"},
		{affine, []string{"scale", "0.5"}, `--scale: a scene of kind "affine" has no scaling factors`},
		{tent, []string{"scale", "0.1,-1.5"}, "--scale: scaling factor 2: it is -1.5"},
		{tent, []string{"address", "13"}, `--address: symbol 2 is "3", but the maps are 1 to 2`},
		{tent, []string{"address", "1", "depth", "2"}, "--address: the word has length 1, but the depth is 2"},
		{tent, []string{"window", "0,1,0"}, "--window: expected 4 numbers"},
		{tent, []string{"size", "0x5"}, "--size: expected a whole number from 1"},
		{tent, []string{"depth", "-1"}, "--depth: expected a whole number"},
		{tent, []string{"points", "1/"}, `--points: in "1/", column 3`},
		{tent, []string{"size", "300000x1"}, "--size: expected a whole number from 1 to the limit of 262144"},
		{tent, []string{"title", "a\nb"}, "--title: expected one line"},
		{tent, []string{"background", "blurple"}, "--background: expected a colour"},
		{tent, []string{"to", "style=density"}, `--to: "style" is not a parameter`},
		{tent + "[[keyframes]]\nscale = 0.5", nil, "s.toml:8: a keyframe needs a time"},
		{tent + "[[keyframes]]\ntime = 1\nscael = 0.5", nil, `s.toml:10: scael: a keyframe cannot change this; did you mean "scale"?`},
		{tent, []string{"axes", "x,z"}, "--axes: this scene has 2 coordinates"},
		{tent, []string{"camera", "10,10"}, "--camera: this scene lies in the plane"},
		{tent, []string{"transform", "1,1,0,1,0,0"}, "--transform: the map adds 1·y to x"},
		{tent, []string{"show", "slope"}, "--show: expected set, derivative"},
		{tent, []string{"overlay", "tetrahedron"}, "tetrahedron: a flat picture and one in space"},
		{tent + "name =\u00a0'a'", nil, "s.toml:8: this is not TOML: U+00A0"},
		{"kind = 'interpolation'\npoints = [[0, 0, 0], [1, 1, 2], [2, 0, 0]]\nscale = [[1e140, 0.125], [0, 0.5]]", nil, "s.toml:3: scale: the system flies apart"},
		{affine + "maps = [[0.8, 0, 0, 1e400, 0, 0]]\ndomains = [[0, 1, 0, 1]]", nil, "s.toml:2: maps: map 1: it stretches by +Inf"},
		{"kind = 'local'\ndomains = [[0, 1], [1e-140, 1]]\nlambda = [1, 2]\nscale = 0.5", nil, "s.toml:2: domains: map 1: the domains' ends keep cutting"},
		{tent + "view.axes = []", nil, "s.toml:8: axes: expected two or three"},
		{tent + "[[overlay]]", nil, "s.toml:8: a scene needs a kind"},
		{strings.Replace(tent, "[1, 1]", "[1, 1e400]", 1), nil, `s.toml:4: points: "1e400" is the largest of its column`},
		{strings.Replace(tent, "[1, 1]", "[1, 1e-400]", 1), nil, `s.toml:4: points: "1e-400" is the largest of its column`},
		{"kind = 'local'\nlambda = [1, 2]\nscale = 0.5\ncells = [0, 1e400, 2e400]", nil, "s.toml:2: lambda: the interval is beyond the limits"},
		{"kind = 'local'\nlambda = [1e-400, 0]\nscale = 0.5", nil, "s.toml:2: lambda: the values are all below the limit"},
		{"kind = 'local'\nlambda = [1, 2]\nscale = 1", nil, "s.toml:3: scale: map 1: the operator does not contract"},
		{"kind = 'local'\nlambda = 1\nscale = 0\ncells = [[0, 1], [2, 3]]", nil, "s.toml:4: cells: map 2: the cells do not partition"},
		{"kind = 'function'\nf = '1/x'\ninterval = [0, 1]", nil, "s.toml:2: f: a formula is unbounded"},
		{"kind = 'function'\nf = 'sin(x'\ninterval = [0, 1]", nil, `s.toml:2: f: in "sin(x", column 6`},
		{"kind = 'polynomial'\nf = 'sin(x)'", nil, "s.toml:2: f: this is not a polynomial"},
		{"kind = 'bezier'\npoints = []", nil, "s.toml:2: points: a Bézier curve has from 2"},
		{"kind = 'analytic'\nmaps = [['x/2']]", nil, "s.toml:2: maps: expected two formulas"},
		{"kind = 'super'\npoints = [[0, 0], [1, 1], [2, 0]]\npool = 0.5\nsequence = '(1)'\nq = ['1/x', 'x']", nil, "s.toml:5: q: map 1"},
		{"kind = 'pcf'\nset = 'gasket'\nscale = 0\nvalues = []", nil, "s.toml:4: values: the vertex (0, 0) has no value"},
		{tent, []string{"set", "q=1"}, "--set: s.toml has no [params]"},
	} {
		_, _, err := resolve(c.text, c.flags...)
		if _, ok := errors.AsType[*scene.Error](err); !ok || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got  %v\nwant %s", err, c.want)
		}
	}
}

func TestFromSystemKeepsTheMaps(t *testing.T) {
	fern, _ := scene.Load("fern")
	system, _, _ := fern.Resolve()
	s, err := scene.FromSystem(system)
	if err != nil {
		t.Fatal(err)
	}
	_, got, _ := strings.Cut(describe(t, s), "\n")
	if _, want, _ := strings.Cut(describe(t, fern), "\n"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Fuzzing by bytes seldom keeps a scene well formed while it makes a number extreme.
func TestAnyNumberAnywhereBuildsOrIsRefused(t *testing.T) {
	number := regexp.MustCompile(`-?\d+(\.\d+)?`)
	extremes := []string{"0", "1", "-1", "0.99", "1e-30", "1e30", "1e140", "1e-140", "1e-310", "1e400", "[]", "[[]]"}
	rapid.Check(t, func(t *rapid.T) {
		s, _ := scene.Load(rapid.SampledFrom(scene.Gallery()).Draw(t, "scene"))
		text := string(s.TOML())
		at := rapid.SampledFrom(number.FindAllStringIndex(text, -1)).Draw(t, "place")
		_, _, err := resolve(text[:at[0]] + rapid.SampledFrom(extremes).Draw(t, "number") + text[at[1]:])
		if _, placed := errors.AsType[*scene.Error](err); err != nil && !placed {
			t.Errorf("%q has no place", err)
		}
	})
}

// FuzzParse builds scenes of every kind, and writes and reads again those that are sound.
func FuzzParse(f *testing.F) {
	for _, name := range scene.Gallery() {
		text, _ := scene.GalleryText(name)
		f.Add(text)
	}
	stored, _ := filepath.Glob("testdata/*.toml")
	for _, name := range stored {
		text, _ := os.ReadFile(name)
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := scene.Parse("s.toml", []byte(text))
		if err == nil {
			_, _, err = s.Build(0)
		}
		if err != nil {
			if _, placed := errors.AsType[*scene.Error](err); !placed || strings.Contains(err.Error(), "\n") {
				t.Errorf("%q is not one line with a place", err)
			}
			return
		}
		again, err := scene.Parse("s.toml", s.TOML())
		if err != nil || portrait(t, again) != portrait(t, s) {
			t.Errorf("writing changed the scene: %v\n%s", err, s.TOML())
		}
	})
}
