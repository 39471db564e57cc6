package interp_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
)

func TestACurveThatIsNotTriangular(t *testing.T) {
	c := curveOf([]ifs.Map{
		must(ifs.NewMap(numbers(".4 .2 0"), numbers(".2 .4 0"))),
		must(ifs.NewMap(numbers(".6 0 .4"), numbers("-.2 .2 .2"))),
	})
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

func TestVectorValues(t *testing.T) {
	// (x, x², x³) mixes its values by a triangular matrix, which differs between the halves.
	maps := must(interp.VectorMaps([][]*big.Rat{numbers("0 0 0"), numbers(".5 .25 .125"), numbers("1 1 1")},
		[][]*big.Rat{numbers("1/4 0"), numbers("0 1/8")}, [][]*big.Rat{numbers("1/4 0"), numbers("3/8 1/8")}))
	c := curveOf(maps)
	for want, g := range map[string]interp.Graph{"[100/9 1000/27]": c, "[1000/81 2500/81]": must(c.Integral())} {
		v := must(g.At(number("10/3"), interp.Query{Along: along("(1)"), Places: 20}))
		for j, y := range numbers(strings.Trim(want, "[]")) {
			if math.Abs(float(v.Y[j])-float(y)) > 1e-14 {
				t.Errorf("got %v, want %s", v.Y, want)
			}
		}
	}
}
