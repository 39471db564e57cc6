package interp_test

import (
	"fmt"
	"math/big"
	"strings"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func number(text string) *big.Rat { return must(expr.MustParse(text).Value(256, nil)) }

func numbers(text string) (out []*big.Rat) {
	for _, field := range strings.Fields(text) {
		out = append(out, number(field))
	}
	return out
}

func pairs(text string) (points [][2]*big.Rat) {
	for v := numbers(text); len(v) > 0; v = v[2:] {
		points = append(points, [2]*big.Rat(v))
	}
	return points
}

func through(points, scale string) *interp.Function {
	return must(interp.OfMaps(must(interp.Maps(pairs(points), numbers(scale)...))))
}

func ofFormulas(maps ...string) *interp.Function {
	var all []analytic.Map
	for ; len(maps) > 0; maps = maps[2:] {
		all = append(all, analytic.Map{expr.MustParse(maps[0]), expr.MustParse(maps[1])})
	}
	return must(interp.OfSystem(must(analytic.New(all, analytic.Options{})), 256))
}

func curveOf(maps []ifs.Map) *interp.Curve {
	return must(interp.NewCurve(must(ifs.NewSystem(maps, ifs.Options{}))))
}

func along(word string) (a ifs.Address) {
	if word != "" {
		a = must(ifs.ParseAddress(word, 9))
	}
	return a
}

func float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// near requires a value to so many places.
func near(t rapid.TB, g interp.Graph, word, x, want string, places int) {
	t.Helper()
	v, err := g.At(number(x), interp.Query{Along: along(word), Places: places + 1})
	if err != nil {
		t.Fatalf("f_%s(%s): %v", word, x, err)
	}
	off := new(big.Rat).Sub(v.Y[0], number(want))
	if off.Abs(off).Cmp(number(fmt.Sprint("1e-", places))) > 0 || v.Places < places {
		t.Fatalf("f_%s(%s) = %s to %d places, want %s", word, x, v.Y[0].FloatString(places+1), v.Places, want)
	}
}
