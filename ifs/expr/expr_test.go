package expr_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/expr"
)

func value(text string, bits uint) (*big.Rat, error) {
	f, err := expr.Parse(text)
	if err != nil {
		return nil, err
	}
	return f.Value(bits, func(name string) (*big.Rat, error) { return map[string]*big.Rat{"p": big.NewRat(3, 10)}[name], nil })
}

func TestArithmeticIsExact(t *testing.T) {
	for text, want := range map[string]string{
		"0.1 + 0.2":              "3/10",
		"1/3":                    "1/3",
		"-2^2":                   "-4",
		"2^3^2":                  "512",
		"2**-2":                  "1/4",
		"1 - 2 - 3":              "-4",
		"sqrt(9/4)":              "3/2",
		"2*p":                    "3/5",
		"−1.5e2":                 "-150",
		"(1 + 1e-100 - 1)*1e100": "1",
		"abs(-.5)":               "1/2",
	} {
		if got, err := value(text, 64); err != nil || got.RatString() != want {
			t.Errorf("%s = %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestIdentitiesHoldToManyDigits(t *testing.T) {
	tiny := new(big.Rat).SetFloat64(math.Ldexp(1, -990))
	for _, zero := range []string{
		"sin(pi/6) - 1/2", "4*atan(1) - pi", "log(e^3) - 3", "sqrt(2)^2 - 2", "cosh(2)^2 - sinh(2)^2 - 1", "acos(1/2) - pi/3", "8^(1/3) - 2",
	} {
		if got, err := value(zero, 1000); err != nil || got.Abs(got).Cmp(tiny) > 0 {
			t.Errorf("%s is not 0: %v", zero, err)
		}
	}
}

func TestFunctionsAgreeWithFloat64(t *testing.T) {
	functions := map[string]func(float64) float64{
		"exp":  math.Exp,
		"log":  math.Log,
		"sin":  math.Sin,
		"cos":  math.Cos,
		"tan":  math.Tan,
		"asin": math.Asin,
		"acos": math.Acos,
		"atan": math.Atan,
		"sinh": math.Sinh,
		"cosh": math.Cosh,
		"tanh": math.Tanh,
		"sqrt": math.Sqrt,
	}
	rapid.Check(t, func(t *rapid.T) {
		x := float64(rapid.IntRange(-640, 640).Draw(t, "x")) / 64
		for name, f := range functions {
			exact, err := value(fmt.Sprintf("%s(%v)", name, x), 64)
			want := f(x)
			if (err != nil) != (math.IsNaN(want) || math.IsInf(want, 0)) {
				t.Fatalf("%s(%v): %v, want %v", name, x, err, want)
			}
			if err != nil {
				continue
			}
			if got, _ := exact.Float64(); math.Abs(got-want) > 1e-12*max(1, math.Abs(want)) {
				t.Fatalf("%s(%v) = %v, want %v", name, x, got, want)
			}
		}
	})
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"1 +":                    "column 4",
		"1/0":                    "column 2: division by zero",
		"2 q":                    "column 3",
		"q":                      `"q" is not`,
		"f(1)":                   `no function "f"`,
		"9^9^9":                  "limit",
		"1e999999":               "limit",
		strings.Repeat("(", 999): "limit",
		"sqrt(-1)":               "no square root",
	} {
		if _, err := value(text, 64); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzFormula(f *testing.F) {
	f.Add("sqrt(3)/2 - 1e-5^2")
	f.Fuzz(func(t *testing.T, text string) {
		if v, err := value(text, 64); (v == nil) == (err == nil) {
			t.Errorf("%q gave %v and %v", text, v, err)
		}
	})
}
