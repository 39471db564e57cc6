package expr_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/expr"
)

var variables = []string{"x", "y"}

func randomFormula(t *rapid.T, depth int) string {
	if depth == 0 {
		return rapid.SampledFrom([]string{"x", "y", "x", "2", "0.75", "e"}).Draw(t, "leaf")
	}
	shape := rapid.SampledFrom(strings.Fields(`(A+B) (A-B) (A*B) (A/B) (A^B) (A^2) (A^3) (A^-1) (-A) abs(A) sqrt(A) exp(A) log(A)
		sin(A) cos(A) tan(A) asin(A) acos(A) atan(A) sinh(A) cosh(A) tanh(A) asinh(A) log10(A)`)).Draw(t, "shape")
	return strings.NewReplacer("A", randomFormula(t, depth-1), "B", randomFormula(t, depth-1)).Replace(shape)
}

// drawProgram skips formulas whose constant parts have no value.
func drawProgram(t *rapid.T) (*expr.Formula, *expr.Program) {
	f := expr.MustParse(randomFormula(t, 3))
	p, err := expr.Compile(variables, f)
	if err != nil {
		t.Skip()
	}
	return f, p
}

func at(p *expr.Program, x, y float64) float64 {
	v := []float64{x, y}
	p.At(v, v)
	return v[0]
}

func coordinate(t *rapid.T) float64 {
	return float64(rapid.IntRange(-200, 200).Draw(t, "at"))/64 + 0.001
}

func TestProgramsAndBoundsAgreeWithExactValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, p := drawProgram(t)
		x := coordinate(t)
		y := coordinate(t)
		reach := rapid.SampledFrom([]float64{0, 0.01, 2}).Draw(t, "reach")
		again, err := expr.Parse(f.String())
		if err != nil {
			t.Fatal(f, err)
		}
		exact, err := again.Value(128, func(name string) (*big.Rat, error) {
			return map[string]*big.Rat{"x": new(big.Rat).SetFloat64(x), "y": new(big.Rat).SetFloat64(y)}[name], nil
		})
		if err != nil || strings.Contains(f.String(), "log(e)") {
			return // log(e) is 1 only to within its rounding, which may put it across the edge of a domain
		}
		want, _ := exact.Float64()
		box := []expr.Interval{{Low: x - reach, High: x + reach/3}, {Low: y - reach/2, High: y + reach}}
		p.Bound(box, box, 0x1p-53)
		batch := [][]float64{{x}, {y}}
		p.Batch(1)(batch, batch[:1])
		for _, got := range []float64{want, at(p, x, y), batch[0][0]} {
			if !(box[0].Low-1e-25 <= got && got <= box[0].High+1e-25) && math.Abs(want) < 1e100 {
				t.Fatalf("%v at (%v, %v) is %v and %v, outside %v", f, x, y, want, got, box[0])
			}
		}
	})
}

func TestDerivativesAgreeWithDifferenceQuotients(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, p := drawProgram(t)
		d, err := expr.Compile(variables, f.Derivative("x"))
		if err != nil {
			t.Skip()
		}
		x, y := coordinate(t), coordinate(t)
		quotient := func(h float64) float64 { return (at(p, x+h, y) - at(p, x-h, y)) / (2 * h) }
		want := quotient(1e-6)
		// Near a pole the quotient itself is uncertain.
		uncertainty := math.Abs(want-quotient(1e-5)) + 1e-7*(1+math.Abs(at(p, x, y))+math.Abs(want))
		if math.Abs(at(d, x, y)-want) > 10*uncertainty {
			t.Fatalf("%v at (%v, %v): got %v, want %v", f, x, y, at(d, x, y), want)
		}
	})
}

func TestSolve(t *testing.T) {
	for text, solvable := range map[string]bool{
		"0.6*y + sin(pi*x)": true,
		"e*sqrt(y)":         true,
		"y + x*y - 1":       true,
		"1/(2 + exp(x*y))":  true,
		"2^y - x":           true,
		"y + sin(y)":        false,
		"x":                 false,
	} {
		f := expr.MustParse(text)
		solved, ok := f.Solve("y", f)
		if ok != solvable {
			t.Errorf("%s: solved is %v", text, ok)
		} else if ok {
			if p, err := expr.Compile(variables, solved); err != nil || math.Abs(at(p, 0.3, 0.7)-0.7) > 1e-14 {
				t.Errorf("%s gives %v: %v", text, solved, err)
			}
		}
	}
}

func TestPolynomial(t *testing.T) {
	for text, want := range map[string]string{
		"(x - 1)^3/2":     "[-1/2 3/2 -3/2 1/2]",
		"x - x + sqrt(4)": "[2/1]",
		"1/x":             "[]",
		"x*y":             "[]",
		"x^999":           "[]",
	} {
		if got, _ := expr.MustParse(text).Polynomial("x", 64); fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

func TestAParameterChangesOnlyConstants(t *testing.T) {
	shape := func(value int64) []expr.Step {
		param := func(string) (*big.Rat, error) { return big.NewRat(value, 1), nil }
		f, err := expr.MustParse("p*y + x^p + 2*sin(x)").Bind(param, variables...)
		if err != nil {
			t.Fatal(err)
		}
		p, err := expr.Compile(variables, f, f.Derivative("y"))
		if err != nil {
			t.Fatal(err)
		}
		steps, _ := p.Steps()
		for i := range steps {
			steps[i].Value = 0
		}
		return steps
	}
	for value := range int64(3) {
		if !slices.Equal(shape(value), shape(7)) {
			t.Errorf("p = %d changes the program", value)
		}
	}
	_, err := expr.MustParse("x + zeta").Bind(nil, variables...)
	if err == nil || !strings.Contains(err.Error(), `column 5: expected x, y, a parameter`) {
		t.Error(err)
	}
}

func FuzzAlgebra(f *testing.F) {
	f.Add("xi*y + sin(pi*x)^2/(1 + x)")
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := expr.Parse(text)
		if err != nil {
			return
		}
		formula.Polynomial("x", 64)
		formula.Solve("y", formula)
		if p, err := expr.Compile(variables, formula, formula.Derivative("x")); err == nil {
			box := []expr.Interval{{High: 1}, {High: 1}}
			p.Bound(box, box, 0x1p-53)
		}
		if written := formula.String(); len(text) < 100 && len(written) < 1000 {
			if _, err := expr.Parse(written); err != nil {
				t.Errorf("%q is written as %q: %v", text, written, err)
			}
		}
	})
}
