package analytic_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
)

func maps(text string) (all []analytic.Map) {
	for row := range strings.SplitSeq(text, ";") {
		x, y, _ := strings.Cut(row, ",")
		all = append(all, analytic.Map{expr.MustParse(x), expr.MustParse(y)})
	}
	return all
}

func TestInverses(t *testing.T) {
	for text, c := range map[string]struct{ method, first string }{
		"x/2, 0.6*y + sin(pi*x); (x+1)/2, 0.6*y - sin(pi*x)": {"derived", "2*x, (y - sin(2*pi*x))/0.6"},
		"x/2 + 1/2, sqrt(e*y); x/2 + 1, e*sqrt(y)":           {"derived", "2*x - 1, y^2/e"},
		"x/2, y/3 + sin(y)/9; (x+1)/2, y/2 + x":              {"Newton", ""},
	} {
		s, err := analytic.New(maps(text), analytic.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if inverse, ok := s.Inverse(0); !ok || inverse.Method != c.method {
			t.Errorf("%s: the inverse is %q", text, inverse.Method)
		}
		rapid.Check(t, func(t *rapid.T) {
			p := [2]float64{rapid.Float64Range(-9, 9).Draw(t, "x"), rapid.Float64Range(0.5, 9).Draw(t, "y")}
			q := s.Undo(0, p)
			want := p
			got := s.Apply(0, q)
			if c.first != "" {
				closed, _ := expr.Compile([]string{"x", "y"}, maps(c.first)[0][:]...)
				closed.At(p[:], want[:])
				got = q
			}
			box := s.BoundInverse(0, [2]expr.Interval{{Low: p[0] - 0.01, High: p[0]}, {Low: p[1], High: p[1] + 0.01}}, 0x1p-53)
			for i := range got {
				if !(math.Abs(got[i]-want[i]) < 1e-11) || q[i] < box[i].Low || q[i] > box[i].High || box[i].High-box[i].Low > 1 {
					t.Fatalf("%s at %v: got %v in %v, want %v", text, p, got, box, want)
				}
			}
		})
	}
}

func TestTheInverseOfARootHasNoNegativeValues(t *testing.T) {
	s, err := analytic.New(maps("x/2 + 1/2, sqrt(e*y); x/2 + 1, e*sqrt(y)"), analytic.Options{})
	if err != nil || !math.IsNaN(s.Undo(0, [2]float64{1, -1})[1]) {
		t.Error(err)
	}
}

func TestFaults(t *testing.T) {
	for want, text := range map[string][2]string{
		"no attractor":                {"2*x, y/2"},
		"no value":                    {"x/2, log(-1 - y^2)"},
		"map 2: column 3":             {"x/2, y/2; x/2, y/z"},
		"inverse 1: it does not undo": {"x/2 + 1, y/2", "2*x, 2*y"},
	} {
		var options analytic.Options
		if text[1] != "" {
			options.Inverses = maps(text[1])
		}
		_, err := analytic.New(maps(strings.ReplaceAll(text[0], ", ", ",")), options)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
