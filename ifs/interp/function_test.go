package interp_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func number(text string) *big.Rat { return must(expr.MustParse(text).Value(256, nil)) }

func numbers(text string) (out []*big.Rat) {
	for _, field := range strings.Fields(text) {
		out = append(out, number(field))
	}
	return out
}

func pairs(text string) (points [][2]*big.Rat) {
	for v := numbers(text); len(v) > 0; v = v[2:] {
		points = append(points, [2]*big.Rat(v))
	}
	return points
}

func through(points, scale string) *interp.Function {
	return must(interp.OfMaps(must(interp.Maps(pairs(points), numbers(scale)...))))
}

func ofFormulas(maps ...string) *interp.Function {
	var all []analytic.Map
	for ; len(maps) > 0; maps = maps[2:] {
		all = append(all, analytic.Map{expr.MustParse(maps[0]), expr.MustParse(maps[1])})
	}
	return must(interp.OfSystem(must(analytic.New(all, analytic.Options{})), 256))
}

func along(word string) (a ifs.Address) {
	if word != "" {
		a = must(ifs.ParseAddress(word, 9))
	}
	return a
}

func float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// near requires a value to so many places.
func near(t rapid.TB, g interp.Graph, word, x, want string, places int) {
	t.Helper()
	v, err := g.At(number(x), interp.Query{Along: along(word), Places: places + 1})
	if err != nil {
		t.Fatalf("f_%s(%s): %v", word, x, err)
	}
	if off := new(big.Rat).Sub(v.Y[0], number(want)); off.Abs(off).Cmp(number(fmt.Sprint("1e-", places))) > 0 || v.Places < places {
		t.Fatalf("f_%s(%s) = %s to %d places, want %s", word, x, v.Y[0].FloatString(places+1), v.Places, want)
	}
}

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
		{example37, "", "2/9", "5/9"}, {example37, "", "10/9", "8/9"}, {example37, "1", "6", "-27/2"}, {example37, "2", "-1", "-27/4"},
		{example56, "1", "3", "-7/3"}, {example56, "21", "3", "-11/9"}, {example56, "221", "3", "17/27"}, {example56, "(2)", "-10", "-2140/27"},
		{example58, "1", "2", "1/4"}, {example58, "4", "-1", "-15/4"}, {example58, "23", "5", "-15/4"},
		{example59, "", "1/8", "7/100"}, {example59, "1", "2", "43/44"}, {example59, "4", "-1", "-55/36"}, {example59, "23", "5", "-991/324"},
		{parabola, "(21)", "100/7", "100/7*(2 - 100/7)"}, {through("0 0 .5 .5 1 0", ".5"), "", "1/5", "8/15"},
		{through("2 0 1 1 0 0", ".3"), "2", "3", "-7/3"},
		{slope(example37, 1), "", "2/3", "3/4"}, {slope(example37, 1), "", "0", "9/2"}, {slope(example37, 1), "", "2", "-9/8"},
		{slope(example56, 1), "", "2/3", "5/8"}, {slope(parabola, 1), "(1)", "7", "-12"}, {slope(parabola, 2), "", "1/7", "-2"}, {slope(parabola, 3), "", "1", "0"},
		{integral(example37), "", "2", "9/7"}, {integral(example58), "", "1", "1/12"}, {integral(example59), "", "1", "1/4"},
		{integral(parabola), "(2)", "-3", "18"}, {integral(through("0 1 .5 3 1 2", ".5 -.5")), "", "1", "9/4"},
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
	if _, err := f.At(number("-1"), interp.Query{Along: along("(2)"), Places: 9}); !errors.Is(err, interp.ErrDropped) {
		t.Errorf("log(-1): %v", err)
	}
	// These nonlinear maps have the graph of exp(x) - 1, and are flat enough for Theorem 6.3.
	flat := ofFormulas("x/2", "exp(x/2) - 1 + (y^2 - (exp(x) - 1)^2)/40", "(x + 1)/2", "exp((x + 1)/2) - 1 + (y^2 - (exp(x) - 1)^2)/40")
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
		"outside the domain [0, 2]": at(example56, "", "3"), "[-9, 7]": at(example58, "23", "8"), "[-2, ∞)": at(example56, "2(1)", "-3"),
		"(-∞, 4]": at(example56, "1(2)", "5"), "-0.5 from the left and 0.5 from the right": at(must(example56.Slopes(1)), "", "1"),
		"no derivative at x = 0.2": at(must(example59.Slopes(1)), "", "0.2"), "order 2": second, "must be 0": sheared,
		"singular": at(through("0 0 1 1 2 0", "0"), "1", "3"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFacts(t *testing.T) {
	dimension := func(f *interp.Function) float64 { d, _ := f.Dimension(); return d }
	for i, c := range [][2]float64{
		{dimension(through("0 0 .8 1 2 0", ".7 .6")), 1.363534}, {dimension(through("0 0 1 1 2 0", ".8")), 1.678072}, {dimension(example58), 1},
		{dimension(example59), 1.463000}, {dimension(through("0 0 1 1 2 2", ".9")), 1}, {dimension(weierstrass), 2 + math.Log2(0.6)},
		{example56.Smoothness().Lipschitz, 2.5}, {example37.Smoothness().Lipschitz, 4.5}, {must(example37.Derivative()).Smoothness().Holder, 0.369070},
		{float64(example37.Smoothness().Derivatives), 1}, {float64(parabola.Smoothness().Derivatives), 16}, {float64(example56.Smoothness().Derivatives), 0},
	} {
		if !(math.Abs(c[0]-c[1]) < 1e-6) {
			t.Errorf("case %d: got %v, want %v", i+1, c[0], c[1])
		}
	}
	if !example56.Smoothness().Unique || example37.Smoothness().Unique || example58.Smoothness().Unique {
		t.Error("of Examples 5.6, 3.7 and 5.8, only the first meets Theorem 6.4")
	}
}

func TestSuperFunctions(t *testing.T) {
	points := pairs("0 0 30 90 60 70 100 10")
	pool := []interp.Member{{Scale: numbers(".4")}, {Scale: numbers(".6")}}
	super := func(word string) *interp.Function { return must(interp.Super(points, pool, along(word), 64)) }
	for word, c := range map[string]struct {
		to1, to2, dimension float64
		integral, value     string
	}{
		"(1)": {0, 4.146078, 1.164765, "25750/3", "32.46"}, "(2)": {4.146078, 0, 1.532850, "12625", "55.08"},
		"(112)": {0.300747, 3.856137, 1.287202, "1002250/113", "32.46"}, "(221)": {3.126644, 1.049543, 1.409895, "1241750/107", "55.08"},
		"(12)": {0.885678, 3.276219, 1.348516, "179250/19", "39.42"}, "2(12)": {2.214194, 1.965731, 1.348516, "203500/19", "44.64"},
	} {
		f := super(word)
		near(t, f, "", "2.7", c.value, 12)
		near(t, must(f.Integral()), "", "100", c.integral, 20)
		to1, _, err := interp.Distance(f, super("(1)"))
		to2, closed, other := interp.Distance(f, super("(2)"))
		dimension, _ := f.Dimension()
		if err != nil || other != nil || !closed || !(math.Abs(to1-c.to1)+math.Abs(to2-c.to2)+math.Abs(dimension-c.dimension) < 2e-6) {
			t.Errorf("%s: distances %v and %v, dimension %v: %v", word, to1, to2, dimension, errors.Join(err, other))
		}
	}
	near(t, must(super("(12)").Integral()), "", "30", "2575.263", 3)
	// Table 1 has e = 0.86 for the first map, and a finite word acts on the broken line.
	near(t, super("1"), "", "4.5", "0.86*15 + 0.4*45", 12)
	if got := super("(2)").Smoothness().Holder; math.Abs(got-0.424283) > 1e-6 {
		t.Errorf("the Hölder exponent is %v", got)
	}
	pool = []interp.Member{{Scale: numbers(".1")}}
	if _, err := must(super("(1)").Slopes(1)).At(number("30"), interp.Query{Exact: true}); !strings.Contains(fmt.Sprint(err), "2.288888889 from the left and 0.7833333333") {
		t.Errorf("the slopes at 30 are 103/45 and 47/60: %v", err)
	}
	points = pairs("0 0 .5 0 1 0")
	pool = []interp.Member{{Scale: numbers(".6"), Terms: []*expr.Formula{expr.MustParse("sin(pi*x)"), expr.MustParse("1 - sin(pi*x)")}}}
	near(t, super("1(11)"), "", "1/3", "sqrt(3)/2/1.6", 12)
}

func TestACurveThatIsNotTriangular(t *testing.T) {
	plane := func(text string) ifs.Map { v := numbers(text); return must(ifs.NewMap(v[:3], v[3:])) }
	c := must(interp.NewCurve(must(ifs.NewSystem([]ifs.Map{plane(".4 .2 0 .2 .4 0"), plane(".6 0 .4 -.2 .2 .2")}, ifs.Options{}))))
	for x, want := range map[string]string{"1/4": "0.182101969588", "1/2": "0.195153159757", "3/4": "0.118921767630", "16/25": "4/25"} {
		near(t, c, "", x, want, 12)
	}
	for x, want := range map[string]string{"0": "1", "2/5": "0", "1": "-1/2"} {
		near(t, must(c.Slopes(1)), "", x, want, 10)
	}
	// The triangle has area 1/10, and each map scales area by 3/25.
	near(t, must(c.Integral()), "", "1", "(1/10)/(1 - 6/25)", 20)
	near(t, c, "2", "-2/3", "-5/3", 12)
}

func drawData(t *rapid.T) ([][2]*big.Rat, []*big.Rat) {
	var points [][2]*big.Rat
	var scale []*big.Rat
	x := int64(rapid.IntRange(-5, 5).Draw(t, "x"))
	equal := rapid.Bool().Draw(t, "equal")
	for range rapid.IntRange(3, 5).Draw(t, "points") {
		points = append(points, [2]*big.Rat{big.NewRat(x, 3), big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "y"), 4)})
		scale = append(scale, big.NewRat(2*rapid.Int64Range(-4, 3).Draw(t, "d")+1, 10))
		x++
		if !equal {
			x += rapid.Int64Range(0, 3).Draw(t, "step")
		}
	}
	return points, scale[1:]
}

