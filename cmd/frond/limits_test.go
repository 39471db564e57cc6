//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio"

	"github.com/frondlab/frond/ifs/collage"
)

// capped runs frond with 1 GiB for data and 10 s of processor time. The race detector needs far
// more of both, so under it there is no cap.
func capped(t *testing.T, folder string, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	script := `ulimit -d 1048576 && ulimit -t 10 && exec frond "$@"`
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		script = `exec frond "$@"`
	}
	var out, messages bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", script, "sh"}, args...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, &out, &messages
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return out.String(), messages.String(), cmd.ProcessState.ExitCode()
}

func numbered(format string, count int) string {
	var out strings.Builder
	for i := range count {
		fmt.Fprintf(&out, format, i, i+1)
	}
	return out.String()
}

func TestPastALimitComesARefusal(t *testing.T) {
	const (
		head = "kind = 'interpolation'\nscale = 0.3\n"
		tent = head + "points = [[0, 0], [1, 1], [2, 0]]\n"
	)
	folder := t.TempDir()
	for name, text := range map[string]string{
		"entries.toml":  head + "points = [" + strings.Repeat("0,", 1<<22) + "]",
		"overlays.toml": tent + strings.Repeat("[[overlay]]\n"+tent, 1000),
		"chain.toml":    tent + "[params]\n" + numbered("a%d = 'a%d'\n", 5000),
		"squares.toml":  tent + "[params]\n" + numbered("a%d = 'a%d^2'\n", 100) + "a100 = 0.3",
		"literal.toml":  tent + "params.a = " + strings.Repeat("9", 1<<21),
		"long.toml":     head + "points = [" + numbered("[%d, '%d/3^100000'],", 2000) + "]",
		"nested.toml":   tent + "params.a = " + strings.Repeat("[", 1<<20),
		"brackets.toml": tent + "params.a = '" + strings.Repeat("(", 1000) + "'",
		"sequence.toml": "kind = 'super'\npoints = [[0, 0], [1, 1], [2, 0]]\npool = 0.5\nsequence = '" + strings.Repeat("1", 1001) + "'",
		"cells.toml":    "kind = 'local'\nlambda = 1\nscale = 0.5\ncells = 1e9",
		"degree.toml":   "kind = 'polynomial'\nf = 'x^13'",
		"formulas.toml": "kind = 'analytic'\nmaps = [" + numbered("['x/2 + %d', 'y/2 + %d'],", 65) + "]",
		"slow.toml":     "kind = 'analytic'\nmaps = [['x/2', '0.999999*y'], ['(x + 1)/2', '0.999999*y + sin(x)/1e6']]",
		"huge.toml":     head + "points = [[0, 0], [1, 1e400], [2, 0]]",
		"tiny.toml":     head + "points = [[0, 0], [1, 1e-400], [2, 0]]",
		"rows.csv":      numbered("%d,%d\n", 1<<18+1),
		"large.csv":     numbered("%d,%d\n", 1000),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Truncate(filepath.Join(folder, "large.csv"), 256<<20+1); err != nil {
		t.Fatal(err)
	}
	for command, want := range map[string]string{
		"info entries.toml":  "limit of 4194304 entries",
		"info overlays.toml": "limit is 15 overlays",
		"info chain.toml":    "limit is 1000 keys",
		"info squares.toml":  "limit",
		"info literal.toml":  "limit is 65536",
		"info long.toml":     "limit on work",
		"info nested.toml":   "nested",
		"info brackets.toml": "200",
		"info sequence.toml": "limit of 1000 symbols",
		"info cells.toml":    "limit of 16384",
		"info degree.toml":   "limit of 12",
		"info formulas.toml": "limit of 64 maps",
		"render slow.toml":   "contract too slowly",
		"info huge.toml":     "limits of 1e-297 and 1e150",
		"info tiny.toml":     "limits of 1e-297 and 1e150",
		"info rows.csv":      "is 262144; frond fit takes more",
		"info large.csv":     "limit of 256 MiB",

		"render fern --size 300000x10":                      "limit of 262144",
		"render fern --points 1e20":                         "limit of 70368744177664",
		"render figure-6 --depth 1001":                      "limit of 1000",
		"render fern --window 0,1e-9000,0,1":                "limit is 16384",
		"eval figure-6 --at 0 --digits 10001":               "limit of 10000",
		"eval weierstrass --at 1/3 --digits 10000":          "limit on work",
		"eval super-random --at 0.3 --digits 3000":          "limit on work",
		"eval figure-2 --set p=0.999999 --at 0.123456789":   "limit on work",
		"eval figure-2 --at 3 --depth 1000":                 "limit on work allows a depth of",
		"eval plane-curve --at 0 --derivative":              "do not settle",
		"eval figure-6 --domains --depth 1000":              "limit of 1048576 words",
		"eval figure-6 --grid 1000000000000":                "limit of 268435456",
		"eval figure-6 --grid 5000000 --exact":              "limit is 4194304",
		"eval figure-6 --level 1000":                        "from 0 to 64",
		"eval figure-6 --derivative=1000000000":             "limit of 16",
		"eval figure-6 --derivative 2":                      "needs an equals sign: --derivative=2",
		"eval figure-6 --at 2":                              "[0, 1]; --address or --depth continues",
		"eval pcf-figure-3 --level 40":                      "limit of 1073741824",
		"eval snowflake --digits 40":                        "limit of 13 digits",
		"eval tensor-train --cores c.npy --level 100000000": "from 1 to 4096",
		"fit --formula x --cells 1000000000":                "2 to 4096",
		"fit --formula x --degree 1000":                     "from 0 to 6",
		"fit --formula x --interval 0,1e400":                "--interval: \"1e400\" is not within the limits",
		"solve --source 1 --cells 4096":                     "at most 512",
		"solve --source 1 --kernel 1 --nodes 1000000000":    "2 to 1024",
	} {
		_, stderr, status := capped(t, folder, strings.Fields(command)...)
		if status != exitBadInput || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("frond %s: got status %d and %.300q, want %q", command, status, stderr, want)
		}
	}
}

