package ifs_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
)

type failer interface {
	Helper()
	Fatal(...any)
}

func planeMaps(t failer, rows ...[6]float64) []ifs.Map {
	t.Helper()
	var maps []ifs.Map
	for _, r := range rows {
		m, err := ifs.Plane(r[0], r[1], r[2], r[3], r[4], r[5])
		if err != nil {
			t.Fatal(err)
		}
		maps = append(maps, m)
	}
	return maps
}

func system(t failer, rows ...[6]float64) *ifs.System {
	t.Helper()
	s, err := ifs.NewSystem(planeMaps(t, rows...), ifs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// tent is Example 5.6 of "Fractal continuation". It is Takagi's graph, doubled, at
// p = 1/2, and the parabola x(2-x) at p = 1/4.
func tent(t failer, p float64) *ifs.System {
	return system(t, [6]float64{0.5, 0, 0.5, p, 0, 0}, [6]float64{0.5, 0, -0.5, p, 1, 1})
}

func TestBoundsAreTight(t *testing.T) {
	for name, c := range map[string]struct {
		system *ifs.System
		want   [4]float64
	}{
		"parabola": {tent(t, 0.25), [4]float64{0, 2, 0, 1}},
		"Takagi":   {tent(t, 0.5), [4]float64{0, 2, 0, 4.0 / 3}},
		// Kahane's formula for the maximum, 1/(3(1-p)) for the unit tent.
		"nearly no contraction": {tent(t, 0.99), [4]float64{0, 2, 0, 2 / (3 * 0.01)}},
		"Example 3.8":           {system(t, [6]float64{.4, .2, .2, .4, 0, 0}, [6]float64{.6, 0, -.2, .2, .4, .2}), [4]float64{0, 1, 0, 0.2}},
		"a segment":             {system(t, [6]float64{.5, 0, 0, .5, 0, 0}, [6]float64{.5, 0, 0, .5, 1, 2}), [4]float64{0, 2, 0, 4}},
		"a point":               {system(t, [6]float64{.5, 0, 0, .5, 1, 2}), [4]float64{2, 2, 4, 4}},
	} {
		box, sure := c.system.Bounds()
		got := [4]float64{box.Min[0], box.Max[0], box.Min[1], box.Max[1]}
		for i, want := range c.want {
			outside := got[i] - want
			if isMin := i%2 == 0; isMin {
				outside = -outside
			}
			if !sure || outside < -1e-12 || outside > 0.01*max(c.want[1], c.want[3]) {
				t.Errorf("%s: bounds %v (sure: %v), want just outside %v", name, got, sure, c.want)
			}
		}
	}
}

func contractions(t *rapid.T) [][6]float64 {
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) (row [6]float64) {
		for i := range row {
			row[i] = float64(rapid.IntRange(-45, 45).Draw(t, "entry")) / 100
		}
		return row
	}), 1, 5).Draw(t, "maps")
}

func TestBoundsHoldEveryOrbit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := system(t, contractions(t)...)
		box, sure := s.Bounds()
		random := rand.New(rand.NewPCG(1, 2))
		p := ifs.Point{0, 0}
		for step := range 1500 {
			p = s.Map(random.IntN(s.Len())).Apply(p)
			for i, v := range p {
				if step > 500 && (!sure || v < box.Min[i]-1e-12 || v > box.Max[i]+1e-12) {
					t.Fatalf("%v is outside %v (sure: %v)", p, box, sure)
				}
			}
		}
	})
}

func TestNormalFormIsConjugate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := system(t, contractions(t)...)
		normal := s.Normal()
		for n, m := range normal.Maps {
			if !equal(s.Map(n).Compose(normal.Frame), normal.Frame.Compose(m)) {
				t.Fatalf("map %d is not conjugate to its normal form", n+1)
			}
		}
	})
}

func equal(a, b ifs.Map) bool {
	for k := range 6 {
		if a.At(k/3, k%3).Cmp(b.At(k/3, k%3)) != 0 {
			return false
		}
	}
	return true
}

func TestInverseUndoesAMap(t *testing.T) {
	identity := planeMaps(t, [6]float64{1, 0, 0, 1, 0, 0})[0]
	rapid.Check(t, func(t *rapid.T) {
		m := planeMaps(t, contractions(t)...)[0]
		singular := new(big.Rat).Mul(m.At(0, 0), m.At(1, 1)).Cmp(new(big.Rat).Mul(m.At(0, 1), m.At(1, 0))) == 0
		if inverse, ok := m.Inverse(); ok == singular || ok && !equal(inverse.Compose(m), identity) {
			t.Fatalf("singular: %v, inverted: %v", singular, ok)
		}
	})
}

