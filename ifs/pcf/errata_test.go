package pcf_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/frondlab/frond/ifs/pcf"
)

// The values here are for the paper's examples, with its misprints corrected. They
// were worked out apart from this package.

const (
	figure3 = "0 0 2; 1 0 0; .5 .8660 2; .25 .4330 0; .5 0 -2; .75 .4330 2"
	figure5 = "0 0 0; 1 0 2; .5 .5 -2; .5 0 0; .75 -.25 2"
)

// wantColumns checks two columns of a table that begins with x and y, for ρ = .3 and 0.
func wantColumns(t *testing.T, b *pcf.Basis, data string, table [][]*big.Rat, first int) {
	t.Helper()
	for n, rho := range rats(".3 0") {
		var want []pcf.Value
		for _, row := range table {
			want = append(want, pcf.Value{At: pcf.Point(row), Value: row[first+n]})
		}
		wantValues(t, must(b.Interpolate(values(data), rho)), want)
	}
}

func TestGasketOfFigure3(t *testing.T) {
	b := harmonic("gasket")
	d, r := b.Structure()
	wantRows(t, "D", d, "-2 1 1; 1 -2 1; 1 1 -2")
	wantRows(t, "r", [][]*big.Rat{r}, "3/5 3/5 3/5")
	wantRows(t, "A_1", b.Extension(0), "1 0 0; 2/5 2/5 1/5; 2/5 1/5 2/5")
	table := rows(`1/4 0 -24/25 0; 1/8 1/8 -2/25 2/5; 3/8 1/8 -4/25 -2/5; 3/4 0 -34/25 -2/5;
		5/8 1/8 -12/25 0; 7/8 1/8 16/25 2/5; 1/2 1/4 6/25 6/5; 3/8 3/8 18/25 6/5; 5/8 3/8 46/25 8/5;
		1/8 0 14/125 22/25; 5/16 1/16 -124/125 -14/25; 3/4 1/8 22/125 14/25`)
	for _, row := range table {
		row[1].Mul(row[1], rats("sqrt(3)")[0])
	}
	wantColumns(t, b, figure3, table, 2)
	wantColumns(t, must(builtin("gasket").Harmonic(d, r)), figure3, table, 2)

	misprint := values(figure3)
	misprint[5].At[1] = rats("(2+sqrt(3))/4")[0]
	wantError(t, failure(b.Interpolate(misprint, r[0])), "value 6: (0.75, 0.933013) is not a vertex")
}

func TestHataTreeOfFigure5(t *testing.T) {
	s := builtin("hata")
	var vertices [][]*big.Rat
	for _, p := range s.Vertices() {
		vertices = append(vertices, p[:])
	}
	wantRows(t, "V_1", vertices, "0 0; 1 0; .5 .5; .5 0; .75 -.25")
	if d := s.Dimension(); math.Abs(d-1.388484) > 5e-7 {
		t.Errorf("the dimension is %v", d)
	}
	table := rows(`1/4 1/4 -39/20 -3/2 -13/20 -1/2 -13/10 -1; 1/4 1/2 -27/20 -3/2 -1/20 -1/2 -23/10 -2;
		3/4 0 21/20 3/2 7/20 1/2 7/10 1; 7/8 1/8 33/20 3/2 19/20 1/2 7/10 1;
		1/4 0 -27/200 0 -9/200 0 -9/100 0; 3/8 3/8 -849/400 -15/8 -413/400 -7/8 -87/50 -3/2;
		15/16 -1/16 723/400 15/8 359/400 7/8 191/100 2`)
	two := rows("-3 1 2; 1 -1 0; 2 0 -2")
	for _, c := range []struct {
		basis  *pcf.Basis
		column int
	}{
		{harmonic("hata"), 2},
		{must(s.Harmonic(nil, rats("sqrt(3)/2 1/4"))), 2},
		{must(s.Harmonic(nil, rats("1/2 3/4"))), 4},
		{must(s.Harmonic(two, nil)), 4},
		{must(s.Harmonic(two, rats("1/2 3/4"))), 4},
		{must(s.Polynomial()), 6},
		{must(must(pcf.New(s.Maps())).Harmonic(nil, rats("2 3"))), 4},
	} {
		wantColumns(t, c.basis, figure5, table, c.column)
	}
	wantRows(t, "A_2", harmonic("hata").Extension(1), "1/4 3/4 0; 0 1 0; 1/4 3/4 0")
	d, r := must(s.Harmonic(nil, rats("1/2 3/4"))).Structure()
	wantRows(t, "(D, r)", append(d, r), "-3 1 2; 1 -1 0; 2 0 -2; 1/2 3/4")
}

func TestHataTreeRefusesThePrintedParameter(t *testing.T) {
	s := builtin("hata")
	d := rows("-1-sqrt(3)/2 1 sqrt(3)/2; 1 -1 0; sqrt(3)/2 0 -sqrt(3)/2")
	r := rats("2/sqrt(3) -1/3")
	for _, err := range []error{failure(s.Harmonic(d, r)), failure(s.Harmonic(d, nil)), failure(s.Harmonic(nil, r))} {
		wantError(t, err, "h must exceed 1")
	}
	twice := values("0 0 0; 1 0 2; .5 .5 -2; .5 0 0; .5 0 0; .75 -.25 2")
	wantError(t, failure(harmonic("hata").Interpolate(twice, r[1])), "value 5: the vertex (0.5, 0) comes twice")
}

