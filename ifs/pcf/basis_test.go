package pcf_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/pcf"
)

// The Schur complement is taken here by a dense solve, on vertices glued afresh.
func TestSnowflakeIsHarmonic(t *testing.T) {
	s := builtin("snowflake")
	b := harmonic("snowflake")
	d, r := b.Structure()
	h := mat.NewDense(30, 30, nil)
	var cells [][]int
	for i, m := range s.Maps() {
		var cell []int
		for _, p := range s.Boundary() {
			q := m.Apply(ifs.Point{float(p[0]), float(p[1])})
			cell = append(cell, slices.IndexFunc(s.Vertices(), func(v pcf.Point) bool {
				return math.Hypot(float(v[0])-q[0], float(v[1])-q[1]) < 1e-9
			}))
		}
		for n := range 36 {
			p, q := cell[n/6], cell[n%6]
			h.Set(p, q, h.At(p, q)+float(d[n/6][n%6])/float(r[i]))
		}
		cells = append(cells, cell)
	}
	var inner, schur mat.Dense
	if err := inner.Solve(h.Slice(6, 30, 6, 30), h.Slice(6, 30, 0, 6)); err != nil {
		t.Fatal(err)
	}
	schur.Mul(h.Slice(0, 6, 6, 30), &inner)
	schur.Sub(h.Slice(0, 6, 0, 6), &schur)
	for n := range 36 {
		k, l := n/6, n%6
		want := float(d[k][l])
		rotated := float(d[(k+1)%6][(l+1)%6])
		if math.Abs(schur.At(k, l)-want) > 1e-12 || math.Abs(rotated-want) > 1e-12 {
			t.Errorf("D is not harmonic and symmetric at %d, %d", k, l)
		}
		if got, want := float(b.Extension(6)[k][l]), -inner.At(cells[6][k]-6, l); math.Abs(got-want) > 1e-13 {
			t.Errorf("A_7 has %v at %d, %d, want %v", got, k, l, want)
		}
	}
	if _, err := s.Harmonic(d, r); err != nil {
		t.Error(err)
	}
}

// In series, the fork has the potential w = r_1² when r_2 = 1 - r_1².
func TestHataStructureIsFoundForAnyResistance(t *testing.T) {
	s := builtin("hata")
	rapid.Check(t, func(t *rapid.T) {
		r := big.NewRat(rapid.Int64Range(1, 99).Draw(t, "r"), 100)
		w := new(big.Rat).Mul(r, r)
		b, err := s.Harmonic(nil, []*big.Rat{r, new(big.Rat).Sub(big.NewRat(1, 1), w)})
		if err != nil {
			t.Fatal(err)
		}
		if got := b.Extension(1)[0][1]; !equal(got, w) {
			t.Fatalf("w = %v, want %v", got, w)
		}
	})
}

func TestHarmonicRefuses(t *testing.T) {
	const complete = "-2 1 1; 1 -2 1; 1 1 -2"
	s := builtin("gasket")
	for _, c := range [][3]string{
		{complete, ".5 .5 .5", "1.2 times the Laplacian"},
		{complete, ".6 .6 .5", "no multiple of the Laplacian"},
		{"-3 1 2; 1 -2 1; 2 1 -3", "", "no multiple of the Laplacian"},
		{complete, ".6", "1 resistances for 3 maps"},
		{complete, ".6 0 .6", "resistance 2 is 0"},
		{"-1 1; 1 -1", "", "has 2 rows"},
		{"-2 1 1; 1 -1; 1 1 -2", "", "row 2 of the Laplacian has 2 numbers"},
		{"-3 1 2; 1 -2 1; 1 1 -2", "", "symmetric"},
		{"2 -1 -1; -1 2 -1; -1 -1 2", "", "0 or positive"},
		{"-1 1 1; 1 -2 1; 1 1 -2", "", "row 1 of the Laplacian sums to 1"},
		{"-1 1 0; 1 -1 0; 0 0 0", "", "no path"},
	} {
		wantError(t, failure(s.Harmonic(rows(c[0]), rats(c[1]))), c[2])
	}
	wantError(t, failure(s.Harmonic(nil, make([]*big.Rat, 3))), "resistance 1 is missing")
	wantError(t, failure(s.Harmonic(nil, rats("1 1 10"))), "falls apart")
}

