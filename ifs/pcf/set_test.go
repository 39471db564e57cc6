package pcf_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/pcf"
)

func samePoints(a, b []pcf.Point, gap float64) bool {
	return slices.EqualFunc(a, b, func(p, q pcf.Point) bool { return near(p, q, gap) })
}

func TestSearchFindsTheBuiltInSets(t *testing.T) {
	dimensions := []float64{1, math.Log2(3), math.Log(4) / math.Log(3), 2 * math.Log2(math.Phi), math.Log(7) / math.Log(3)}
	for n, name := range pcf.Names() {
		want := builtin(name)
		if math.Abs(want.Dimension()-dimensions[n]) > 1e-14 {
			t.Errorf("%s has dimension %v, want %v", name, want.Dimension(), dimensions[n])
		}
		for gap, maps := range map[float64][]ifs.Map{0: want.Maps(), 1e-5: typed(want.Maps())} {
			got := must(pcf.New(maps))
			if !samePoints(got.Boundary(), want.Boundary(), gap) || !samePoints(got.Vertices(), want.Vertices(), gap) {
				t.Errorf("%s has the vertices %v", name, got.Vertices())
			}
		}
	}
}

// Builtin knows the boundary, and New has to find it, in any position.
func TestSearchAgreesForAnyParameter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.SampledFrom([]string{"koch", "hata"}).Draw(t, "name")
		c := pcf.Point{big.NewRat(rapid.Int64Range(20, 80).Draw(t, "x"), 100), big.NewRat(rapid.Int64Range(10, 55).Draw(t, "y"), 100)}
		want, err := pcf.Builtin(name, c, 64)
		if err != nil || want.Dimension() > 1.8 {
			t.Skip()
		}
		sin, cos := math.Sincos(rapid.Float64Range(0, 7).Draw(t, "angle"))
		move := must(ifs.Plane(cos, -sin, sin, cos, .3, -.2))
		back, _ := move.Inverse()
		var maps []ifs.Map
		for _, m := range want.Maps() {
			maps = append(maps, move.Compose(m).Compose(back))
		}
		got, err := pcf.New(typed(maps))
		if err != nil || len(got.Vertices()) != len(want.Vertices()) {
			t.Fatal(got, err)
		}
		for j, p := range got.Vertices() {
			q := back.Apply(ifs.Point{float(p[0]), float(p[1])})
			w := want.Vertices()[j]
			if math.Hypot(q[0]-float(w[0]), q[1]-float(w[1])) > 1e-4 {
				t.Fatalf("vertex %d is %v, want %v", j, q, w)
			}
		}
	})
}

func pentagasket() (maps []ifs.Map) {
	r := 1 / (1 + math.Phi)
	for k := range 5 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / 5)
		maps = append(maps, must(ifs.Plane(r, 0, 0, r, (1-r)*cos, (1-r)*sin)))
	}
	return maps
}

// Each resistance is known in closed form.
func TestOtherSets(t *testing.T) {
	koch := planeMaps(`1/3 0 0 0 1/3 0;
		1/6 -sqrt(3)/6 1/3 sqrt(3)/6 1/6 0;
		1/6 sqrt(3)/6 1/2 -sqrt(3)/6 1/6 sqrt(3)/6;
		1/3 0 2/3 0 1/3 0`)
	turnedGasket := planeMaps(`-1/4 -sqrt(3)/4 1/2 sqrt(3)/4 -1/4 0;
		-1/4 -sqrt(3)/4 1 sqrt(3)/4 -1/4 0;
		-1/4 -sqrt(3)/4 3/4 sqrt(3)/4 -1/4 sqrt(3)/4`)
	for name, c := range map[string]struct {
		maps               []ifs.Map
		boundary, vertices int
		resistance         float64
	}{
		"Vicsek's cross":     {shrunk("1/3", "0 0; 2/3 0; 2/3 2/3; 0 2/3; 1/3 1/3"), 4, 16, 1. / 3},
		"gasket of side 3":   {shrunk("1/3", "0 0; 1/3 0; 2/3 0; 0 1/3; 1/3 1/3; 0 2/3"), 3, 10, 7. / 15},
		"pentagasket":        {pentagasket(), 5, 20, (math.Sqrt(161) - 9) / 8},
		"uneven, flipped":    {planeMaps("-1/3 0 1/3 0 1/3 0; 2/3 0 1/3 0 2/3 0"), 2, 3, 1. / 3},
		"Koch in four":       {koch, 2, 5, .25},
		"gasket, all turned": {turnedGasket, 3, 6, .6},
	} {
		t.Run(name, func(t *testing.T) {
			for _, maps := range [][]ifs.Map{c.maps, typed(c.maps)} {
				s := must(pcf.New(maps))
				if len(s.Boundary()) != c.boundary || len(s.Vertices()) != c.vertices {
					t.Fatalf("V_0 has %d points and V_1 has %d", len(s.Boundary()), len(s.Vertices()))
				}
				b := must(s.Harmonic(nil, nil))
				if _, r := b.Structure(); math.Abs(float(r[0])-c.resistance) > 1e-6 {
					t.Errorf("r = %v, want %v", float(r[0]), c.resistance)
				}
				wantSureBounds(t, must(b.Cardinal(c.boundary, big.NewRat(1, 2))))
			}
		})
	}
}

