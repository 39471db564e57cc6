package interp

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/knots"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// longTable makes points and scaling factors of a kind that depends on the seed.
func longTable(seed uint64) (points [][2]*big.Rat, scale []*big.Rat) {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(texts ...string) *big.Rat {
		r, _ := new(big.Rat).SetString(texts[random.IntN(len(texts))])
		return r
	}
	x := pick("0", "-7/3", "1e9", "1e40")
	y := pick("0", "400.5", "-1e30")
	unit := [2]*big.Rat{pick("1", "1/86400", "1e-25"), pick("1", "1/7", "1e-40")}
	for n := range knots.FewMaps + 2 + random.IntN(20) {
		points = append(points, [2]*big.Rat{x, y})
		step := [2]int{1 + random.IntN(1000), random.IntN(2001) - 1000}
		switch seed % 5 {
		case 0: // even, with many equal heights
			step = [2]int{1, random.IntN(3) - 1}
		case 1: // a straight line
			step[1] = int(seed%2) * step[0]
		case 2: // a parabola
			step = [2]int{1, 2 * n}
		}
		x = rat.Add(x, rat.Mul(unit[0], rat.Int(step[0])))
		y = rat.Add(y, rat.Mul(unit[1], rat.Int(step[1])))
	}
	scale = []*big.Rat{pick("0", "0.3", "-0.9", "1e-7")}
	for seed%3 == 0 && len(scale) < len(points)-1 {
		scale = append(scale, pick("0", "1/3", "-0.25", "0.999"))
	}
	return points, scale
}

// bothWays returns the maps of a long table, and the same maps written out by other code.
func bothWays(t *testing.T, seed uint64) (short, written []ifs.Map) {
	points, scale := longTable(seed)
	short, err := Maps(points, scale...)
	if err != nil || knots.TableOf(short) == nil {
		t.Fatalf("the maps have no table: %v", err)
	}
	var rows [][]*big.Rat
	for _, p := range points {
		rows = append(rows, p[:])
	}
	var matrices [][][]*big.Rat
	for _, d := range scale {
		matrices = append(matrices, [][]*big.Rat{{d}})
	}
	if written, err = VectorMaps(rows, matrices...); err != nil {
		t.Fatal(err)
	}
	return short, written
}

func entriesOf(maps ...ifs.Map) (entries []*big.Rat) {
	for _, m := range maps {
		for k := range m.Dim() * (m.Dim() + 1) {
			entries = append(entries, m.At(k/3, k%3))
		}
	}
	return entries
}

// agree compares two lists of facts as they print, which for a float64 is to the last bit.
func agree(t *testing.T, got, want []any) {
	t.Helper()
	for i := range want {
		if a, b := fmt.Sprint(got[i]), fmt.Sprint(want[i]); a != b {
			t.Fatalf("fact %d is\n%.600s\nbut should be\n%.600s", i, a, b)
		}
	}
}

func forSeeds(t *testing.T, test func(t *testing.T, short, written []ifs.Map)) {
	seeds := uint64(30)
	if testing.Short() {
		seeds = 5 // one of each shape
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			short, written := bothWays(t, seed)
			test(t, short, written)
		})
	}
}

func TestATablesSystemIsThatOfItsWrittenMaps(t *testing.T) {
	facts := func(t *testing.T, maps []ifs.Map) []any {
		s, err := ifs.NewSystem(maps, ifs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		normal := s.Normal()
		rounded, rows := s.RoundedNormal()
		if !slices.Equal(rows, rat.Floats(entriesOf(normal.Maps...))) {
			t.Error("the rows are not the normal maps, rounded")
		}
		normal.Maps = nil
		if !reflect.DeepEqual(normal, rounded) {
			t.Error("the two normal forms differ")
		}
		agree(t, []any{entriesOf(maps[7].Compose(normal.Frame))}, []any{entriesOf(normal.Frame.Compose(s.NormalMap(7)))})
		box, sure := s.Bounds()
		fixed, _ := maps[5].FixedPoint()
		inverse, _ := maps[6].Inverse()
		return []any{
			entriesOf(maps...), s.Knots(), s.IsGraph(), s.Weights(), entriesOf(normal.Frame), normal.Hull, normal.Margin, rows,
			box, sure, s.Dimension(), fixed, entriesOf(inverse), maps[8].Apply(ifs.Point{1, 2}), Joints(s),
		}
	}
	forSeeds(t, func(t *testing.T, short, written []ifs.Map) {
		agree(t, facts(t, short), facts(t, written))
	})
}

func TestATablesFunctionIsThatOfItsWrittenMaps(t *testing.T) {
	facts := func(t *testing.T, maps []ifs.Map) []any {
		f, err := OfMaps(maps)
		if err != nil {
			t.Fatal(err)
		}
		integral, err := f.Antiderivative()
		if err != nil {
			t.Fatal(err)
		}
		all := []any{f.Smoothness()}
		for _, g := range []*Function{f, integral} {
			l := &g.levels[0]
			grid, bound, err := g.Grid(context.Background(), 8)
			all = append(all, grid, bound, err, g.Levels(), g.cellOf, g.ranges, g.maxYSlope, l.starts, l.floatFrom, l.floatWidth)
			for _, c := range l.cells {
				by := c.pullback()
				all = append(all, []any{by.up, by.back, by.down, c.exact().ratio, c.xSlope, c.scale, c.poly})
			}
		}
		return all
	}
	forSeeds(t, func(t *testing.T, short, written []ifs.Map) {
		agree(t, facts(t, short), facts(t, written))
	})
}

func TestSomeOfATablesMapsMakeTheirOwnSystem(t *testing.T) {
	short, written := bothWays(t, 4)
	var facts [2][]any
	for i, maps := range [][]ifs.Map{short, written} {
		maps[1], maps[2] = maps[2], maps[1]
		for _, some := range [][]ifs.Map{maps, maps[3:]} {
			s, err := ifs.NewSystem(some, ifs.Options{})
			if err != nil {
				t.Fatal(err)
			}
			facts[i] = append(facts[i], s.IsGraph(), s.Weights(), entriesOf(s.Normal().Maps...))
		}
	}
	agree(t, facts[0], facts[1])
}

func TestATableDoesNotKeepItsInputs(t *testing.T) {
	points, scale := longTable(4)
	maps, _ := Maps(points, scale...)
	before := entriesOf(maps...)
	for _, v := range []*big.Rat{points[0][0], points[1][1], scale[0]} {
		v.SetInt64(5)
	}
	agree(t, []any{entriesOf(maps...)}, []any{before})
}

// Nearly every point of a parabola is a vertex of its hull.
func TestALongSmoothTableHasTightBounds(t *testing.T) {
	const half = 1 << 14
	var points [][2]*big.Rat
	for n := -half; n <= half; n++ {
		points = append(points, [2]*big.Rat{big.NewRat(int64(n), half), big.NewRat(int64(half*half-n*n), half*half)})
	}
	maps, _ := Maps(points, big.NewRat(1, 2))
	s, err := ifs.NewSystem(maps, ifs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// The top is that of the data over 1 - scale.
	box, sure := s.Bounds()
	if !sure || box.Min[1] > 0 || box.Max[1] < 2-1e-8 || math.Abs(box.Max[1]-box.Min[1]-2) > 1e-3 {
		t.Errorf("the bounds are %v, sure: %v; but y runs from 0 to 2", box, sure)
	}
}
