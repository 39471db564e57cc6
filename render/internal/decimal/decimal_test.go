package decimal

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func TestPowersAndLogarithmsBeyondFloat64(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		exponent := rapid.IntRange(-2000, 2000).Draw(t, "exponent")
		if Power(exponent).Cmp(rat(fmt.Sprint("1e", exponent))) != 0 {
			t.Fatal("the power is wrong")
		}
		want := float64(exponent) + math.Log10(3)
		if got := Log10(rat(fmt.Sprint("-3e", exponent))); math.Abs(got-want) > 1e-11 {
			t.Fatalf("the logarithm is %v, not %v", got, want)
		}
	})
}

func TestRoundAndText(t *testing.T) {
	for _, c := range []struct {
		number   string
		exponent int
		want     string
	}{
		{"2/3", -3, "0.667"}, {"-2/3", -3, "-0.667"}, {"1249", 2, "1200"}, {"0.25", -1, "0.3"}, {"-0.25", -1, "-0.2"}, {"1/8", -9, "0.125"},
	} {
		if got := Text(Round(rat(c.number), c.exponent)); got != c.want {
			t.Errorf("%s to 1e%d is %s, not %s", c.number, c.exponent, got, c.want)
		}
	}
	if got := Text(rat("-2/6")); got != "-1/3" {
		t.Errorf("a third is %s", got)
	}
}
