package collage_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/frondlab/frond/ifs/collage"
)

// readSeries reads two columns, with dates as days, and skips missing values.
func readSeries(t *testing.T, name string) (x, y []float64) {
	if os.Getenv("FROND_SAMPLES") == "" {
		t.Skip("FROND_SAMPLES names no folder")
	}
	text, err := os.ReadFile(filepath.Join(os.Getenv("FROND_SAMPLES"), name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.FieldsSeq(string(text)) {
		first, second, _ := strings.Cut(line, ",")
		at, _ := strconv.ParseFloat(first, 64)
		if day, err := time.Parse("20060102", first); err == nil {
			at = float64(day.Unix() / 86400)
		}
		if v, err := strconv.ParseFloat(second, 64); err == nil {
			x = append(x, at)
			y = append(y, v)
		}
	}
	return x, y
}

func TestRealSeries(t *testing.T) {
	for _, name := range []string{"nile.csv", "co2.csv"} {
		x, y := readSeries(t, name)
		for _, o := range []collage.Options{{Degree: 1}, {Continuous: true}, {Cells: 16, Degree: 1}, {Cells: 16, Continuous: true}} {
			o.Compare = true
			f := must(collage.Samples(t.Context(), x, y, o))
			sum := 0.0
			for j := range x {
				sum += math.Pow(f.At(x[j])-y[j], 2)
			}
			near(t, "the error", f.Error, math.Sqrt(sum/float64(len(x))), 1e-9)
			same, _ := collage.Polyline(x, y, f.Parameters)
			plain, _ := collage.Polyline(x, y, len(f.Cells)+1)
			if !(f.RitzError <= f.Error+1e-9 && f.Error <= plain+1e-9) {
				t.Errorf("%s: Ritz %g, collage %g, polyline on the same cells %g", name, f.RitzError, f.Error, plain)
			}
			t.Logf("%s, %d cells, %s, continuous %v, %d parameters: error %.4g, polyline %.4g",
				name, len(f.Cells), f.Layout, o.Continuous, f.Parameters, f.Error, same)
		}
		_, err := collage.Samples(t.Context(), x, y, collage.Options{Cells: 256, Degree: 1})
		if err == nil || !strings.Contains(err.Error(), "too few samples") {
			t.Errorf("%s on 256 cells: %v", name, err)
		}
	}
}

func BenchmarkSamples(b *testing.B) {
	for _, spacing := range []string{"even", "uneven"} {
		for _, n := range []int{1e5, 1e6} {
			b.Run(fmt.Sprintf("%s/%d", spacing, n), func(b *testing.B) {
				x, y := interpolation([]float64{0, 1, -0.5, 0.7, 0.2}, []float64{0.5, -0.4, 0.3, 0.6}, n-1)
				if spacing == "uneven" {
					x, _ = sampled(sine, n-1, false)
				}
				b.ReportAllocs()
				for b.Loop() {
					must(collage.Samples(b.Context(), x, y, collage.Options{Degree: 1}))
				}
			})
		}
	}
}
