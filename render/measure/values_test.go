package measure_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/measure"
	"github.com/frondlab/frond/render/scene"
)

// takagi sums Σ pⁿ·tent(2ⁿx) for the tent of height 1 on [0, 2], which is the scene figure-2.
func takagi(p, x *big.Rat, terms int) *big.Rat {
	float := func(r *big.Rat) *big.Float { return new(big.Float).SetPrec(uint(terms) + 400).SetRat(r) }
	one, two := big.NewFloat(1), big.NewFloat(2)
	sum, weight, factor, at := float(new(big.Rat)), float(big.NewRat(1, 1)), float(p), float(x)
	for range terms {
		if at.Cmp(one) > 0 {
			at.Sub(two, at)
		}
		sum.Add(sum, new(big.Float).Mul(weight, at))
		weight.Mul(weight, factor)
		at.Mul(at, two)
	}
	total, _ := sum.Rat(nil)
	return total
}

func TestWrittenValuesAreRightToTheirLastPlace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := big.NewRat(rapid.Int64Range(-8, 8).Draw(t, "p"), 10)
		places := rapid.SampledFrom([]int{0, 3, 30}).Draw(t, "places")
		count := rapid.IntRange(2, 12).Draw(t, "count")
		e := evaluator("figure-2 set:p="+p.RatString(), measure.Options{Places: places})
		grid := must(collect(e.Grid(t.Context(), count)))
		if len(grid) != count {
			t.Fatalf("the grid has %d points", len(grid))
		}
		j := rapid.IntRange(0, count-1).Draw(t, "j")
		x := big.NewRat(int64(2*j), int64(count-1))
		alone := must(collect(e.At(t.Context(), x.RatString())))[0]
		truth := takagi(p, x, 400)
		for _, got := range []measure.Point{grid[j], alone} {
			if !keepsItsPromise(got, truth) || places > 0 && got.Places != places || places == 0 && got.Places < 12 {
				t.Fatalf("f(%v) = %v to %d places, want %s", x, got.Y, got.Places, truth.FloatString(32))
			}
		}
	})
}

// With a factor of 0.9, each digit of the value takes more than six digits of x.
func TestAnIrrationalXGetsTheDigitsThatItNeeds(t *testing.T) {
	root, _ := new(big.Float).SetPrec(2000).Sqrt(big.NewFloat(2)).Rat(nil)
	e := evaluator("figure-2 set:p=0.9", measure.Options{Places: 40})
	got := must(collect(e.At(t.Context(), "sqrt(2)")))[0]
	if truth := takagi(rat("0.9"), root, 1200); !keepsItsPromise(got, truth) {
		t.Errorf("got %v, want %s", got.Y, truth.FloatString(42))
	}
}

// For the knot k = √(1/2), f(k²) = k + 0.85·f(k), and f(k) = 1.
func TestAnIrrationalKnotGetsTheDigitsThatItNeeds(t *testing.T) {
	e := evaluator(`kind = "interpolation"
points = [[0, 0], ["sqrt(1/2)", 1], [1, 0]]
scale = 0.85`, measure.Options{Places: 25})
	got := must(collect(e.At(t.Context(), "1/2")))[0]
	if !keepsItsPromise(got, rat("1.55710678118654752440084436210")) {
		t.Errorf("got %v", got.Y)
	}
}

func TestTheParabolaByEveryMethod(t *testing.T) {
	ctx := t.Context()
	plain := evaluator(parabola, measure.Options{})
	wantPoints(t, plain.Grid(ctx, 5), "0 [0], 0.5 [0.75], 1 [1], 1.5 [0.75], 2 [0]")
	wantPoints(t, plain.Subdivide(ctx, 2), "0 [0], 0.5 [0.75], 1 [1], 1.5 [0.75], 2 [0]")
	wantPoints(t, evaluator(parabola, measure.Options{Derivative: 1, Exact: true}).At(ctx, "1/3"), "1/3 [4/3]")
	wantPoints(t, evaluator(parabola, measure.Options{Integral: true, Exact: true}).At(ctx, "2"), "2 [4/3]")
	wantPoints(t, evaluator(parabola+" address:1", measure.Options{}).Grid(ctx, 3), "0 [0], 2 [0], 4 [-8]")
}

func TestPlacesFollowTheUnits(t *testing.T) {
	ctx := t.Context()
	farAndTall := evaluator(parabola+" transform:1,0,0,1e30,1e30,0", measure.Options{})
	wantPoints(t, farAndTall.At(ctx, "1e30 + 1/2"), "1000000000000000000000000000000.5 [7.5e29]")
	wide := evaluator(parabola+" transform:1e20,0,0,1,0,0", measure.Options{Derivative: 1})
	wantPoints(t, wide.At(ctx, "0"), "0 [0.00000000000000000002]")
}