func TestContractionInAnotherMetric(t *testing.T) {
	// Each map stretches some lengths a hundredfold.
	s := system(t, [6]float64{0.5, 0, 100, 0.9, 0, 0}, [6]float64{0.5, 0, -100, 0.9, 1, 200})
	if _, sure := s.Bounds(); !sure || len(s.Knots()) != 3 {
		t.Errorf("sure: %v, knots: %v", sure, s.Knots())
	}
}

func TestContractionOnAverage(t *testing.T) {
	s := system(t, [6]float64{0, -1, 1, 0, 0, 0}, [6]float64{0.5, 0, 0, 0.5, 1, 0})
	if _, sure := s.Bounds(); sure {
		t.Error("a rotation was taken for a contraction")
	}
}

func TestRefusals(t *testing.T) {
	half := [6]float64{.5, 0, 0, .5, 0, 0}
	for want, c := range map[string]struct {
		rows    [][6]float64
		weights []float64
	}{
		"map 2 stretches by 3":    {[][6]float64{half, {3, 0, 0, 3, 1, 0}}, nil},
		"flies apart":             {[][6]float64{{1, 0, 0, 1, 1, 0}}, nil},
		"at least one map":        {nil, nil},
		"1 weights for 2 maps":    {[][6]float64{half, half}, []float64{1}},
		"weight 2 is NaN":         {[][6]float64{half, half}, []float64{1, math.NaN()}},
		"the weights sum to 0":    {[][6]float64{half}, []float64{0}},
		"finite and not negative": {[][6]float64{half}, []float64{-1}},
	} {
		_, err := ifs.NewSystem(planeMaps(t, c.rows...), ifs.Options{Weights: c.weights})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := system(t, [6]float64{0, 0, 0, .16, 0, 0}, half).Continuation(ifs.Word{1, 0})
	if err == nil || !strings.Contains(err.Error(), "map 1 is singular") {
		t.Errorf("continuing along a singular map: %v", err)
	}
}

func TestHausdorff(t *testing.T) {
	if d := ifs.Hausdorff([]ifs.Point{{0, 0}}, []ifs.Point{{0, 1}, {3, 4}}); d != 5 {
		t.Errorf("got %v, want 5", d)
	}
}

// The attractor is the segment [0, 1], and W^k({0}) is 2^-k from it.
func TestCollageBoundIsExactForASegment(t *testing.T) {
	s := system(t, [6]float64{.5, 0, 0, .5, 0, 0}, [6]float64{.5, 0, 0, .5, .5, 0})
	set := []ifs.Point{{0, 0}}
	for k := range 8 {
		if got, want := s.CollageBound(set), math.Ldexp(1, -k); math.Abs(got-want) > 1e-12 || len(set) != 1<<k {
			t.Errorf("after %d steps: %d points and a bound of %v, want %v", k, len(set), got, want)
		}
		set = s.Hutchinson(set)
	}
}

func TestCollageBoundHoldsForTheParabola(t *testing.T) {
	var parabola []ifs.Point
	for x := 0.0; x <= 2; x += 1.0 / 256 {
		parabola = append(parabola, ifs.Point{x, x * (2 - x)})
	}
	rapid.Check(t, func(rt *rapid.T) {
		coordinates := rapid.SliceOfN(rapid.Float64Range(-3, 3), 2, 2)
		point := rapid.Map(coordinates, func(p []float64) ifs.Point { return p })
		set := rapid.SliceOfN(point, 1, 20).Draw(rt, "set")
		bound := tent(t, 0.25).CollageBound(set)
		distance := ifs.Hausdorff(set, parabola)
		if bound < distance-0.01 {
			rt.Fatalf("the bound %v is below the distance %v", bound, distance)
		}
	})
}

func TestAddresses(t *testing.T) {
	for _, c := range []struct {
		text  string
		maps  int
		first ifs.Word
		fault string
	}{
		{"2111", 2, ifs.Word{1, 0, 0, 0}, ""},
		{"21(12)", 2, ifs.Word{1, 0, 0, 1, 0}, ""},
		{"12.3.10", 12, ifs.Word{11, 2, 9}, ""},
		{"12.(3)", 12, ifs.Word{11, 2, 2, 2, 2}, ""},
		{"215", 4, nil, `symbol 3 is "5"`},
		{"20", 4, nil, `symbol 2 is "0"`},
		{"2(1)2", 4, nil, "comes last"},
		{"", 4, nil, "needs a symbol"},
	} {
		a, err := ifs.ParseAddress(c.text, c.maps)
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) || !slices.Equal(a.First(5), c.first) {
			t.Errorf("%q: got %v, %v", c.text, a.First(5), err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		maps := rapid.IntRange(1, 30).Draw(t, "maps")
		word := ifs.Word(rapid.SliceOfN(rapid.IntRange(0, maps-1), 1, 9).Draw(t, "word"))
		if a, err := ifs.ParseAddress(word.Text(maps), maps); err != nil || !slices.Equal(a.Prefix, word) {
			t.Fatalf("%v came back as %v, %v", word, a, err)
		}
	})
}
