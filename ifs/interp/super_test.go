package interp_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

// The points and the pool are those of Kapoor and Prasad's example.
const superPoints = "0 0 30 90 60 70 100 10"

func super(word string) *interp.Function {
	pool := []interp.Member{{Scale: numbers(".4")}, {Scale: numbers(".6")}}
	return must(interp.Super(pairs(superPoints), pool, along(word), 64))
}

func TestSuperFunctions(t *testing.T) {
	for word, c := range map[string]struct {
		to1, to2, dimension float64
		integral, value     string
	}{
		"(1)":   {0, 4.146078, 1.164765, "25750/3", "32.46"},
		"(2)":   {4.146078, 0, 1.532850, "12625", "55.08"},
		"(112)": {0.300747, 3.856137, 1.287202, "1002250/113", "32.46"},
		"(221)": {3.126644, 1.049543, 1.409895, "1241750/107", "55.08"},
		"(12)":  {0.885678, 3.276219, 1.348516, "179250/19", "39.42"},
		"2(12)": {2.214194, 1.965731, 1.348516, "203500/19", "44.64"},
	} {
		f := super(word)
		near(t, f, "", "2.7", c.value, 12)
		near(t, must(f.Integral()), "", "100", c.integral, 20)
		to1, _, err1 := interp.Distance(f, super("(1)"))
		to2, closed, err2 := interp.Distance(f, super("(2)"))
		dimension, _ := f.Dimension()
		off := math.Abs(to1-c.to1) + math.Abs(to2-c.to2) + math.Abs(dimension-c.dimension)
		if err := errors.Join(err1, err2); err != nil || !closed || !(off < 2e-6) {
			t.Errorf("%s: distances %v and %v, dimension %v: %v", word, to1, to2, dimension, err)
		}
	}
	near(t, must(super("(12)").Integral()), "", "30", "2575.263", 3)
	// Table 1 has e = 0.86 for the first map, and a finite word acts on the broken line.
	near(t, super("1"), "", "4.5", "0.86*15 + 0.4*45", 12)
	if got := super("(2)").Smoothness().Holder; math.Abs(got-0.424283) > 1e-6 {
		t.Errorf("the Hölder exponent is %v", got)
	}
}

func TestASuperFunctionWithSmallFactorsHasCorners(t *testing.T) {
	f := must(interp.Super(pairs(superPoints), []interp.Member{{Scale: numbers(".1")}}, along("(1)"), 64))
	_, err := must(f.Slopes(1)).At(number("30"), interp.Query{Exact: true})
	if !strings.Contains(fmt.Sprint(err), "2.288888889 from the left and 0.7833333333") {
		t.Errorf("the slopes at 30 are 103/45 and 47/60: %v", err)
	}
}

func TestAMembersTermsGiveWeierstrassFunction(t *testing.T) {
	terms := []*expr.Formula{expr.MustParse("sin(pi*x)"), expr.MustParse("1 - sin(pi*x)")}
	pool := []interp.Member{{Scale: numbers(".6"), Terms: terms}}
	f := must(interp.Super(pairs("0 0 .5 0 1 0"), pool, along("1(11)"), 64))
	near(t, f, "", "1/3", "sqrt(3)/2/1.6", 12)
}
