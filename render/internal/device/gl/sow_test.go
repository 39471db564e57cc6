package gl

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/frondlab/frond/render/internal/device"
)

// compareSown returns how many coordinates of the clouds differ by more than a tolerance, a
// description of the first, and how many there are in all.
func compareSown(t *testing.T, d, twin device.Device, s *device.Sowing, tolerance float64) (wrong int, first string, all int) {
	t.Helper()
	got, err := d.Sown(s)
	if err != nil {
		t.Fatal(err)
	}
	want, err := twin.Sown(s)
	if err != nil {
		t.Fatal(err)
	}
	for k := range s.Game.Width() {
		for _, c := range s.Clouds {
			for i := range int(c.Count) {
				at := k*s.Size + int(c.First) + i
				all++
				if math.Abs(float64(got[at]-want[at])) <= tolerance {
					continue
				}
				wrong++
				if first == "" {
					first = fmt.Sprintf("coordinate %d of point %d of a cloud of order %d is %v, want %v", k, i, c.Order, got[at], want[at])
				}
			}
		}
	}
	return wrong, first, all
}

func TestMatricesSowTheProcessorsPointsExactly(t *testing.T) {
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		for seed := range rounds(45, 2) {
			m, dim := newMaker(seed), 2+seed%(device.MaxDim-1)
			s := m.sowing(m.game(dim, 1+m.IntN(3), 1+m.IntN(4)), 3+m.IntN(6), 1000)
			if wrong, first, _ := compareSown(t, d, twin, s, 0); wrong > 0 {
				t.Fatalf("seed %d, in %d dimensions: %s", seed, dim, first)
			}
		}
	})
}

// These pass the uniform block, one dispatch, and the most turns that llvmpipe gives a loop.
func TestLargeSowingsAreExact(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the widest shaders")
	}
	m := newMaker(1)
	deepest := m.game(device.MaxDim, 2, 3000)
	deepest.Budget = math.MaxInt32
	sowings := map[string]*device.Sowing{
		"a long table":          m.sowing(m.game(2, 3, 5000), 6, 2000),
		"many clouds":           m.sowing(m.game(2, 3, 3), 3000, 40),
		"large clouds":          m.sowing(m.game(2, 1, 4), 6, 1<<18),
		"the longest addresses": m.sowing(deepest, 6, 1000),
	}
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		for name, s := range sowings {
			if wrong, first, _ := compareSown(t, d, twin, s, 0); wrong > 0 {
				t.Errorf("%s: %s", name, first)
			}
		}
	})
}

// everyFunction is contractions of the plane, of which some have no value in part of it.
var everyFunction = []string{
	"abs(x)/3 + sin(7*y)/20 - 1/2", "cos(9*x)/30 + tan(y/2)/3",
	"sqrt(x + 1/4)/9 + 1/2", "exp(y)/9 - log(x + 1/3)/99",
	"asin(2*x)/20 - 1/3", "acos(3*y)/20 + atan(4*x)/20",
	"sinh(x)/4 + cosh(y)/9", "tanh(3*y)/9 + (x/2)^secret + y/(x + 9) + (y + 1/4)^(5/2)/20",
}

func TestFormulasSowTheProcessorsPointsClosely(t *testing.T) {
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		lost := false
		for seed := range 8 {
			m := newMaker(seed)
			s := m.sowing(m.formulaGame(t, int64(2+seed%2), everyFunction...), 9, 2000)
			// A point at the very edge of a domain may fall on either side.
			if wrong, first, all := compareSown(t, d, twin, s, 1e-5); wrong > all/1000 {
				t.Fatalf("seed %d: %d of %d coordinates differ: %s", seed, wrong, all, first)
			}
			points, _ := d.Sown(s)
			lost = lost || slices.Contains(points, device.Lost)
		}
		if !lost {
			t.Error("no point left a formula's domain")
		}
	})
}

func TestAGameOnTheHostIsSownThere(t *testing.T) {
	m := newMaker(1)
	s := m.sowing(m.formulaGame(t, 2, everyFunction...), 6, 500)
	s.Game.OnHost = true
	s.Clouds[1].After = func(p [2]float64) [2]float64 { return [2]float64{p[1], p[0] * p[0]} }
	eachDevice(t, func(t *testing.T, d, twin device.Device) {
		if wrong, first, _ := compareSown(t, d, twin, s, 0); wrong > 0 {
			t.Error(first)
		}
	})
}