// At p = 0.999999 float64 loses the values, and f(2/3) = (2/3)/(1 - p).
func TestASlowFunctionLeavesFloat64OrWarns(t *testing.T) {
	var warnings []string
	warn := func(message string) { warnings = append(warnings, message) }
	e := evaluator("figure-2 set:p=0.999999", measure.Options{Warn: warn})
	got := must(collect(e.Grid(t.Context(), 4)))[1]
	if !keepsItsPromise(got, rat("2000000/3")) || got.Places < 8 || warnings != nil {
		t.Errorf("got %v to %d places, and the warnings %q", got.Y, got.Places, warnings)
	}

	e = evaluator("exp", measure.Options{Integral: true, Places: 30, Warn: warn})
	got = must(collect(e.At(t.Context(), "2")))[0]
	if got.Places > 16 || len(warnings) != 1 {
		t.Errorf("a quadrature has %d places, and the warnings %q", got.Places, warnings)
	}
}

func TestACornerDoesNotEndAGrid(t *testing.T) {
	var got []string
	for p, err := range evaluator("figure-2", measure.Options{Derivative: 1}).Grid(t.Context(), 3) {
		if corner, ok := errors.AsType[*interp.CornerError](err); ok {
			got = append(got, "a corner at "+corner.X.RatString())
		} else {
			got = append(got, fmt.Sprint(p.Y, err))
		}
	}
	if want := []string{"[2.5] <nil>", "a corner at 1", "[-2.5] <nil>"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	left := evaluator("figure-2", measure.Options{Derivative: 1, Side: interp.Left})
	wantPoints(t, left.At(t.Context(), "1"), "1 [-0.5]")
}

func TestDomains(t *testing.T) {
	for text, want := range map[string]string{
		"figure-2 depth:2":      "[[0 0] 0 8] [[0 1] -4 4] [[1 0] -2 6] [[1 1] -6 2]",
		"figure-2 address:2(1)": "[[1] -2 inf]",
		"figure-2 address:(12)": "[[] -inf inf]",
	} {
		var got []string
		for _, d := range must(collect(evaluator(text, measure.Options{}).Domains(t.Context()))) {
			got = append(got, fmt.Sprint([]any{d.Address.Prefix, d.From, d.To}))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

// The polynomial is 1 - 2x + 3x² + x³.
func TestAPolynomialCarriesItsDerivatives(t *testing.T) {
	e := evaluator("polynomial", measure.Options{Exact: true})
	wantPoints(t, e.At(t.Context(), "1/2"), "1/2 [7/8 7/4 9 6]")
	if got := e.Names(); !slices.Equal(got, []string{"y", "y'", "y''", "y'''"}) {
		t.Errorf("the names are %q", got)
	}
}

// The function has f(x/2) = 1 + f(x)/3 and f((x + 1)/2) = -1/2 + 3f(x)/5.
func TestALocalFunctionsClosureAndTrain(t *testing.T) {
	e := evaluator("tensor-train", measure.Options{})
	points := must(collect(e.Closure(t.Context(), "3/8")))
	want := [][2]string{{"0", "3/2"}, {"3/8", "137/150"}, {"1/2", "2/5"}, {"3/4", "-13/50"}}
	if !slices.EqualFunc(points, want, func(p measure.Point, w [2]string) bool {
		return p.X.Rat().Cmp(rat(w[0])) == 0 && keepsItsPromise(p, rat(w[1]))
	}) {
		t.Errorf("got %v, want %v", points, want)
	}
	last := must(e.TensorTrain(1))[0]
	if got := last[1][0][0]; math.Abs(got-0.4) > 1e-15 {
		t.Errorf("the train gives f(1/2) = %v", got)
	}
}

func TestVerticesOfTheGasket(t *testing.T) {
	for want, options := range map[string]measure.Options{"{1/4 0 -24/25}": {Exact: true}, "{0.25 0 -0.96}": {}} {
		vertices := must(collect(evaluator("pcf-figure-3", options).Vertices(t.Context(), 2)))
		if got := fmt.Sprint(vertices); len(vertices) != 15 || !strings.Contains(got, want) {
			t.Errorf("got %s, want 15 with %s", got, want)
		}
	}
}

func TestFunc(t *testing.T) {
	slope := must(evaluator(parabola, measure.Options{Derivative: 1}).Func())
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(0, 2).Draw(t, "x")
		if got := slope(x); !(math.Abs(got-(2-2*x)) < 1e-14) {
			t.Fatalf("f′(%v) = %v", x, got)
		}
	})
	for _, x := range []float64{-1, math.NaN(), math.Inf(1)} {
		if got := slope(x); !math.IsNaN(got) {
			t.Errorf("f′(%v) = %v", x, got)
		}
	}
}

func TestAnEvaluatorKeepsItsScene(t *testing.T) {
	s := open(parabola)
	e := must(measure.NewEvaluator(s, measure.Options{Exact: true}))
	if err := s.Set("set", "p=1/2"); err != nil {
		t.Fatal(err)
	}
	wantPoints(t, e.At(t.Context(), "p"), "1/4 [7/16]")
}

func TestSequencesStop(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	line := evaluator(parabola+" depth:2", measure.Options{})
	branches := evaluator("figure-2 depth:2", measure.Options{Branches: true})
	fractal := evaluator("pcf-figure-3", measure.Options{})
	for i, err := range []error{
		failure(line.At(cancelled, "1")),
		failure(line.Grid(cancelled, 9)),
		failure(line.Subdivide(cancelled, 3)),
		failure(line.Domains(cancelled)),
		failure(branches.At(cancelled, "3")),
		failure(fractal.Vertices(cancelled, 3)),
	} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("case %d: got %v", i+1, err)
		}
	}
	ctx := t.Context()
	line.At(ctx, "1", "2", "9")(once[measure.Point](t))
	line.Grid(ctx, 9)(once[measure.Point](t))
	branches.At(ctx, "3", "3")(once[measure.Point](t))
	line.Domains(ctx)(once[measure.Domain](t))
	fractal.Vertices(ctx, 3)(once[measure.Vertex](t))
}

