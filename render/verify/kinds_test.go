package verify

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func function(f, interval string) string {
	return fmt.Sprintf("kind = 'function'\nf = '%s'\ninterval = [%s]", f, interval)
}

// The reference takes Go's functions, so this holds those of shaders/formula.glsl to them, in
// float and, where the zoom needs it, in double.
func TestTheShadersFunctions(t *testing.T) {
	r := newRenderer(t)
	const all = "tan(x) + asin(x)*acos(x/2) - atan(9*x - 4) + sinh(3*x)/cosh(x) + tanh(5*x - 2) + log(x + 0.01)*sqrt(abs(x - 2)) + exp(-9*x)"
	for _, c := range [][2]string{
		{function(all, "0, 0.9"), ""},
		{function("(x - 2)^p + x^p/9 + (x + 1)^0.3", "0, 1") + "\nparams.p = 3", "depth=1"},
		{function("sin(x) + cos(2*x)", "30000, 30003"), ""},
		// The terms after the first sum to 0.
		{function("x + tan(atan(x)) + sin(asin(x)) + cos(acos(x)) - 3*log(exp(x)) + tanh(x) - sinh(x)/cosh(x)", "0, 0.9"), "window=0.3,0.3+1e-8,0.3,0.3+1e-8"},
	} {
		picturePasses(t, r, c[0], "backend=compute bare=true size=128x128 style=density points=2^16 "+c[1])
	}
}

func TestHardCasesOfOtherKinds(t *testing.T) {
	r := newRenderer(t)
	const newton = "kind = 'analytic'\nmaps = [['x/2', 'y/3 + sin(y)/9'], ['(x + 1)/2', 'y/3 + sin(y)/9 + x/2 + 0.5']]"
	const flame = "\ncolors = [[0, 0.5], [1, 0.5], [0.5, 0]]\nchaos = [[1, 0, 2], [1, 1, 1], [0, 3, 1]]\nopacity = [1, 0.5, 1]"
	for _, c := range [][2]string{
		{newton, "depth=2 backend=compute"},
		{"weierstrass", "depth=0 window=0.25,0.25+1e-7,1-1e-5,1+1e-5 backend=vertex"},
		{"weierstrass", "depth=0 window=0.25,0.25+1e-10,1-1e-7,1+1e-7 backend=compute"}, // words of over 32 bits
		{"weierstrass", "address=(12) set=xi=-0.8 size=24x24"},
		{function("log(x)", "1, 2"), "depth=3"},
		{function("tan(x)", "0, 1"), "depth=2 window=-3,4,-5,5"},
		{"kind = 'analytic'\nmaps = [['x/2 + sin(y)/4', 'y/2'], ['x/2 + 0.5', 'y/2 + x^2/5'], ['x/2', 'y/2 + 0.5']]", "depth=1"},
		{"kind = 'analytic'\nmaps = [['x/2', 'y/2'], ['x/2 + 0.5', 'y/2 + sqrt(x - 0.2)']]", ""},
		{"kind = 'local'\ncells = [0, 0.25, 0.5, 1]\ndomains = [[0, 1], [0.125, 0.875], [0, 1]]\nlambda = ['t^3', 'sin(x)', 1]\nscale = ['x/2', 0.3, -0.5]", ""},
		{"kind = 'super'\npoints = [[2, 0], [1, 1], [0, 0]]\npool = [0.9, -0.3]\nsequence = '1211'", ""},
		{affine("[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5]") + flame, "backend=compute"},
		{affine("[0.6, -0.8, 0.8, 0.6, 0, 0], [0.5, 0, 0, 0.5, 1, 0]") + "colors = [[0, 0.5], [1, 0.5]]", ""},
		{affine("[0.4, -0.4, 0.4, 0.4, 0, 0], [0.6, 0, 0, 0.6, 0.4, 0]") + "domains = [[0, 1, -1, 1], [-1, 0.7, 0, 1]]", ""},
		{"tetrahedron", "depth=2 perspective=80 wall=z"},
		{"hidden-variable", "axes=x,y,z depth=2 backend=reference"},
		{"pcf-figure-4", "depth=1 window=0,0.1,-0.2,-0.1"},
		{"polynomial", "axes=2,3 address=21"},
		{"figure-5", "overlay=weierstrass depth=1 window=-2,3,-2,2"},
	} {
		passes(t, r, c[0], "size=128x128 "+c[1])
	}
}

func TestTheContinuationsOfALongTable(t *testing.T) {
	var rows []string
	for i := range 60 {
		rows = append(rows, fmt.Sprintf("[%d, %d]", -i*(i+40), i*i*7%23))
	}
	picturePasses(t, newRenderer(t), "kind = 'interpolation'\nscale = 0.3\npoints = ["+strings.Join(rows, ",")+"]", "depth=1 size=200x200 bare=true line-width=1")
}

func TestRandomSetsInSpacePass(t *testing.T) {
	r, left := newRenderer(t), 12
	rapid.Check(t, func(t *rapid.T) {
		if left--; left < 0 {
			return
		}
		var rows []string
		for n := range 3 {
			row := rapid.SliceOfN(rapid.IntRange(-20, 20), 9, 9).Draw(t, "matrix")
			rows = append(rows, fmt.Sprintf("['%s/100', %d, %d, %d]", strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", "/100', '"), n, n%2, n/2))
		}
		passes(t, r, affine(strings.Join(rows, ",")), fmt.Sprintf("size=96x96 perspective=%d camera=%d,%d",
			rapid.IntRange(0, 60).Draw(t, "perspective"), rapid.IntRange(0, 359).Draw(t, "azimuth"), rapid.IntRange(-90, 90).Draw(t, "elevation")))
	})
}
