package interp_test

import (
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

var (
	example37   = through("0 0 2/3 1 2 0", "2/9")
	example56   = through("0 0 1 1 2 0", "0.3")
	example58   = through("0 .25 .25 0 .5 -.25 .75 .5 1 .25", "0.25")
	example59   = through("0 .25 .25 0 .5 .15 .75 .6 1 .25", ".55 .45 .45 .45")
	parabola    = through("0 0 1 1 2 0", "0.25")
	weierstrass = ofFormulas("x/2", "0.6*y + sin(pi*x)", "(x + 1)/2", "0.6*y - sin(pi*x)")
	exponential = ofFormulas("x/2 + 1/2", "sqrt(e*y)", "x/2 + 1", "e*sqrt(y)")
)

func TestExactValues(t *testing.T) {
	slope := func(f *interp.Function, order int) interp.Graph { return must(f.Slopes(order)) }
	integral := func(f *interp.Function) interp.Graph { return must(f.Integral()) }
	for i, c := range []struct {
		g             interp.Graph
		word, x, want string
	}{
		{example37, "", "2/9", "5/9"},
		{example37, "", "10/9", "8/9"},
		{example37, "1", "6", "-27/2"},
		{example37, "2", "-1", "-27/4"},
		{example56, "1", "3", "-7/3"},
		{example56, "21", "3", "-11/9"},
		{example56, "221", "3", "17/27"},
		{example56, "(2)", "-10", "-2140/27"},
		{example58, "1", "2", "1/4"},
		{example58, "4", "-1", "-15/4"},
		{example58, "23", "5", "-15/4"},
		{example59, "", "1/8", "7/100"},
		{example59, "1", "2", "43/44"},
		{example59, "4", "-1", "-55/36"},
		{example59, "23", "5", "-991/324"},
		{parabola, "(21)", "100/7", "100/7*(2 - 100/7)"},
		{through("0 0 .5 .5 1 0", ".5"), "", "1/5", "8/15"},
		{through("2 0 1 1 0 0", ".3"), "2", "3", "-7/3"},

		{slope(example37, 1), "", "2/3", "3/4"},
		{slope(example37, 1), "", "0", "9/2"},
		{slope(example37, 1), "", "2", "-9/8"},
		{slope(example56, 1), "", "2/3", "5/8"},
		{slope(parabola, 1), "(1)", "7", "-12"},
		{slope(parabola, 2), "", "1/7", "-2"},
		{slope(parabola, 3), "", "1", "0"},

		{integral(example37), "", "2", "9/7"},
		{integral(example58), "", "1", "1/12"},
		{integral(example59), "", "1", "1/4"},
		{integral(parabola), "(2)", "-3", "18"},
		{integral(through("0 1 .5 3 1 2", ".5 -.5")), "", "1", "9/4"},
	} {
		v, err := c.g.At(number(c.x), interp.Query{Along: along(c.word), Exact: true})
		if err != nil || !v.Exact || v.Y[0].Cmp(number(c.want)) != 0 {
			t.Errorf("case %d: got %v, %v; want %s", i+1, v.Y, err, c.want)
		}
		near(t, c.g, c.word, c.x, c.want, 9)
		near(t, c.g, c.word, c.x, c.want, 60)
	}
}

func TestAThirdIsAThird(t *testing.T) {
	// f(1/3) = 1/3 + d·f(2/3) and f(2/3) = 1/3 + d·f(1/3).
	near(t, through("0 0 .5 .5 1 0", ".9"), "", "1/3", "10/3", 12)
}

func TestFormulas(t *testing.T) {
	near(t, weierstrass, "", "1/4", "1", 30)
	near(t, weierstrass, "", "1/3", "sqrt(3)/2/1.6", 12)
	near(t, weierstrass, "(12)", "9/4", "1", 12)
	near(t, must(weierstrass.Integral()), "(1)", "2 + 1/4", "(1 + 0.6)/(2*pi)", 11)
	near(t, exponential, "", "1.3", "exp(1.3)", 40)
	near(t, exponential, "(21)", "-3.7", "exp(-3.7)", 25)
	near(t, must(exponential.Integral()), "", "1.7", "exp(1.7) - e", 11)
	f := must(interp.OfFormula(expr.MustParse("log(x)*sin(3*x)"), number("1"), number("2")))
	near(t, f, "(12)", "1/50", "log(1/50)*sin(3/50)", 25)
	near(t, must(f.Slopes(1)), "(1)", "9", "sin(27)/9 + 3*log(9)*cos(27)", 12)
	_, err := f.At(number("-1"), interp.Query{Along: along("(2)"), Places: 9})
	if !errors.Is(err, interp.ErrDropped) {
		t.Errorf("log(-1): %v", err)
	}
	// These nonlinear maps have the graph of exp(x) - 1, and are flat enough for Theorem 6.3.
	flat := ofFormulas(
		"x/2", "exp(x/2) - 1 + (y^2 - (exp(x) - 1)^2)/40",
		"(x + 1)/2", "exp((x + 1)/2) - 1 + (y^2 - (exp(x) - 1)^2)/40",
	)
	near(t, must(flat.Slopes(1)), "", "0.3", "exp(0.3)", 12)
	near(t, must(flat.Slopes(2)), "", "0.5", "exp(0.5)", 12)
}

func TestOfFormulaIsTheLimitOfThePapersMaps(t *testing.T) {
	const shear, x, y = 1e6, 0.3, 1.5
	g := func(x float64) float64 { return math.Exp(x) + shear*x }
	root := x
	for range 8 {
		root -= (g(root) - (y + shear*x)) / (math.Exp(root) + shear)
	}
	s := must(must(interp.OfFormula(expr.MustParse("exp(x)"), number("0"), number("1"))).System())
	if got, want := s.Apply(0, [2]float64{x, y})[1], g(root/2)-shear*x/2; math.Abs(got-want) > 1/shear {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	at := func(g interp.Graph, word, x string) error {
		_, err := g.At(number(x), interp.Query{Along: along(word), Places: 9})
		return err
	}
	_, second := example56.Slopes(2)
	_, sheared := interp.Image(pairs("0 0 1 1"), must(ifs.Plane(1, 1, 0, 1, 0, 0)))
	for want, err := range map[string]error{
		"outside the domain [0, 2]": at(example56, "", "3"),
		"[-9, 7]":                   at(example58, "23", "8"),
		"[-2, ∞)":                   at(example56, "2(1)", "-3"),
		"(-∞, 4]":                   at(example56, "1(2)", "5"),
		"-0.5 from the left and 0.5 from the right": at(must(example56.Slopes(1)), "", "1"),
		"no derivative at x = 0.2":                  at(must(example59.Slopes(1)), "", "0.2"),
		"order 2":                                   second,
		"must be 0":                                 sheared,
		"singular":                                  at(through("0 0 1 1 2 0", "0"), "1", "3"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFacts(t *testing.T) {
	dimension := func(f *interp.Function) float64 {
		d, _ := f.Dimension()
		return d
	}
	derivatives := func(f *interp.Function) float64 { return float64(f.Smoothness().Derivatives) }
	for i, c := range []struct{ got, want float64 }{
		{dimension(through("0 0 .8 1 2 0", ".7 .6")), 1.363534},
		{dimension(through("0 0 1 1 2 0", ".8")), 1.678072},
		{dimension(example58), 1},
		{dimension(example59), 1.463000},
		{dimension(through("0 0 1 1 2 2", ".9")), 1},
		{dimension(weierstrass), 2 + math.Log2(0.6)},
		{example56.Smoothness().Lipschitz, 2.5},
		{example37.Smoothness().Lipschitz, 4.5},
		{must(example37.Derivative()).Smoothness().Holder, 0.369070},
		{derivatives(example37), 1},
		{derivatives(parabola), 16},
		{derivatives(example56), 0},
	} {
		if !(math.Abs(c.got-c.want) < 1e-6) {
			t.Errorf("case %d: got %v, want %v", i+1, c.got, c.want)
		}
	}
	if !example56.Smoothness().Unique || example37.Smoothness().Unique || example58.Smoothness().Unique {
		t.Error("of Examples 5.6, 3.7 and 5.8, only the first meets Theorem 6.4")
	}
}

func TestTheProbabilitiesOfValues(t *testing.T) {
	f := through("0 0 .5 1 1 0", "0.3")
	branches := must(interp.Branches(f, number("10/7"), 8, interp.Query{Exact: true}))
	if len(branches) != 8 {
		t.Fatalf("got %d values", len(branches))
	}
	for m, b := range branches {
		if want := strings.Repeat("2", m) + "1"; b.Word.Text(2) != want || b.Chance.Cmp(big.NewRat(1, 2<<m)) != 0 {
			t.Errorf("got %v for %s, want 2^-%d for %s", b.Chance, b.Word.Text(2), m+1, want)
		}
	}
	one := must(interp.Branches(parabola, number("3"), 8, interp.Query{Places: 12}))
	if len(one) != 1 || one[0].Chance.Cmp(big.NewRat(255, 256)) != 0 {
		t.Errorf("a parabola has one continuation, not %v", one)
	}
}

func TestAFactorNearOneIsNotReportedAsOne(t *testing.T) {
	why := through("0 0 1 1 2 0", "0.999999").Smoothness().Why
	if !strings.Contains(why, "scales y by 0.999999,") {
		t.Error(why)
	}
}