func TestSnowflakeHasNoPolynomials(t *testing.T) {
	s := builtin("snowflake")
	if len(s.Boundary()) != 6 || len(s.Vertices()) != 30 {
		t.Errorf("V_0 has %d points and V_1 has %d", len(s.Boundary()), len(s.Vertices()))
	}
	for k, p := range s.Boundary() {
		y, x := math.Sincos(math.Pi * float64(k+1) / 3)
		if math.Hypot(float(p[0])-x, float(p[1])-y) > 1e-15 {
			t.Errorf("p_%d is %v", k+1, p)
		}
	}
	wantError(t, failure(s.Polynomial()), "6 boundary points lie on a circle")
	wantError(t, failure(must(pcf.New(typed(s.Maps()))).Polynomial()), "6 boundary points lie on a circle")
}

// With these values the function undoes the curve's parametrisation K(t).
func TestKochCurveOfExample2_5(t *testing.T) {
	f := must(harmonic("koch").Interpolate(values("0 0 0; 1 0 1; .5 .2887 .5"), rats(".3")...))
	wantValues(t, f, values("1/3 0 1/4; 1/2 sqrt(3)/6 1/2; 2/3 0 3/4"))
	wantError(t, failure(f.Set().Polynomial()), "its boundary has 2 points")
}

// valueAt returns the function where its address repeats a word, outermost map first.
func valueAt(f *pcf.Function, word ...int) []*big.Rat {
	maps := f.Maps()
	w := maps[word[0]]
	for _, i := range word[1:] {
		w = w.Compose(maps[i])
	}
	p, _ := w.FixedPoint()
	return p[:3]
}

func TestExamples2_2And2_3OnTheInterval(t *testing.T) {
	for _, b := range []*pcf.Basis{harmonic("interval"), must(builtin("interval").Polynomial())} {
		takagi := must(b.Interpolate(values("0 0 0; .5 0 .5; 1 0 0"), rats(".5")...))
		singular := must(b.Interpolate(values("0 0 0; .5 0 .3; 1 0 1"), rats(".3 .7")...))
		parabola := must(b.Interpolate(values("0 0 0; .5 0 .25; 1 0 0"), rats(".25")...))
		wantRows(t, "the graph", [][]*big.Rat{valueAt(takagi, 0, 1), valueAt(takagi, 0, 0, 1, 1), valueAt(singular, 0, 1)},
			"1/3 0 2/3; 1/5 0 8/15; 1/3 0 9/79")
		wantValues(t, singular, values("1/4 0 .09; 3/4 0 .51"))
		wantValues(t, parabola, values("1/8 0 7/64; 5/8 0 15/64"))
		wantRows(t, "the integrals", [][]*big.Rat{{takagi.Integral(), singular.Integral(), parabola.Integral()}}, "1/2 .3 1/6")
	}
}

func TestExample3_3Jumps(t *testing.T) {
	b := harmonic("interval")
	f := must(b.Solve(rows("0 0; .5 .5"), rats(".4")...))
	wantValues(t, f, values("0 0 0; 1 0 5/6; 1/2 0 1/3; 1/4 0 2/15; 3/4 0 19/30"))
	wantRows(t, "h(1/3)", [][]*big.Rat{valueAt(f, 0, 1)}, "1/3 0 5/21")
	wantError(t, f.Compatible(nil), "jumps at (0.5, 0): cell 1 gives it 1/3 there, and cell 2 gives 0.5")
	wantError(t, f.Compatible(f.Values()), "value 3: the vertex (0.5, 0) has the value 1/3, but the equation of cell 2 gives 0.5")
	for _, continuous := range []*pcf.Function{
		must(b.Solve(rows("0 0; 0 0"), rats(".4 .4")...)),
		must(b.Solve(rows("0 0; .5 .5"), rats(".4 .6")...)),
	} {
		if err := continuous.Compatible(nil); err != nil {
			t.Error(err)
		}
	}
}

func TestExample3_11IsHarmonic(t *testing.T) {
	b := must(builtin("interval").Harmonic(nil, rats(".3 .7")))
	got := must(b.Interpolate(values("0 0 0; .5 0 .3; 1 0 1"), rats("0")...))
	want := must(harmonic("interval").Solve(rows("0 0; .3 .3"), rats(".3 .7")...))
	if !slices.EqualFunc(slices.Collect(got.ExactLevel(6)), slices.Collect(want.ExactLevel(6)),
		func(a, b [3]*big.Rat) bool { return slices.EqualFunc(a[:], b[:], equal) }) {
		t.Error("the harmonic function is not that of Example 3.3")
	}
	// The slope over the last 2^-m is 1.4^m, so no Lipschitz constant serves.
	wantValues(t, got, values("3/4 0 1-.7^2; 7/8 0 1-.7^3"))
}