// once returns a consumer that asks to stop, and fails if it is called again.
func once[T any](t *testing.T) func(T, error) bool {
	called := false
	return func(item T, err error) bool {
		if called || err != nil {
			t.Errorf("got %v and %v after the end", item, err)
		}
		called = true
		return false
	}
}

func TestErrorsSayWhatIsAtFaultAndNameNoFlag(t *testing.T) {
	ctx := t.Context()
	refused := func(text string, options measure.Options) error {
		_, err := measure.NewEvaluator(open(text), options)
		return err
	}
	option := func(name string) func(error) bool {
		return func(err error) bool {
			fault, ok := errors.AsType[*measure.OptionError](err)
			return ok && fault.Option == name
		}
	}
	is := func(target error) func(error) bool {
		return func(err error) bool { return errors.Is(err, target) }
	}
	ofScene := func(err error) bool { return errors.As(err, new(*scene.Error)) }
	plain, exact := evaluator(parabola, measure.Options{}), evaluator(parabola, measure.Options{Exact: true})
	_, funcErr := exact.Func()
	for i, c := range []struct {
		err   error
		holds func(error) bool
	}{
		{refused(parabola, measure.Options{Places: 10001}), option("Places")},
		{refused(parabola, measure.Options{Places: -1}), option("Places")},
		{refused(parabola, measure.Options{Places: 3, Exact: true}), option("Places")},
		{refused(parabola, measure.Options{Integral: true, Derivative: 1}), option("Integral")},
		{refused(parabola, measure.Options{Side: 7}), option("Side")},
		{refused("figure-2 set:p=1/pi", measure.Options{Exact: true}), option("Exact")},
		{failure(exact.At(ctx, "pi/4")), option("Exact")},
		{failure(evaluator("snowflake", measure.Options{Places: 40}).Vertices(ctx, 1)), option("Places")},
		{failure(evaluator("fern", measure.Options{}).At(ctx, "0")), ofScene},
		{failure(plain.At(ctx, "1+")), func(err error) bool { return !ofScene(err) }},
		{failure(plain.Grid(ctx, 1)), func(err error) bool { return !ofScene(err) }},
		{failure(plain.At(ctx, "3")), func(err error) bool { return errors.As(err, new(*interp.DomainError)) }},
		{failure(evaluator("pcf-figure-3", measure.Options{}).Grid(ctx, 3)), is(measure.ErrNotOnLine)},
		{failure(evaluator(parabola+" address:(1)", measure.Options{}).Grid(ctx, 3)), is(measure.ErrEndless)},
		{failure(evaluator("pcf-figure-3", measure.Options{Integral: true}).Vertices(ctx, 1)), is(errors.ErrUnsupported)},
		{failure(exact.Subdivide(ctx, 2)), is(errors.ErrUnsupported)},
		{failure(plain.Closure(ctx, "1")), is(errors.ErrUnsupported)},
		{failure(plain.Vertices(ctx, 1)), is(errors.ErrUnsupported)},
		{funcErr, is(errors.ErrUnsupported)},
	} {
		if c.err == nil || !c.holds(c.err) || strings.Contains(c.err.Error(), "--") {
			t.Errorf("case %d: got %v", i+1, c.err)
		}
	}
}