func TestPolynomialsReproducePlanes(t *testing.T) {
	slanted := must(pcf.New(shrunk("1/3", "0 0; 1/3 2/3; 2/3 4/3")))
	plane := func(p []*big.Rat) *big.Rat {
		v := new(big.Rat).Mul(p[0], big.NewRat(3, 1))
		return v.Add(v.Sub(v, p[1]), big.NewRat(2, 1))
	}
	for _, s := range []*pcf.Set{builtin("gasket"), builtin("hata"), slanted} {
		var data []pcf.Value
		for _, p := range s.Vertices() {
			data = append(data, pcf.Value{At: p, Value: plane(p[:])})
		}
		b := must(s.Polynomial())
		for v := range must(b.Interpolate(data, big.NewRat(-2, 3))).ExactLevel(3) {
			if !equal(v[2], plane(v[:])) {
				t.Fatalf("%v is off the plane", v)
			}
		}
		if d, r := b.Structure(); d != nil || r != nil || b.Extension(-1) != nil {
			t.Error("polynomials have a harmonic structure, or a map -1")
		}
	}
}

// A twig in the gasket's hole at the middle of each side puts the midpoints in V_0.
func TestPolynomialsReproduceQuadratics(t *testing.T) {
	s := must(pcf.New(append(shrunk(".5", "0 0; .5 0; 0 .5"), shrunk("1/32", "1/4 1/4; 15/32 1/4; 1/4 15/32")...)))
	quadratic := func(x, y float64) float64 { return x*x - 3*x*y + 2*y*y + y }
	var data []pcf.Value
	for _, p := range s.Vertices() {
		data = append(data, pcf.Value{At: p, Value: new(big.Rat).SetFloat64(quadratic(float(p[0]), float(p[1])))})
	}
	for v := range must(must(s.Polynomial()).Interpolate(data, big.NewRat(1, 3))).Level(3) {
		if math.Abs(v[2]-quadratic(v[0], v[1])) > 1e-14 {
			t.Fatalf("%v is off the quadratic", v)
		}
	}
}

func TestBadValuesAreNamed(t *testing.T) {
	b := harmonic("interval")
	rho := big.NewRat(1, 2)
	for _, c := range []struct {
		values []pcf.Value
		index  int
		want   string
	}{
		{values("0 0 1; 1 0 1"), -1, "the vertex (0.5, 0) has no value"},
		{values("0 0 1; .501 0 1; 1 0 1"), 1, "(0.501, 0) is not a vertex of level 1; the nearest is (0.5, 0)"},
		{values("0 0 1; 1 0 1; .9999 0 1"), 2, "comes twice"},
		{make([]pcf.Value, 1), 0, "missing"},
	} {
		err := failure(b.Interpolate(c.values, rho))
		wantError(t, err, c.want)
		if blame := new(pcf.ValueError); !errors.As(err, &blame) || blame.Index != c.index {
			t.Errorf("%v does not blame index %d", err, c.index)
		}
	}
	tiny := must(must(pcf.New(shrunk(".5", "0 0; .0001 0"))).Polynomial())
	wantError(t, failure(tiny.Interpolate(values(".00005 0 1"), rho)), "give more decimals")
	wantError(t, failure(b.Cardinal(3, rho)), "there is no vertex 4")
	wantError(t, failure(b.Cardinal(0)), "0 scaling factors for 2 maps")
	wantError(t, failure(b.Cardinal(0, rho, nil)), "scaling factor 2 is missing")
	wantError(t, failure(b.Cardinal(0, rats("0 -1")...)), "scaling factor 2 is -1")
	wantError(t, failure(b.Solve(rows("0 0"), rho)), "1 terms for 2 maps")
	wantError(t, failure(b.Solve(rows("0 0; 1"), rho)), "row 2 of the terms has 1 numbers")
}
