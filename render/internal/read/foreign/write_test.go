package foreign

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

func drawExport(t *rapid.T, size int) Export {
	n := rapid.IntRange(1, 8).Draw(t, "maps")
	return Export{
		Name:    rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"Comment", `"/><flame a="`, "} b (3D) { ;", "```"})).Draw(t, "name"),
		Maps:    rapid.SliceOfN(rapid.SliceOfN(rapid.Float64Range(-1e30, 1e30), size, size), n, n).Draw(t, "coefficients"),
		Weights: rapid.SliceOfN(rapid.Float64Range(0.01, 9), n, n).Draw(t, "weights"),
	}
}

func roundTrip(t *rapid.T, e Export, write func(io.Writer, Export) error, read func(string, string) (*System, error)) *System {
	var b strings.Builder
	if err := write(&b, e); err != nil {
		t.Fatal(err)
	}
	s, err := read(b.String(), "")
	if err != nil || s.Warnings != nil || len(s.Maps) != len(e.Maps) {
		t.Fatalf("%s gave %+v, %v", &b, s, err)
	}
	for i, m := range e.Maps {
		if !slices.Equal(values(t, s.Maps[i]), m) || math.Abs(values(t, s.Weights)[i]-e.Weights[i]/floats.Sum(e.Weights)) > 1e-14 {
			t.Fatalf("%s gave %+v", &b, s)
		}
	}
	return s
}

func TestFractintRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		roundTrip(t, drawExport(t, rapid.SampledFrom([]int{6, 12}).Draw(t, "size")), WriteIFS, ReadIFS)
	})
}

func TestFlameRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := drawExport(t, 6)
		n := len(e.Maps)
		factors := rapid.SliceOfN(rapid.Float64Range(0.1, 0.9), n, n)
		e.Chaos, e.Opacity = rapid.SliceOfN(factors, n, n).Draw(t, "chaos"), factors.Draw(t, "opacity")
		for _, c := range factors.Draw(t, "colours") {
			e.Colours = append(e.Colours, [2]float64{c, 1 - c})
		}
		e.Gradient = rapid.SliceOfN(rapid.Uint32Range(0, 0xffffff), 256, 256).Draw(t, "gradient")
		e.Window, e.Width, e.Height, e.Background = [4]float64{-1, 3, 2, 5}, 400, 300, 0x0180fe
		s := roundTrip(t, e, WriteFlame, ReadFlame)
		for i := range n {
			if !slices.Equal(values(t, s.Chaos[i]), e.Chaos[i]) || !slices.Equal(values(t, s.Colours[i][:]), e.Colours[i][:]) {
				t.Fatalf("map %d has chaos %v and colour %v", i, s.Chaos[i], s.Colours[i])
			}
		}
		if !floats.EqualApprox(values(t, s.Opacity), e.Opacity, 1e-11) || !slices.Equal(s.Gradient, e.Gradient) || s.Transform != nil ||
			!slices.Equal(values(t, s.Window), e.Window[:]) || s.Width != 400 || s.Height != 300 || s.Background != "#0180fe" {
			t.Fatalf("got %+v", s)
		}
	})
}

func TestExportWeighsByArea(t *testing.T) {
	var b strings.Builder
	if err := WriteIFS(&b, Export{Name: "my fern", Maps: [][]float64{{0.5, 0, 0, 0.25, 0, 0}, {0, 0.5, 0.75, 0, 1, 0}}}); err != nil {
		t.Fatal(err)
	}
	if want := "my_fern {\n  0.5 0 0 0.25 0 0 0.25\n  0 0.5 0.75 0 1 0 0.75\n}\n"; b.String() != want {
		t.Errorf("got %q, want %q", &b, want)
	}
}

func TestExportRefusals(t *testing.T) {
	for _, c := range []struct {
		write  func(io.Writer, Export) error
		change func(*Export)
		want   string
	}{
		{WriteIFS, func(e *Export) { e.Maps = nil }, "from 1 to"},
		{WriteIFS, func(e *Export) { e.Maps[0][0] = math.NaN() }, "finite"},
		{WriteIFS, func(e *Export) { e.Weights = []float64{1, 1} }, "one for each map"},
		{WriteIFS, func(e *Export) { e.Chaos = [][]float64{{2}} }, "export to .flame"},
		{WriteIFS, func(e *Export) { e.Opacity = []float64{0.5} }, "export to .flame"},
		{WriteFlame, func(e *Export) { e.Maps[0] = make([]float64, 12) }, "export to .ifs"},
		{WriteFlame, func(e *Export) { e.Window[1] = 0 }, "window"},
		{WriteFlame, func(e *Export) { e.Window[1] = 1e12 }, "drops points"},
		{WriteFlame, func(e *Export) { e.Width = 0 }, "sides"},
	} {
		e := Export{Maps: [][]float64{make([]float64, 6)}, Window: [4]float64{0, 1, 0, 1}, Width: 9, Height: 9}
		c.change(&e)
		var b strings.Builder
		if err := c.write(&b, e); err == nil || !strings.Contains(err.Error(), c.want) || b.Len() > 0 {
			t.Errorf("%+v gave %v and %q, want %q", e, err, &b, c.want)
		}
	}
}
