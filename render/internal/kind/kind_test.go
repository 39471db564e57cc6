package kind_test

import (
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/kind"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// build makes a model from lines "key = value", in which commas part numbers and semicolons rows.
func build(name string, lines ...string) (*model.Model, error) {
	keys := value.Table{"kind": {Text: name, Place: "kind"}}
	for _, line := range lines {
		key, text, _ := strings.Cut(line, " = ")
		v := value.Value{Text: text, Place: key}
		if strings.Contains(text, ";") {
			v.Text = ""
			for row := range strings.SplitSeq(text, ";") {
				v.List = append(v.List, value.Value{Text: row, Place: key}.Split())
			}
		} else if strings.Contains(text, ",") {
			v = v.Split()
		}
		keys[key] = v
	}
	return kind.Named(name).Build("test", keys, &value.Evaluator{Bits: 192})
}

func mustBuild(t *testing.T, name string, lines ...string) *model.Model {
	t.Helper()
	m, err := build(name, lines...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const tent = "points = 0,0; 1,1; 2,0"

func TestEveryKindIsWellFormedAndInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/scenes.md")
	if err != nil {
		t.Fatal(err)
	}
	for i, k := range kind.All {
		if slices.Index(kind.Names(), k.Name) != i {
			t.Errorf("two kinds are called %q", k.Name)
		}
		for _, key := range slices.Concat(k.Moving, k.Texts) {
			if !k.Takes(key) {
				t.Errorf("%s names %q, which is not among its Keys", k.Name, key)
			}
		}
		if !strings.Contains(string(manual), "\n## "+k.Name+"\n") {
			t.Errorf("docs/scenes.md has no section for %s", k.Name)
		}
		for _, key := range k.Keys {
			if !strings.Contains(string(manual), "`"+key+"`") {
				t.Errorf("docs/scenes.md lacks the key %q of %s", key, k.Name)
			}
		}
		if _, err := build(k.Name); err == nil || !strings.HasPrefix(err.Error(), "kind: a scene of this kind needs") {
			t.Errorf("%s with no keys gives %v", k.Name, err)
		}
	}
}

func TestTraits(t *testing.T) {
	for _, c := range []struct {
		kind string
		keys []string
		want model.Traits
	}{
		{"affine", []string{"maps = 0.5,0,0,0.5,0,0; 0,0.5,0.5,0,1,0"}, model.Traits{Handles: model.MapHandles}},
		{"affine", []string{"maps = 0.5,0,0.5,0.25,0,0; 0.5,0,-0.5,0.25,1,1"}, model.Traits{Graph: true, Handles: model.MapHandles}},
		{"interpolation", []string{tent, "scale = 0.3"}, model.Traits{Graph: true, Handles: model.PointHandles}},
		{"interpolation", []string{tent, "scale = 0.3", "show = integral"}, model.Traits{Graph: true}},
		{"analytic", []string{"maps = x/2, y/2 + sin(x); (x + 1)/2, y/2"}, model.Traits{Graph: true}},
		{"analytic", []string{"maps = y/2, x/2; (y + 1)/2, sin(x)/2"}, model.Traits{}},
		{"function", []string{"f = x^2", "interval = 0,1"}, model.Traits{Graph: true}},
		{"super", []string{tent, "pool = 0.2,0.4", "sequence = (12)"}, model.Traits{Graph: true}},
		{"local", []string{"lambda = 0,1", "scale = 0.5"}, model.Traits{Graph: true}},
		{"polynomial", []string{"f = x^2"}, model.Traits{Graph: true}},
		{"bezier", []string{tent}, model.Traits{Graph: true, Parametric: true}},
		{"pcf", []string{"set = gasket", "r = 0,0,1; 0,1,0; 1,0,0", "scale = 0.2"}, model.Traits{OnFractal: true}},
		{"pcf", []string{"set = interval", "r = 0,1; 1,0", "scale = 0.2"}, model.Traits{Graph: true, OnFractal: true}},
	} {
		m := mustBuild(t, c.kind, c.keys...)
		if _, err := m.Form(); err != nil || m.Traits != c.want {
			t.Errorf("%s %v has %+v, want %+v: %v", c.kind, c.keys, m.Traits, c.want, err)
		}
	}
}

// Each of these is the parabola x(2 − x), whose derivative is 2 − 2x and whose integral is x² − x³/3.
func TestShowTakesTheCalculusOfAnyFunction(t *testing.T) {
	for name, keys := range map[string][]string{
		"interpolation": {tent, "scale = 1/4"},
		"polynomial":    {"coefficients = 0,2,-1", "interval = 0,2"},
		"super":         {tent, "pool = 1/4", "sequence = (1)"},
	} {
		for show, want := range map[string]string{"set": "0.750000", "derivative": "1.000000", "integral": "0.208333"} {
			f, err := mustBuild(t, name, append(keys, "show = "+show)...).Function()
			if err != nil {
				t.Fatal(err)
			}
			got, err := f.At(big.NewRat(1, 2), interp.Query{Places: 9})
			if err != nil || got.Y[0].FloatString(6) != want {
				t.Errorf("the %s of %s at 1/2 is %v, want %s: %v", show, name, got.Y, want, err)
			}
		}
	}
}

func TestADiagramHasARowForEachWord(t *testing.T) {
	m := mustBuild(t, "interpolation", tent, "scale = 0.3")
	for _, c := range []struct {
		depth   int
		address *ifs.Address
		want    string
	}{
		{2, nil, "[[] [0] [1] [0 0] [0 1] [1 0] [1 1]]"},
		{0, &ifs.Address{Prefix: ifs.Word{1, 0}}, "[[] [1] [1 0]]"},
	} {
		diagram, err := kind.Diagram(m, c.depth, c.address)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(diagram.Rows); got != c.want || !diagram.IsDiagram() || m.IsDiagram() {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	if _, err := kind.Diagram(m, 1000, nil); err == nil {
		t.Error("a diagram took 2^1000 rows")
	}
}