func TestNewRefuses(t *testing.T) {
	for _, c := range []struct {
		maps []ifs.Map
		want string
	}{
		{nil, "2 to 64 maps"},
		{make([]ifs.Map, 2), "map 1 has dimension 0"},
		{planeMaps(".5 0 0 0 .5 0; .5 0 .5 0 .4 0"), "map 2 is not a similitude"},
		{shrunk("1", "0 0; 1 0"), "must shrink"},
		{shrunk("0", "0 0; 1 0"), "must shrink"},
		{shrunk(".5", "0 0; 10^200 0"), "beyond the limit"},
		{shrunk(".5", "1 1; 1 1"), "one point"},
		{shrunk("1/3", "0 0; 2/3 0"), "disconnected"},
		{shrunk(".499", "0 0; .5 0; 0 .5"), "disconnected"},
		{shrunk(".8", "0 0; .2 0"), "cells overlap"},
		{shrunk(".6", "0 0; .4 0"), "cells 1 and 2 overlap"},
		{shrunk(".55", "0 0; .45 0; 0 .45"), "cells 1 and 2 overlap"},
		{shrunk(".5", "0 0; 0 0; .5 0; 0 .5"), "cells 1 and 2 overlap"},
		{shrunk(".5", "0 0; .5 0; 0 .5; .5 .5"), "not post-critically finite"},
		{shrunk("1/3", "0 0; 1/3 0; 2/3 0; 0 1/3; 2/3 1/3; 0 2/3; 1/3 2/3; 2/3 2/3"), "not post-critically finite"},
		{planeMaps(".5 0 0 0 .5 0; .5 0 .5 0 .5 0; 0 -.1 sqrt(2)/4 .1 0 0"), "no point whose address soon repeats"},
	} {
		wantError(t, failure(pcf.New(c.maps)), c.want)
	}
}

func TestBuiltinRefuses(t *testing.T) {
	for _, c := range []struct{ name, at, want string }{
		{"carpet", "0 0", "the sets are interval, gasket"},
		{"gasket", "0 0", "no parameter"},
		{"koch", ".5 .5", "overlap"},
		{"koch", "10^400 0", "overlap"},
		{"hata", ".5 0", "off the x axis"},
		{"hata", "0 .5", "less than 1 from both"},
	} {
		wantError(t, failure(pcf.Builtin(c.name, pcf.Point(rats(c.at)), 0)), c.want)
	}
	wantError(t, failure(pcf.Builtin("koch", pcf.Point{}, 1<<20)), "beyond the limit")
}

func TestBuiltinHasTheAskedPrecision(t *testing.T) {
	y := must(pcf.Builtin("gasket", pcf.Point{}, 500)).Boundary()[2][1]
	if off := float(y.Sub(y.Mul(y, y), big.NewRat(3, 4))); math.Abs(off) > 0x1p-499 {
		t.Errorf("the height squared is off by %v", off)
	}
}
