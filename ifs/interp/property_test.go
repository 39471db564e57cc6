package interp_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
)

func drawData(t *rapid.T) ([][2]*big.Rat, []*big.Rat) {
	var points [][2]*big.Rat
	var scale []*big.Rat
	x := int64(rapid.IntRange(-5, 5).Draw(t, "x"))
	equal := rapid.Bool().Draw(t, "equal")
	for range rapid.IntRange(3, 5).Draw(t, "points") {
		points = append(points, [2]*big.Rat{big.NewRat(x, 3), big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "y"), 4)})
		scale = append(scale, big.NewRat(2*rapid.Int64Range(-4, 3).Draw(t, "d")+1, 10))
		x++
		if !equal {
			x += rapid.Int64Range(0, 3).Draw(t, "step")
		}
	}
	return points, scale[1:]
}

func drawX(t *rapid.T, g interp.Graph, a ifs.Address) *big.Rat {
	from, to, _ := g.Domain(a)
	x := new(big.Rat).Sub(to, from)
	return x.Mul(x, big.NewRat(rapid.Int64Range(0, 97).Draw(t, "position"), 97)).Add(x, from)
}

func valueAt(g interp.Graph, word ifs.Word, x *big.Rat) string {
	return must(g.At(x, interp.Query{Along: ifs.Address{Prefix: word}, Places: 14})).Y[0].RatString()
}

func TestTheTheorems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, scale := drawData(t)
		maps := must(interp.Maps(points, scale...))
		f := must(interp.OfMaps(maps))
		system := must(ifs.NewSystem(maps, ifs.Options{}))
		n := len(maps)
		for _, p := range points {
			near(t, f, "", p[0].RatString(), p[1].RatString(), 12)
		}
		word := ifs.Word(rapid.SliceOfN(rapid.IntRange(0, n-1), 1, 3).Draw(t, "word"))
		x := drawX(t, f, ifs.Address{Prefix: word})
		y := valueAt(f, word, x)
		// Continuations are nested, and bisection agrees with the equation.
		near(t, f, word.Text(n)+"(12)", x.RatString(), y, 12)
		curve := must(interp.NewCurve(system))
		near(t, curve, word.Text(n), x.RatString(), y, 12)
		near(t, must(curve.Integral()), word.Text(n), x.RatString(), valueAt(must(f.Integral()), word, x), 12)

		// Theorem 5.4(4): the conjugated system has the continuation as its attractor.
		out := must(system.Continuation(word))
		back, _ := out.Inverse()
		var conjugated, twice []ifs.Map
		for _, w := range maps {
			conjugated = append(conjugated, out.Compose(w).Compose(back))
			for _, inner := range maps {
				twice = append(twice, w.Compose(inner))
			}
		}
		near(t, must(interp.OfMaps(conjugated)), "", x.RatString(), y, 12)

		// Theorem 6.1: W and W∘W have the same outer continuations.
		far := drawX(t, f, along("111"))
		near(t, must(interp.OfMaps(twice)), "(1)", far.RatString(), valueAt(f, ifs.Word{0, 0, 0}, far), 12)

		// Affine invariance, also where x is reversed.
		p := float64(rapid.SampledFrom([]int{-2, 3}).Draw(t, "p"))
		moved := must(interp.Image(points, must(ifs.Plane(p, 0, 0.5, -3, 1, 2))))
		image := must(interp.OfMaps(must(interp.Maps(moved, scale...))))
		near(t, image, word.Text(n), fmt.Sprintf("%v*(%v) + 1", p, x), fmt.Sprintf("(%v)/2 - 3*(%s) + 2", x, y), 12)
	})
}

func TestGridsAndMeshesAgreeWithSingleValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, scale := drawData(t)
		f := must(interp.OfMaps(must(interp.Maps(points, scale...))))
		count := rapid.IntRange(2, 200).Draw(t, "count")
		y, bound, err := f.Grid(t.Context(), count)
		if err != nil || bound > 1e-12 {
			t.Fatal(bound, err)
		}
		j := rapid.IntRange(0, count-1).Draw(t, "j")
		x := number(fmt.Sprintf("(%v)*(1 - %d/%d) + (%v)*%[2]d/%[3]d", points[0][0], j, count-1, points[len(points)-1][0]))
		if want := float(must(f.At(x, interp.Query{Places: 20})).Y[0]); math.Abs(y[j]-want) > bound {
			t.Fatalf("point %d is %v, want %v within %v", j, y[j], want, bound)
		}
		mesh := must(f.Subdivide(3))
		for k, p := range points {
			if got := mesh[k*len(scale)*len(scale)]; math.Abs(got[0]-float(p[0]))+math.Abs(got[1]-float(p[1])) > 1e-12 {
				t.Fatalf("the mesh has %v for point %d", got, k+1)
			}
		}
	})
}
