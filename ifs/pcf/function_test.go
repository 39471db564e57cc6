package pcf_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/pcf"
)

func Example() {
	gasket, _ := pcf.Builtin("gasket", pcf.Point{}, 192)
	basis, _ := gasket.Harmonic(nil, nil)
	f, _ := basis.Cardinal(3, big.NewRat(1, 2)) // 1 at the middle of the base
	for v := range f.ExactLevel(2) {
		if v[1].Sign() == 0 {
			fmt.Println(v[0].RatString(), v[2].RatString())
		}
	}
	fmt.Println("mean", f.Integral())
	// Output:
	// 0 0
	// 1 0
	// 1/2 1
	// 1/4 9/10
	// 3/4 9/10
	// mean 4/9
}

func allBases() (bases []*pcf.Basis) {
	for _, name := range pcf.Names() {
		bases = append(bases, harmonic(name))
		if b, err := builtin(name).Polynomial(); err == nil {
			bases = append(bases, b)
		}
	}
	return bases
}

func drawFunction(t *rapid.T, bases []*pcf.Basis) *pcf.Function {
	b := bases[rapid.IntRange(0, len(bases)-1).Draw(t, "basis")]
	tenths := func(name string) *big.Rat { return big.NewRat(rapid.Int64Range(-9, 9).Draw(t, name), 10) }
	s := must(b.Cardinal(0, new(big.Rat))).Set()
	var data []pcf.Value
	for _, p := range s.Vertices() {
		data = append(data, pcf.Value{At: pcf.Point(rats(p[0].FloatString(4) + " " + p[1].FloatString(4))), Value: tenths("value")})
	}
	var scale []*big.Rat
	for range s.Maps() {
		scale = append(scale, tenths("scale"))
	}
	f := must(b.Interpolate(rapid.Permutation(data).Draw(t, "order"), scale...))
	for j, v := range f.Values() {
		if !equal(v.Value, data[j].Value) {
			t.Fatalf("vertex %d has the value %v, want %v", j, v.Value, data[j].Value)
		}
	}
	return f
}

// The maps reach a glued vertex once from each of its cells, and all must agree.
func TestLevelIsTheImageOfTheBoundary(t *testing.T) {
	bases := allBases()
	rapid.Check(t, func(t *rapid.T) {
		f := drawFunction(t, bases)
		maps := f.Maps()
		var states []ifs.Point
		for k, v := range f.Values()[:len(f.Set().Boundary())] {
			state := make(ifs.Point, maps[0].Dim())
			state[2+k] = 1
			state[0] = float(v.At[0])
			state[1] = float(v.At[1])
			state[2] = float(v.Value)
			states = append(states, state)
		}
		depth := min(3, 14/len(maps))
		for range depth {
			var next []ifs.Point
			for _, m := range maps {
				for _, p := range states {
					next = append(next, m.Apply(p))
				}
			}
			states = next
		}
		level := slices.Collect(f.Level(depth))
		reached := map[int]bool{}
		for _, p := range states {
			k := slices.IndexFunc(level, func(v [3]float64) bool { return math.Hypot(v[0]-p[0], v[1]-p[1]) < 1e-9 })
			if k < 0 || math.Abs(level[k][2]-p[2]) > 1e-12 {
				t.Fatalf("%v is not in the level", p)
			}
			reached[k] = true
		}
		if len(reached) != len(level) || float64(len(level)) != f.Set().Count(depth) {
			t.Fatalf("%d vertices, of which %d are distinct; Count says %v", len(level), len(reached), f.Set().Count(depth))
		}
	})
}

func TestInterpolantsAreSolutionsAndSumsOfCardinals(t *testing.T) {
	bases := allBases()
	rapid.Check(t, func(t *rapid.T) {
		f := drawFunction(t, bases)
		solved := must(f.Basis().Solve(f.Terms(), f.Scale()...))
		if err := solved.Compatible(f.Values()); err != nil {
			t.Fatal(err)
		}
		rest := slices.Collect(solved.Level(2))
		for j, v := range f.Values() {
			for k, w := range slices.Collect(must(f.Basis().Cardinal(j, f.Scale()...)).Level(2)) {
				rest[k][2] -= float(v.Value) * w[2]
			}
		}
		if slices.ContainsFunc(rest, func(v [3]float64) bool { return math.Abs(v[2]) > 1e-12 }) {
			t.Fatalf("the cardinal functions leave %v", rest)
		}
		changed := f.Values()
		changed[rapid.IntRange(0, len(changed)-1).Draw(t, "vertex")].Value.SetInt64(7)
		if f.Compatible(changed) == nil {
			t.Fatal("a changed value passes")
		}
	})
}