func drawPlace(t *rapid.T, g interp.Graph, a ifs.Address) *big.Rat {
	from, to, _ := g.Domain(a)
	x := new(big.Rat).Sub(to, from)
	return x.Mul(x, big.NewRat(rapid.Int64Range(0, 97).Draw(t, "place"), 97)).Add(x, from)
}

func valueAt(g interp.Graph, word ifs.Word, x *big.Rat) string {
	return must(g.At(x, interp.Query{Along: ifs.Address{Prefix: word}, Places: 14})).Y[0].RatString()
}

func TestTheTheorems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, scale := drawData(t)
		maps := must(interp.Maps(points, scale...))
		f := must(interp.OfMaps(maps))
		system := must(ifs.NewSystem(maps, ifs.Options{}))
		n := len(maps)
		for _, p := range points {
			near(t, f, "", p[0].RatString(), p[1].RatString(), 12)
		}
		word := ifs.Word(rapid.SliceOfN(rapid.IntRange(0, n-1), 1, 3).Draw(t, "word"))
		x := drawPlace(t, f, ifs.Address{Prefix: word})
		y := valueAt(f, word, x)
		// Continuations are nested, and bisection agrees with the equation.
		near(t, f, word.Text(n)+"(12)", x.RatString(), y, 12)
		curve := must(interp.NewCurve(system))
		near(t, curve, word.Text(n), x.RatString(), y, 12)
		near(t, must(curve.Integral()), word.Text(n), x.RatString(), valueAt(must(f.Integral()), word, x), 12)

		// Theorem 5.4(4): the conjugated system has the continuation as its attractor.
		out := must(system.Continuation(word))
		back, _ := out.Inverse()
		var conjugated, twice []ifs.Map
		for _, w := range maps {
			conjugated = append(conjugated, out.Compose(w).Compose(back))
			for _, inner := range maps {
				twice = append(twice, w.Compose(inner))
			}
		}
		near(t, must(interp.OfMaps(conjugated)), "", x.RatString(), y, 12)

		// Theorem 6.1: W and W∘W have the same outer continuations.
		far := drawPlace(t, f, along("111"))
		near(t, must(interp.OfMaps(twice)), "(1)", far.RatString(), valueAt(f, ifs.Word{0, 0, 0}, far), 12)

		// Affine invariance, also where x is reversed.
		p := float64(rapid.SampledFrom([]int{-2, 3}).Draw(t, "p"))
		image := must(interp.OfMaps(must(interp.Maps(must(interp.Image(points, must(ifs.Plane(p, 0, 0.5, -3, 1, 2)))), scale...))))
		near(t, image, word.Text(n), fmt.Sprintf("%v*(%v) + 1", p, x), fmt.Sprintf("(%v)/2 - 3*(%s) + 2", x, y), 12)
	})
}

