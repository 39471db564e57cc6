package local_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func numbers(text string) (out []*big.Rat) {
	for _, field := range strings.Fields(text) {
		out = append(out, must(expr.MustParse(field).Value(128, nil)))
	}
	return out
}

func float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// paired lays out equal cells on [0, 1]. The formulas repeat.
func paired(count int, lambda, scale string) (maps []local.Map) {
	var cells []local.Span
	for n := range int64(count) {
		cells = append(cells, local.Span{big.NewRat(n, int64(count)), big.NewRat(n+1, int64(count))})
	}
	lambdas, scales := strings.Fields(lambda), strings.Fields(scale)
	for n, domain := range must(local.Pairs(cells)) {
		maps = append(maps, local.Map{
			Cell:   cells[n],
			Domain: domain,
			Lambda: expr.MustParse(lambdas[n%len(lambdas)]),
			Scale:  expr.MustParse(scales[n%len(scales)]),
		})
	}
	return maps
}

func even(count int64) (grid []*big.Rat) {
	for j := range count {
		grid = append(grid, big.NewRat(j, count))
	}
	return grid
}

func TestHermiteInterpolationHasThirdOrder(t *testing.T) {
	last := 0.0
	for i, want := range []float64{20.789, 4.5887, .79499, .11838, .016200, .0021204, 2.7129e-4} {
		maps := must(local.Interpolate(paired(2<<i, "0", "1/4"), expr.MustParse("exp(4*x)"), true, 64))
		worst := 0.0
		for _, p := range must(must(must(local.New(maps)).Function(64)).Subdivide(12)) {
			worst = max(worst, math.Abs(p[1]-math.Exp(4*p[0])))
		}
		order := math.Log2(last / worst)
		if math.Abs(worst/want-1) > 1e-4 || i == 6 && math.Abs(order-3) > 0.05 {
			t.Errorf("%d domains: the error is %v, want %v; the order is %v", 1<<i, worst, want, order)
		}
		last = worst
	}
}

func TestContraction(t *testing.T) {
	s := must(local.New(paired(8, "0", "0.9")))
	if math.Abs(s.Contraction(2)-0.9) > 1e-12 || s.Contraction(math.Inf(1)) != 0.9 {
		t.Errorf("the norm in L² is %v", s.Contraction(2))
	}
	if got := must(local.New(paired(2, "0", "t 0"))).Contraction(1); math.Abs(got-0.5) > 1e-12 {
		t.Errorf("the norm in L¹ is %v", got)
	}
}

func TestTheOperatorsFixedPointIsTheFunction(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		blocks := rapid.IntRange(1, 4).Draw(t, "blocks")
		lambda := rapid.SampledFrom([]string{"1 -2 0.5", "x^2 t", "sin(5*x)"}).Draw(t, "λ")
		scale := rapid.SampledFrom([]string{".5 -.7", "x/2 .3"}).Draw(t, "S")
		maps := paired(2*blocks, lambda, scale)
		if rapid.Bool().Draw(t, "across") && blocks > 1 {
			// A domain that cuts cells, and joins two blocks.
			maps[0].Domain = local.Span{big.NewRat(1, int64(4*blocks)), big.NewRat(5, int64(4*blocks))}
			blocks = 0
		}
		s := must(local.New(maps))
		grid := must(s.Grid(append(even(int64(len(maps))), big.NewRat(rapid.Int64Range(0, 20).Draw(t, "x"), 21))))
		o, f := must(s.Operator(grid)), must(s.Function(64))
		if blocks > 0 && o.Blocks() != blocks {
			t.Fatalf("got %d blocks, want %d", o.Blocks(), blocks)
		}
		for j, y := range must(o.Solve(t.Context())) {
			if want := float(must(f.At(grid[j], interp.Query{Places: 12})).Y[0]); math.Abs(y-want) > 1e-11 {
				t.Fatalf("at %v: got %v, want %v", grid[j], y, want)
			}
		}
	})
}

func TestInterpolationEndsAfterLogarithmicallyManySteps(t *testing.T) {
	s := must(local.New(must(local.Interpolate(paired(2, "0", "0.5"), expr.MustParse("1 + 3*x^2"), false, 64))))
	o := must(s.Operator(even(16)))
	f := slices.Repeat([]float64{1}, 16)
	for range 4 {
		f = o.Apply(f)
	}
	for j, y := range f {
		if y != 1+3*float64(j)/16 {
			t.Errorf("point %d is %v, not on the chord", j, y)
		}
	}
}

