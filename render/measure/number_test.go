package measure

import (
	"math"
	"math/big"
	"testing"
)

func TestNumbersWriteOnlyWhatIsKnown(t *testing.T) {
	third := big.NewRat(1, 3)
	for _, c := range []struct {
		number Number
		want   string
	}{
		{Number{}, "0"},
		{Number{float: math.Inf(1)}, "inf"},
		{Number{float: math.Inf(-1)}, "-inf"},
		{Number{rat: third}, "0.3333333333333333"},
		{Number{rat: powerOfTen(-400)}, "1e-400"},
		{fraction(third), "1/3"},
		{decimal(third, 4), "0.3333"},
		{decimal(big.NewRat(100, 1), 4), "100"},
		{decimal(big.NewRat(-1, 3000), 2), "0"},
		{decimal(big.NewRat(-123456, 1), -3), "-1.23e5"},
		{decimal(big.NewRat(4, 1), -3), "0"},
		{floatDecimal(0.1+0.2, 12), "0.3"},
		{floatDecimal(2.04e9, -8), "2e9"},
		{brief(big.NewRat(3, 8)), "0.375"},
		{brief(third), "1/3"},
		{brief(new(big.Rat).SetFloat64(math.Pi)), "3.141592654"},
		{Number{float: 365, notation: asDate}, "1971-01-01"},
		{Number{rat: big.NewRat(-1, 4), notation: asDate}, "1969-12-31T18:00:00"},
	} {
		if got := c.number.String(); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestRatIsACopy(t *testing.T) {
	n := fraction(big.NewRat(1, 4))
	n.Rat().SetInt64(7)
	if n.Float64() != 0.25 {
		t.Errorf("the number became %v", n)
	}
}
