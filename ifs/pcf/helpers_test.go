package pcf_test

import (
	"flag"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/pcf"
)

func TestMain(m *testing.M) {
	// The command line is parsed later, so -rapid.seed still overrides this.
	if err := flag.Set("rapid.seed", "4"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func failure[T any](_ T, err error) error { return err }

// rats reads formulas parted by spaces. It returns nil for none.
func rats(text string) (out []*big.Rat) {
	for field := range strings.FieldsSeq(text) {
		out = append(out, must(expr.MustParse(field).Value(192, nil)))
	}
	return out
}

// rows reads lists parted by semicolons.
func rows(text string) (out [][]*big.Rat) {
	for row := range strings.SplitSeq(text, ";") {
		out = append(out, rats(row))
	}
	return out
}

// values reads "x y value; ...".
func values(text string) (out []pcf.Value) {
	for _, row := range rows(text) {
		out = append(out, pcf.Value{At: pcf.Point(row), Value: row[2]})
	}
	return out
}

// planeMaps reads "a b e c d f; ..." for (ax+by+e, cx+dy+f).
func planeMaps(text string) (out []ifs.Map) {
	for _, row := range rows(text) {
		out = append(out, must(ifs.NewMap(row[:3], row[3:])))
	}
	return out
}

func builtin(name string) *pcf.Set    { return must(pcf.Builtin(name, pcf.Point{}, 192)) }
func harmonic(name string) *pcf.Basis { return must(builtin(name).Harmonic(nil, nil)) }

func float(a *big.Rat) float64 {
	f, _ := a.Float64()
	return f
}

func equal(a, b *big.Rat) bool { return a.Cmp(b) == 0 }

func near(p, q pcf.Point, gap float64) bool {
	return math.Hypot(float(p[0])-float(q[0]), float(p[1])-float(q[1])) <= gap
}

func wantRows(t *testing.T, name string, got [][]*big.Rat, want string) {
	t.Helper()
	if !slices.EqualFunc(got, rows(want), func(a, b []*big.Rat) bool { return slices.EqualFunc(a, b, equal) }) {
		t.Errorf("%s is %v, want %s", name, got, want)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// wantValues looks for each value among the vertices of V_3.
func wantValues(t *testing.T, f *pcf.Function, want []pcf.Value) {
	t.Helper()
	level := slices.Collect(f.ExactLevel(3))
	for _, w := range want {
		k := slices.IndexFunc(level, func(v [3]*big.Rat) bool { return near(pcf.Point(v[:2]), w.At, 1e-14) })
		if k < 0 {
			t.Errorf("%v is not a vertex", w.At)
		} else if !equal(level[k][2], w.Value) {
			t.Errorf("h(%.4f, %.4f) = %v, want %v", float(w.At[0]), float(w.At[1]), level[k][2], w.Value)
		}
	}
}

// typed rounds each coefficient to six decimals.
func typed(maps []ifs.Map) (out []ifs.Map) {
	for _, m := range maps {
		text := ""
		for k := range 6 {
			text += " " + m.At(k/3, k%3).FloatString(6)
		}
		out = append(out, planeMaps(text)...)
	}
	return out
}

// shrunk returns maps with one ratio, and no turn, that move the origin to each "x y".
func shrunk(ratio, offsets string) (out []ifs.Map) {
	r := rats(ratio)[0]
	zero := new(big.Rat)
	for _, p := range rows(offsets) {
		out = append(out, must(ifs.NewMap([]*big.Rat{r, zero, p[0]}, []*big.Rat{zero, r, p[1]})))
	}
	return out
}
