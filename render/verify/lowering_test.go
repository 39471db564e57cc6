package verify

import (
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/scene"
)

// A loweringFault is a scene, and a change to its text that stands for a mistake in lowering it.
type loweringFault struct {
	name, source, flags string
	right, wrong        string
	// massOnly is set if the mistake leaves the set as it is.
	massOnly bool
}

const (
	gasketMaps = "[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5]"
	tent       = "points = [[0, 0], [1, 1], [2, 0]]\n"
)

var loweringFaults = []loweringFault{
	{name: "maps of the plane", source: affine(gasketMaps), right: "0.5, 0.5, 0]", wrong: "0.5, 0.6, 0]"},
	{
		name:   "maps of space",
		source: affine("[0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 0, 0, 0], [0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 1, 1, 0], [0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 2, 0, 1]"),
		flags:  "perspective=40", right: "2, 0, 1]", wrong: "1.6, 0, 1]",
	},
	{
		name:   "formulas",
		source: "kind = 'analytic'\nmaps = [['x/2 + sin(y)/4', 'y/2'], ['x/2 + 0.5', 'y/2 + x^2/5'], ['x/2', 'y/2 + 0.5']]",
		right:  "x^2/5", wrong: "x^2/3",
	},
	{name: "a function's formula", source: function("sin(3*x)", "0, 1"), flags: "depth=1", right: "3*x", wrong: "3.2*x"},
	{
		name:   "polynomial terms",
		source: "kind = 'local'\nlambda = ['t^3', '1 - t^2']\nscale = 0.3", right: "t^3", wrong: "t^2",
	},
	{
		name:   "the order of levels",
		source: "kind = 'super'\n" + tent + "pool = [0.6, -0.3]\nsequence = '(122)'", right: "(122)", wrong: "(112)",
	},
	{
		name:   "a function on a fractal",
		source: "kind = 'pcf'\nset = 'gasket'\nr = [[0, 1, 0], [1, 0, 2], [0, 2, 0]]\nscale = 0.3",
		flags:  "axes=1,3", right: "scale = 0.3", wrong: "scale = 0.4",
	},
	{
		name:   "a local set",
		source: affine(gasketMaps) + "domains = [[0, 1, 0, 1], [0, 1, 0, 1], [0, 0.75, 0, 1]]", right: "0.75", wrong: "0.375",
	},
	{
		name:   "a table of chaos read by columns",
		source: affine(gasketMaps) + "chaos = [[1, 0, 1], [1, 1, 1], [1, 1, 1]]", right: "[1, 0, 1], [1, 1, 1]", wrong: "[1, 1, 1], [0, 1, 1]",
	},
	{name: "opacity", source: affine(gasketMaps) + "opacity = [1, 0.5, 1]", right: "[1, 0.5, 1]", wrong: "[1, 0.7, 1]", massOnly: true},
}

// loweredAs makes a scene draw the form of another, and keep its own mathematics.
func loweredAs(t *testing.T, s, other *scene.Scene) *scene.Scene {
	t.Helper()
	own, _, err := frame.Open(s)
	if err != nil {
		t.Fatal(err)
	}
	wrong, _, err := frame.Open(other)
	if err != nil {
		t.Fatal(err)
	}
	// The scene keeps this model for the next time that it is opened.
	own[0].Form = wrong[0].Form
	return s
}

// The planner and the back end agree with the wrong form, so only a reference that goes back to the
// scene's own mathematics can object.
func TestFaultsInLoweringAreCaught(t *testing.T) {
	t.Parallel()
	for _, c := range loweringFaults {
		t.Run(c.name, func(t *testing.T) {
			r := newRenderer(t)
			caughtBy := map[string]string{"density": "worst block", "ink": "set under ink"}
			if c.massOnly || testing.Short() {
				delete(caughtBy, "ink")
			}
			for style, check := range caughtBy {
				flags := "backend=cpu bare=true line-width=1 size=96x96 points=2^17 style=" + style + " " + c.flags
				picturePasses(t, r, c.source, flags)

				changed := strings.Replace(c.source, c.right, c.wrong, 1)
				s := loweredAs(t, load(t, c.source, flags), load(t, changed, flags))
				d, err := (*engine.Renderer)(r).Backends().Draw(t.Context(), s)
				if err != nil {
					t.Fatal(err)
				}
				checks, err := compare(t.Context(), d)
				wantFailure(t, checks, err, check)
			}
		})
	}
}
