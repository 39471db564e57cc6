package write

import (
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/read/foreign"
)

func TestMain(m *testing.M) {
	must(0, flag.Set("rapid.seed", "1"))
	os.Exit(m.Run())
}

// values evaluates formulas as a scene would.
func values(formulas []string) (numbers []float64) {
	for _, s := range formulas {
		x, _ := must(must(expr.Parse(s)).Value(64, nil)).Float64()
		numbers = append(numbers, x)
	}
	return numbers
}

// written returns the file that a writer leaves, if any.
func written(t *testing.T, write MapsWriter, m Maps) (string, error) {
	out := &Output{Path: filepath.Join(t.TempDir(), "maps")}
	err := write(t.Context(), out, &m)
	file, _ := os.ReadFile(out.Path)
	return string(file), err
}

func drawExport(t *rapid.T, size int) Maps {
	n := rapid.IntRange(1, 8).Draw(t, "maps")
	return Maps{
		Name:    rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"Comment", `"/><flame a="`, "} b (3D) { ;", "```"})).Draw(t, "name"),
		Maps:    rapid.SliceOfN(rapid.SliceOfN(rapid.Float64Range(-1e30, 1e30), size, size), n, n).Draw(t, "coefficients"),
		Weights: rapid.SliceOfN(rapid.Float64Range(0.01, 9), n, n).Draw(t, "weights"),
	}
}

func roundTrip(t *rapid.T, e Maps, file string, read func(string, string) (*foreign.System, error)) *foreign.System {
	s, err := read(file, "")
	if err != nil || s.Warnings != nil || len(s.Maps) != len(e.Maps) {
		t.Fatalf("%s gave %+v, %v", file, s, err)
	}
	for i, m := range e.Maps {
		if !slices.Equal(values(s.Maps[i]), m) || math.Abs(values(s.Weights)[i]-e.Weights[i]/floats.Sum(e.Weights)) > 1e-14 {
			t.Fatalf("%s gave %+v", file, s)
		}
	}
	return s
}

func TestFractintRoundTrip(test *testing.T) {
	rapid.Check(test, func(t *rapid.T) {
		e := drawExport(t, rapid.SampledFrom([]int{6, 12}).Draw(t, "size"))
		roundTrip(t, e, must(written(test, writeIFS, e)), foreign.ReadIFS)
	})
}

func TestFlameRoundTrip(test *testing.T) {
	rapid.Check(test, func(t *rapid.T) {
		e := drawExport(t, 6)
		n := len(e.Maps)
		factors := rapid.SliceOfN(rapid.Float64Range(0.1, 0.9), n, n)
		e.Chaos, e.Opacity = rapid.SliceOfN(factors, n, n).Draw(t, "chaos"), factors.Draw(t, "opacity")
		for _, c := range factors.Draw(t, "colours") {
			e.Colours = append(e.Colours, [2]float64{c, 1 - c})
		}
		e.Gradient = rapid.SliceOfN(rapid.Uint32Range(0, 0xffffff), 256, 256).Draw(t, "gradient")
		e.Window, e.Width, e.Height, e.Background = [4]float64{-1, 3, 2, 5}, 400, 300, 0x0180fe
		s := roundTrip(t, e, must(written(test, writeFlame, e)), foreign.ReadFlame)
		for i := range n {
			if !slices.Equal(values(s.Chaos[i]), e.Chaos[i]) || !slices.Equal(values(s.Colours[i][:]), e.Colours[i][:]) {
				t.Fatalf("map %d has chaos %v and colour %v", i, s.Chaos[i], s.Colours[i])
			}
		}
		if !floats.EqualApprox(values(s.Opacity), e.Opacity, 1e-11) || !slices.Equal(s.Gradient, e.Gradient) || s.Transform != nil ||
			!slices.Equal(values(s.Window), e.Window[:]) || s.Width != 400 || s.Height != 300 || s.Background != "#0180fe" {
			t.Fatalf("got %+v", s)
		}
	})
}

func TestExportWeighsByArea(t *testing.T) {
	got := must(written(t, writeIFS, Maps{Name: "my fern", Maps: [][]float64{{0.5, 0, 0, 0.25, 0, 0}, {0, 0.5, 0.75, 0, 1, 0}}}))
	if want := "my_fern {\n  0.5 0 0 0.25 0 0 0.25\n  0 0.5 0.75 0 1 0 0.75\n}\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExportRefusals(t *testing.T) {
	for _, c := range []struct {
		write  MapsWriter
		change func(*Maps)
		want   string
	}{
		{writeIFS, func(e *Maps) { e.Maps = nil }, "from 1 to"},
		{writeIFS, func(e *Maps) { e.Maps[0][0] = math.NaN() }, "finite"},
		{writeIFS, func(e *Maps) { e.Weights = []float64{1, 1} }, "one for each map"},
		{writeIFS, func(e *Maps) { e.Chaos = [][]float64{{2}} }, "export to .flame"},
		{writeIFS, func(e *Maps) { e.Opacity = []float64{0.5} }, "export to .flame"},
		{writeFlame, func(e *Maps) { e.Maps[0] = make([]float64, 12) }, "export to .ifs"},
		{writeFlame, func(e *Maps) { e.Window[1] = 0 }, "window"},
		{writeFlame, func(e *Maps) { e.Window[1] = 1e12 }, "drops points"},
		{writeFlame, func(e *Maps) { e.Width = 0 }, "sides"},
	} {
		e := Maps{Maps: [][]float64{make([]float64, 6)}, Window: [4]float64{0, 1, 0, 1}, Width: 9, Height: 9}
		c.change(&e)
		file, err := written(t, c.write, e)
		if refusal, ok := errors.AsType[*Refusal](err); !ok || !strings.Contains(refusal.Reason, c.want) || file != "" {
			t.Errorf("%+v gave %v and %q, want %q", e, err, file, c.want)
		}
	}
}
