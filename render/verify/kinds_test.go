package verify

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render"
)

func function(f, interval string) string {
	return fmt.Sprintf("kind = 'function'\nf = '%s'\ninterval = [%s]", f, interval)
}

// The reference takes Go's functions, so this holds those of shaders/formula.glsl to them.
func TestTheShadersFunctions(t *testing.T) {
	const all = "tan(x) + asin(x)*acos(x/2) - atan(9*x - 4) + sinh(3*x)/cosh(x) + tanh(5*x - 2) + log(x + 0.01)*sqrt(abs(x - 2)) + exp(-9*x)"
	eachExample(t, 4, []example{
		{"every function", function(all, "0, 0.9"), ""},
		{"powers", function("(x - 2)^p + x^p/9 + (x + 1)^0.3", "0, 1") + "\nparams.p = 3", "depth=1"},
		{"large angles", function("sin(x) + cos(2*x)", "30000, 30003"), ""},
		// The terms after the first sum to 0.
		{"a zoom", function("x + tan(atan(x)) + sin(asin(x)) + cos(acos(x)) - 3*log(exp(x)) + tanh(x) - sinh(x)/cosh(x)", "0, 0.9"), "window=0.3,0.3+1e-8,0.3,0.3+1e-8"},
	}, func(t *testing.T, r *render.Renderer, c example) {
		picturePasses(t, r, c.source, "backend=compute bare=true size=128x128 style=density points=2^16 "+c.flags)
	})
}

func TestHardCasesOfOtherKinds(t *testing.T) {
	const newton = "kind = 'analytic'\nmaps = [['x/2', 'y/3 + sin(y)/9'], ['(x + 1)/2', 'y/3 + sin(y)/9 + x/2 + 0.5']]"
	const flame = "\ncolors = [[0, 0.5], [1, 0.5], [0.5, 0]]\nchaos = [[1, 0, 2], [1, 1, 1], [0, 3, 1]]\nopacity = [1, 0.5, 1]"
	eachExample(t, 9, []example{
		{"inverses by Newton", newton, "depth=2 backend=compute"},
		{"a zoom of formulas", "weierstrass", "depth=0 window=0.25,0.25+1e-7,1-1e-5,1+1e-5 backend=vertex"},
		{"words of over 32 bits", "weierstrass", "depth=0 window=0.25,0.25+1e-10,1-1e-7,1+1e-7 backend=compute"},
		{"an address of formulas", "weierstrass", "address=(12) set=xi=-0.8 size=24x24"},
		{"the edge of a domain", function("log(x)", "1, 2"), "depth=3"},
		{"poles", function("tan(x)", "0, 1"), "depth=2 window=-3,4,-5,5"},
		{"a set of formulas", "kind = 'analytic'\nmaps = [['x/2 + sin(y)/4', 'y/2'], ['x/2 + 0.5', 'y/2 + x^2/5'], ['x/2', 'y/2 + 0.5']]", "depth=1"},
		{"poles across a set", "kind = 'analytic'\nmaps = [['x/(2+y)', 'y/(2+y)'], ['(1+x)/(2.4+y) + 0.3', 'y/(2.4+y)'], ['x/(2.6+x)', '(1+y)/(2.6+x) + 0.3']]", "depth=3"},
		{"a formula with no value", "kind = 'analytic'\nmaps = [['x/2', 'y/2'], ['x/2 + 0.5', 'y/2 + sqrt(x - 0.2)']]", ""},
		{"local formulas", "kind = 'local'\ncells = [0, 0.25, 0.5, 1]\ndomains = [[0, 1], [0.125, 0.875], [0, 1]]\nlambda = ['t^3', 'sin(x)', 1]\nscale = ['x/2', 0.3, -0.5]", ""},
		{"a falling super function", "kind = 'super'\npoints = [[2, 0], [1, 1], [0, 0]]\npool = [0.9, -0.3]\nsequence = '1211'", ""},
		{"a flame", affine("[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5]") + flame, "backend=compute"},
		{"an unbounded flame", affine("[0.6, -0.8, 0.8, 0.6, 0, 0], [0.5, 0, 0, 0.5, 1, 0]") + "colors = [[0, 0.5], [1, 0.5]]", ""},
		{"a local set", affine("[0.4, -0.4, 0.4, 0.4, 0, 0], [0.6, 0, 0, 0.6, 0.4, 0]") + "domains = [[0, 1, -1, 1], [-1, 0.7, 0, 1]]", ""},
		{"a wide perspective", "tetrahedron", "depth=2 perspective=80 wall=z"},
		{"the reference in space", "hidden-variable", "axes=x,y,z depth=2 backend=reference"},
		{"a zoom of a pcf function", "pcf-figure-4", "depth=1 window=0,0.1,-0.2,-0.1"},
		{"axes of a polynomial", "polynomial", "axes=2,3 address=21"},
		{"a function far from the origin", "kind = 'super'\npoints = [[1e15, 0], ['1e15+1', 1], ['1e15+3', 0]]\npool = [0.5, -0.3]\nsequence = '(12)'", ""},
		{"values far from the origin", "kind = 'interpolation'\npoints = [[1e15, 1e9, 0], ['1e15+1', 1000000002, 1], ['1e15+3', 1e9, 0]]\nscale = -0.4", "depth=2"},
		{"the continuations of an integral", "kind = 'interpolation'\npoints = [[3, 0], [1, 1], [0, -1]]\nscale = 0.6\nshow = 'integral'", "depth=2"},
		{"a flame whose maps take turns", affine("[0.5, 0, 0, 0.5, 0, 0], [1.2, 0, 0, 1.2, 0.5, 0], [0.4, 0, 0, 0.4, 0, 0.5]") + "chaos = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]", ""},
		{"an overlay", "figure-5", "overlay=weierstrass depth=1 window=-2,3,-2,2"},
	}, func(t *testing.T, r *render.Renderer, c example) {
		passes(t, r, c.source, "size=128x128 points=2^18 "+c.flags)
	})
}

func TestTheContinuationsOfALongTable(t *testing.T) {
	var rows []string
	for i := range 60 {
		rows = append(rows, fmt.Sprintf("[%d, %d]", -i*(i+40), i*i*7%23))
	}
	picturePasses(t, newRenderer(t), "kind = 'interpolation'\nscale = 0.3\npoints = ["+strings.Join(rows, ",")+"]", "depth=1 size=200x200 bare=true line-width=1")
}

func TestRandomSetsInSpacePass(t *testing.T) {
	r := newRenderer(t)
	rapid.Check(t, func(t *rapid.T) {
		// Each map is a half, nudged. Such parts are large enough to show the shape of the whole.
		var rows []string
		for n := range 3 {
			var entries []string
			for i, hundredths := range rapid.SliceOfN(rapid.IntRange(-8, 8), 9, 9).Draw(t, "nudges") {
				if i%4 == 0 {
					hundredths += 45
				}
				entries = append(entries, fmt.Sprintf("%de-2", hundredths))
			}
			rows = append(rows, fmt.Sprintf("[%s, %d, %d, %d]", strings.Join(entries, ", "), n, n%2, n/2))
		}
		picturePasses(t, r, affine(strings.Join(rows, ",")), fmt.Sprintf("bare=true line-width=1 size=96x96 perspective=%d camera=%d,%d %s",
			rapid.IntRange(0, 60).Draw(t, "perspective"), rapid.IntRange(0, 359).Draw(t, "azimuth"), rapid.IntRange(-90, 90).Draw(t, "elevation"), someStyle(t)))
	})
}