func TestFractels(t *testing.T) {
	maps := must(local.Fractels(numbers("1 -2 3 1"), local.Span(numbers("0 1")), big.NewRat(1, 2)))
	for n, want := range []string{"1/8 1/8 -1/4 7/16 0 1/4 1/4 -1/2 0 0 1/2 1/2", "1/8 1/4 -1/16 13/48 0 1/4 1/2 -1/8 0 0 1/2 1"} {
		for k, v := range numbers(want) {
			if got := maps[n].At(1+k/4, 1+k%4); got.Cmp(v) != 0 {
				t.Errorf("W(%d) has %v for %v", n, got, v)
			}
		}
	}
	c := must(interp.NewCurve(must(ifs.NewSystem(maps, ifs.Options{}))))
	for x, want := range map[string]string{"5/8": "[597/512 187/64 39/4 6/1]", "1/3": "[19/27 1/3 8/1 6/1]"} {
		if got := must(c.At(numbers(x)[0], interp.Query{Exact: true})).Y; fmt.Sprint(got) != want {
			t.Errorf("at %s: got %v, want %s", x, got, want)
		}
	}
}

func TestBezierCurvesAgreeWithDeCasteljau(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		control := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) []*big.Rat {
			return []*big.Rat{big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "x"), 1), big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "y"), 1)}
		}), 2, 4).Draw(t, "control")
		c := must(interp.NewCurve(must(ifs.NewSystem(must(local.Bezier(control)), ifs.Options{}))))
		at := big.NewRat(rapid.Int64Range(0, 14).Draw(t, "t"), 7)
		got := must(c.At(at, interp.Query{Along: ifs.Address{Prefix: ifs.Word{0}}, Exact: true})).Y
		for i := range 2 {
			var v []float64
			for _, p := range control {
				v = append(v, float(p[i]))
			}
			for ; len(v) > 1; v = v[:len(v)-1] {
				for k := range v[1:] {
					v[k] += (v[k+1] - v[k]) * float(at)
				}
			}
			if math.Abs(float(got[i])-v[0]) > 1e-11 {
				t.Fatalf("got %v, want %v", got[i], v[0])
			}
		}
	})
}

func TestTheTensorTrain(t *testing.T) {
	row := [2]float64{1, 0}
	for k, core := range must(local.Train(must(must(local.New(paired(2, "1 -1/2", "1/3 3/5"))).Function(64)), 3)) {
		m := core[[]int{0, 1, 1}[k]]
		row = [2]float64{row[0]*m[0][0] + row[1]*m[1][0], row[0]*m[0][1] + row[1]*m[1][1]}
	}
	if math.Abs(row[0]-137.0/150) > 1e-15 {
		t.Errorf("f(3/8) = %v", row[0])
	}
}

// The largest attractor of the paper's Example 1 is 0 and the points s^k·P.
func TestTheLargestLocalAttractor(t *testing.T) {
	maps := []ifs.Map{must(ifs.Plane(0.5, 0, 0, 0.5, 0, 0)), must(ifs.Plane(0.5, 0, 0, 0.5, 0.25, 0.125))}
	a := must(local.NewAttractor(maps, []local.Box{local.Box(numbers("0 .75 0 .75")), local.Box(numbers(".5 1 .25 1"))}))
	found := map[float64]bool{}
	var walk func(part int, m ifs.Map, depth int)
	walk = func(part int, m ifs.Map, depth int) {
		for _, l := range a.Parts[part] {
			if depth == 0 {
				p := m.Apply(ifs.Point{0.5, 0.25})
				found[p[0]] = p[0] == 2*p[1]
				return
			}
			walk(l.Part, m.Compose(maps[l.Map]), depth-1)
		}
	}
	walk(0, must(ifs.Plane(1, 0, 0, 1, 0, 0)), 20)
	for k := range 21 {
		if !found[math.Ldexp(0.5, -k)] || len(found) != 21 || a.Blur != 0 {
			t.Fatalf("got %v", found)
		}
	}
}

func TestFaults(t *testing.T) {
	gap := paired(4, "0", "0")
	gap[2].Cell[0] = big.NewRat(3, 5)
	_, parted := local.New(gap)
	_, steep := must(local.New(paired(2, "0", "0 1.2"))).Function(64)
	_, stray := must(local.New(paired(2, "0", "0"))).Operator(numbers("0 1/3"))
	_, empty := local.NewAttractor([]ifs.Map{must(ifs.Plane(0.5, 0, 0, 0.5, 0, 0))}, []local.Box{local.Box(numbers("1 2 1 2"))})
	for want, err := range map[string]error{
		"map 3: the cells do not partition":     parted,
		"map 2: the operator does not contract": steep,
		"not admissible":                        stray,
		"is empty":                              empty,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