func mustRun(t *testing.T, folder, command string) string {
	t.Helper()
	stdout, stderr, status := capped(t, folder, strings.Fields(command)...)
	if status != 0 {
		t.Fatalf("frond %s: status %d: %s", command, status, stderr)
	}
	return stdout
}

func TestARatioNearOneStillEnds(t *testing.T) {
	if said := mustRun(t, t.TempDir(), "info figure-6 --scale 0.999999"); !strings.Contains(said, "], to within ") {
		t.Errorf("the range is given with no doubt:\n%s", said)
	}
}

func TestDomainsThatCutForEverStillEnd(t *testing.T) {
	const text = "kind = 'affine'\nmaps = [[0.8, 0, 0, 0.8, 0, 0], [0.5, 0.5, 0, 0.5, 0.3, 0.2]]\ndomains = [[0, 0.8, 0, 0.8], [0.6, 1, 0.4, 1]]"
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "s.toml"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, stderr, status := capped(t, folder, "eval", "s.toml"); status != exitBadInput || !strings.Contains(stderr, "not the graph of a function") {
		t.Errorf("got status %d and %q", status, stderr)
	}
}

func TestAWrittenSceneIsTheFunctionThatWasFitted(t *testing.T) {
	ctx, folder := t.Context(), t.TempDir()
	g := func(x float64) float64 { return math.Sin(3 * x) }
	kernel := func(x, y float64) float64 { return math.Exp(-math.Abs(x - y)) }
	for command, fit := range map[string]func() (*collage.Fit, error){
		"fit --formula sin(3*x) --cells 6 --degree 2 --layout pairs --scale 0.3": func() (*collage.Fit, error) {
			return collage.Function(ctx, g, 1, 3, collage.Options{Cells: 6, Degree: 2, Layout: "pairs", Scale: []float64{0.3}})
		},
		"fit --formula sin(3*x) --knots 1,1.5,2.25,3 --layout global": func() (*collage.Fit, error) {
			return collage.Function(ctx, g, 1, 3, collage.Options{Knots: []float64{1, 1.5, 2.25, 3}, Degree: 1, Layout: "global"})
		},
		"fit --formula sin(3*x) --tolerance 1e-3": func() (*collage.Fit, error) {
			return collage.Function(ctx, g, 1, 3, collage.Options{Cells: 4, Degree: 1, Tolerance: 1e-3})
		},
		"fit --formula sin(3*x) --cells 5 --continuous": func() (*collage.Fit, error) {
			return collage.Function(ctx, g, 1, 3, collage.Options{Cells: 5, Degree: 1, Continuous: true})
		},
		"solve --source sin(3*x) --ends 2,-1": func() (*collage.Fit, error) {
			return collage.Poisson(ctx, g, 1, 3, 2, -1, collage.Options{Cells: 4, Degree: 1})
		},
		"solve --source sin(3*x) --kernel exp(-abs(x-y)) --nodes 64 --scale 0.25": func() (*collage.Fit, error) {
			return collage.Fredholm(ctx, collage.Equation{Kernel: kernel, G: g, A: 1, B: 3, Mu: 0.01, Nodes: 64}, collage.Options{Cells: 4, Degree: 1, Scale: []float64{0.25}})
		},
	} {
		want, err := fit()
		if err != nil {
			t.Fatal(err)
		}
		mustRun(t, folder, command+" --interval 1,3 -o fit.toml")
		rows := strings.Fields(mustRun(t, folder, "eval fit.toml --grid 24"))[1:]
		for _, row := range rows {
			left, right, _ := strings.Cut(row, ",")
			x, _ := strconv.ParseFloat(left, 64)
			if y, err := strconv.ParseFloat(right, 64); err != nil || len(rows) != 24 || math.Abs(y-want.At(x)) > 1e-6 {
				t.Errorf("frond %s: got %s, want %v", command, row, want.At(x))
			}
		}
	}
}

func TestCoresMultiplyToTheFunction(t *testing.T) {
	folder := t.TempDir()
	mustRun(t, folder, "eval tensor-train --level 3 --cores c.npy")
	raw, err := os.ReadFile(filepath.Join(folder, "c.npy"))
	if err != nil {
		t.Fatal(err)
	}
	var cores []float64
	reader, err := npyio.NewReader(bytes.NewReader(raw))
	if err != nil || reader.Read(&cores) != nil || !slices.Equal(reader.Header.Descr.Shape, []int{3, 2, 2, 2}) {
		t.Fatalf("got %v, %v", reader, err)
	}
	// 3/8 has the binary digits 011.
	row := [2]float64{1, 0}
	for k, digit := range []int{0, 1, 1} {
		m := cores[8*k+4*digit:]
		row = [2]float64{row[0]*m[0] + row[1]*m[2], row[0]*m[1] + row[1]*m[3]}
	}
	if math.Abs(row[0]-137.0/150) > 1e-14 {
		t.Errorf("got %v, want 137/150 first", row)
	}
}
