package interp_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
)

func apply(m ifs.Map, p [2]*big.Rat) (q [2]*big.Rat) {
	for i := range q {
		q[i] = m.At(i, 2)
		for j, v := range p {
			q[i].Add(q[i], new(big.Rat).Mul(m.At(i, j), v))
		}
	}
	return q
}

func same(p, q [2]*big.Rat) bool { return p[0].Cmp(q[0]) == 0 && p[1].Cmp(q[1]) == 0 }

const (
	figure5 = "0 .25  .25 0  .5 -.25  .75 .5  1 .25"
	figure6 = "0 .25  .25 0  .5 .15  .75 .6  1 .25"
)

// The values are those of Barnsley and Vince's Examples 5.6 and 5.8 to 5.10, worked
// out by the functional equation.
func TestContinuationsPassThroughKnownValues(t *testing.T) {
	for _, c := range []struct{ points, scale, address, value string }{
		{"0 0  1 1  2 0", ".3", "1", "3 -7/3"},
		{"0 0  1 1  2 0", ".3", "21", "3 -11/9"},
		{"0 0  1 1  2 0", ".3", "221", "3 17/27"},
		{"0 0  1 1  2 0", ".3", "222", "-10 -2140/27"},
		{figure5, ".25", "1", "2 1/4"},
		{figure5, ".25", "4", "-1 -15/4"},
		{figure5, ".25", "23", "5 -15/4"},
		{figure6, ".55 .45 .45 .45", "1", "2 43/44"},
		{figure6, ".55 .45 .45 .45", "4", "-1 -55/36"},
		{figure6, ".55 .45 .45 .45", "23", "5 -991/324"},
		{"0 0  2/3 1  2 0", "2/9", "1", "6 -27/2"},
		{"0 0  2/3 1  2 0", "2/9", "2", "-1 -27/4"},
	} {
		maps, err := interp.Maps(pairs(c.points), numbers(c.scale)...)
		if err != nil {
			t.Fatal(err)
		}
		system, err := ifs.NewSystem(maps, ifs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		address, _ := ifs.ParseAddress(c.address, len(maps))
		continuation, err := system.Continuation(address.Prefix)
		if err != nil {
			t.Fatal(err)
		}
		graph := pairs(c.points)
		for i := 0; len(graph) < 200; i++ {
			for _, w := range maps {
				graph = append(graph, apply(w, graph[i]))
			}
		}
		if !slices.ContainsFunc(graph, func(p [2]*big.Rat) bool { return same(apply(continuation, p), pairs(c.value)[0]) }) {
			t.Errorf("f_%s of %s does not pass through (%s)", c.address, c.points, c.value)
		}
	}
}

func TestTheAttractorInterpolates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var data [][2]*big.Rat
		var scale []*big.Rat
		x := int64(0)
		direction := rapid.SampledFrom([]int64{-1, 1}).Draw(t, "direction")
		for range rapid.IntRange(3, 8).Draw(t, "points") {
			x += direction * rapid.Int64Range(1, 50).Draw(t, "step")
			data = append(data, [2]*big.Rat{big.NewRat(x, 7), big.NewRat(rapid.Int64Range(-1000, 1000).Draw(t, "y"), 3)})
			scale = append(scale, big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "d"), 10))
		}
		maps, err := interp.Maps(data, scale[1:]...)
		if err != nil {
			t.Fatal(err)
		}
		system, err := ifs.NewSystem(maps, ifs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if _, sure := system.Bounds(); !sure || !slices.EqualFunc(system.Knots(), data, same) {
			t.Fatalf("sure: %v, knots: %v", sure, system.Knots())
		}
	})
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"0 0  .75 1  .5 0", ".3", "point 3: x must increase, but 0.5 follows 0.75"},
		{"0 0  1 1  1 0", ".3", "point 3: x = 1 comes twice"},
		{"0 0  1 1", ".3", "at least 3 points"},
		{"0 0  1 1  2 0", ".3 -1", "scaling factor 2: it is -1"},
		{"0 0  1 1  2 0", ".1 .2 .3", "3 factors for 2 intervals"},
	} {
		if _, err := interp.Maps(pairs(c[0]), numbers(c[1])...); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %q", err, c[2])
		}
	}
}