func wantSureBounds(t *testing.T, f *pcf.Function) {
	t.Helper()
	box, sure := must(ifs.NewSystem(f.Maps(), ifs.Options{})).Bounds()
	if !sure {
		t.Errorf("the bounds are not sure for %d maps of dimension %d, ρ = %v", len(f.Maps()), f.Maps()[0].Dim(), f.Scale()[0])
	}
	for v := range f.Level(3) {
		for k, x := range v {
			if x < box.Min[k] || x > box.Max[k] {
				t.Fatalf("%v is outside %v", v, box)
			}
		}
	}
}

func TestMapsMakeSystemsWithSureBounds(t *testing.T) {
	for _, b := range allBases() {
		for _, rho := range rats("0 -.5") {
			wantSureBounds(t, must(b.Cardinal(1, rho)))
		}
	}
}

// The quadrature takes one point from each of many small cells, weighted by its mass.
func TestIntegralAgreesWithQuadrature(t *testing.T) {
	for _, b := range allBases() {
		f := must(b.Cardinal(2, big.NewRat(1, 4)))
		maps := f.Maps()
		cells := f.Set().Maps()
		fixed, _ := maps[0].FixedPoint()
		var mean ifs.Point
		for _, a := range fixed {
			mean = append(mean, float(a))
		}
		// The maps are affine, so the weighted mean of each level gives that of the next.
		for range 120 {
			next := make(ifs.Point, len(mean))
			for i, m := range maps {
				cell := cells[i]
				weight := math.Pow(math.Hypot(float(cell.At(0, 0)), float(cell.At(1, 0))), f.Set().Dimension())
				for k, x := range m.Apply(mean) {
					next[k] += weight * x
				}
			}
			mean = next
		}
		if got := float(f.Integral()); math.Abs(got-mean[2]) > 1e-11 {
			t.Errorf("the integral is %v, want %v", got, mean[2])
		}
	}
}

func TestLevelStreams(t *testing.T) {
	f := must(harmonic("gasket").Cardinal(3, big.NewRat(1, 3)))
	count := func(m, limit int) (n int) {
		for range f.Level(m) {
			n++
			if n == limit {
				break
			}
		}
		return n
	}
	got := []int{count(-1, 0), count(0, 0), count(12, 0), count(math.MaxInt, 2), count(math.MaxInt, 99)}
	if !slices.Equal(got, []int{0, 3, 797163, 2, 99}) {
		t.Errorf("the counts are %v", got)
	}
	extra := testing.AllocsPerRun(1, func() { count(10, 0) }) - testing.AllocsPerRun(1, func() { count(1, 0) })
	if extra > 50 {
		t.Errorf("nine more levels take %v more allocations", extra)
	}
}

func TestNumbersAreCopied(t *testing.T) {
	data := values(figure5)
	rho := big.NewRat(3, 10)
	r := rats("1/2 3/4")
	b := must(builtin("hata").Harmonic(rows("-3 1 2; 1 -1 0; 2 0 -2"), r))
	f := must(b.Interpolate(data, rho))
	describe := func() string {
		d, r := b.Structure()
		return fmt.Sprint(d, r, f.Integral(), slices.Collect(f.ExactLevel(2)))
	}
	before := describe()
	d, found := b.Structure()
	for _, a := range slices.Concat(r, found, d[0], f.Scale(), f.Terms()[0], b.Extension(0)[2], f.Set().Boundary()[1][:],
		slices.Collect(f.ExactLevel(0))[0][:], []*big.Rat{rho, data[1].Value, f.Values()[1].Value}) {
		a.SetInt64(99)
	}
	if describe() != before {
		t.Error("the function changed")
	}
}