func TestGridsAndMeshesAgreeWithSingleValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, scale := drawData(t)
		f := must(interp.OfMaps(must(interp.Maps(points, scale...))))
		count := rapid.IntRange(2, 200).Draw(t, "count")
		y, bound, err := f.Grid(t.Context(), count)
		if err != nil || bound > 1e-12 {
			t.Fatal(bound, err)
		}
		j := rapid.IntRange(0, count-1).Draw(t, "j")
		x := number(fmt.Sprintf("(%v)*(1 - %d/%d) + (%v)*%[2]d/%[3]d", points[0][0], j, count-1, points[len(points)-1][0]))
		if want := float(must(f.At(x, interp.Query{Places: 20})).Y[0]); math.Abs(y[j]-want) > bound {
			t.Fatalf("point %d is %v, want %v within %v", j, y[j], want, bound)
		}
		mesh := must(f.Subdivide(3))
		for k, p := range points {
			if got := mesh[k*len(scale)*len(scale)]; math.Abs(got[0]-float(p[0]))+math.Abs(got[1]-float(p[1])) > 1e-12 {
				t.Fatalf("the mesh has %v for point %d", got, k+1)
			}
		}
	})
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
	if one := must(interp.Branches(parabola, number("3"), 8, interp.Query{Places: 12})); len(one) != 1 || one[0].Chance.Cmp(big.NewRat(255, 256)) != 0 {
		t.Errorf("a parabola has one continuation, not %v", one)
	}
}

func TestVectorValues(t *testing.T) {
	// (x, x², x³) mixes its values by a triangular matrix, which differs between the halves.
	maps := must(interp.VectorMaps([][]*big.Rat{numbers("0 0 0"), numbers(".5 .25 .125"), numbers("1 1 1")},
		[][]*big.Rat{numbers("1/4 0"), numbers("0 1/8")}, [][]*big.Rat{numbers("1/4 0"), numbers("3/8 1/8")}))
	c := must(interp.NewCurve(must(ifs.NewSystem(maps, ifs.Options{}))))
	for want, g := range map[string]interp.Graph{"[100/9 1000/27]": c, "[1000/81 2500/81]": must(c.Integral())} {
		v := must(g.At(number("10/3"), interp.Query{Along: along("(1)"), Places: 20}))
		for j, y := range numbers(strings.Trim(want, "[]")) {
			if math.Abs(float(v.Y[j])-float(y)) > 1e-14 {
				t.Errorf("got %v, want %s", v.Y, want)
			}
		}
	}
}
