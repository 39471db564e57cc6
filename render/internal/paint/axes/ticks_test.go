package axes

import (
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/decimal"
)

func labels(s scale) (found []string) {
	for _, t := range s.ticks {
		if t.label != "" {
			found = append(found, t.label)
		}
	}
	return found
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range [][4]string{
		{"-10", "10", "−10 −5 0 5 10", ""},
		{"-0.04", "1.04", "0.0 0.5 1.0", ""},
		{"1871", "1970", "1880 1900 1920 1940 1960", ""},
		{"0", "1e-100", "0 2 4 6 8 10", "× 1e−101"},
		{"0.25", "0.2500000000000000000001", "0 2 4 6 8 10", "× 1e−23 + 0.25"},
		{"-3e20", "1e20", "−3 −2 −1 0 1", "× 1e20"},
	} {
		from, _ := new(big.Rat).SetString(c[0])
		to, _ := new(big.Rat).SetString(c[1])
		if s := newScale(from, to, 5); strings.Join(labels(s), " ") != c[2] || s.note != c[3] {
			t.Errorf("%s to %s: got %v %q, want %s %q", c[0], c[1], labels(s), s.note, c[2], c[3])
		}
	}
}

func TestAnyAxisHasAFewShortLabels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func(least int64) *big.Rat {
			r := big.NewRat(rapid.Int64Range(least, 1e6).Draw(t, "digits"), 7)
			return r.Mul(r, decimal.Power(rapid.IntRange(-400, 30).Draw(t, "exponent")))
		}
		from := number(-1e6)
		found := labels(newScale(from, new(big.Rat).Add(from, number(1)), 8))
		if len(found) < 3 || len(found) > 9 || len([]rune(found[0])) > 11 {
			t.Fatalf("labels %v", found)
		}
	})
}
