package gl

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
)

// llvmpipe accepts much that other drivers refuse, so Khronos's own compiler reads
// every shader that frond can build.
func TestEveryVariantIsValidGLSL(t *testing.T) {
	folder := t.TempDir()
	var files []string
	add := func(v variant) {
		source, err := v.source()
		if err != nil {
			t.Fatal(err)
		}
		if want := map[bool]string{true: "#version 430", false: "#version 410"}[v.stage.isCompute()]; !strings.HasPrefix(source, want) {
			t.Errorf("%s does not begin with %s", v.stage, want)
		}
		files = append(files, filepath.Join(folder, fmt.Sprintf("%d-%s", len(files), v.stage)))
		if err := os.WriteFile(files[len(files)-1], []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for s := range includes {
		for _, maps := range []int{1, 2, 3, 4, 5, 6, 7, device.RegisterMaps, device.RegisterMaps + 1, uniformMaps + 1} {
			for _, channels := range []int{1, 4} {
				if s != machineVertices {
					add(variant{stage: s, maps: mapClass(maps), channels: channels})
				}
			}
		}
	}
	for _, s := range []stage{inkStage, patchStage, privateStage, tintsStage, scatterStage, machineVertices} {
		// Each bit turns one feature on.
		for features := range 32 {
			m := &device.Machine{Dim: 16 - features/2, Used: []int{0, 1, 3}, Descents: features & 1 * 6, Space: features&2 != 0, Valued: features&4 != 0}
			if m.AddNode(slices.Repeat([]float64{1}, 2+features&8)); features&16 != 0 {
				m = formulaMachine(t, everyFunction, 1)
				m.Descents, m.Double = features&1*6, features&2 != 0
				if features&4 != 0 {
					m.Formulas.First, m.Formulas.Longest = m.Formulas.Forward, 64
				}
				if features&12 == 12 {
					m.Formulas.Step = m.Formulas.Forward
				}
			}
			add(playing(s, &device.Game{Machine: m}, 4))
		}
	}
	if out, err := exec.CommandContext(t.Context(), "glslangValidator", files...).CombinedOutput(); err != nil {
		t.Errorf("glslangValidator (Debian's glslang-tools): %v\n%s", err, out)
	}
	t.Logf("validated %d variants", len(files))
}

const everyFunction = "abs(x) + sqrt(x)*exp(x) - log(x)/sin(x) + cos(y)^secret + tan(asin(acos(atan(sinh(cosh(tanh(y)))))))"

func formulaMachine(t *testing.T, text string, secret int64) *device.Machine {
	f, err := expr.MustParse(text).Bind(func(string) (*big.Rat, error) { return big.NewRat(secret, 1), nil }, "x", "y")
	if err != nil {
		t.Fatal(err)
	}
	p, err := expr.Compile([]string{"x", "y"}, f, f, f.Derivative("x"), f)
	if err != nil {
		t.Fatal(err)
	}
	m := &device.Machine{Dim: 2, Formulas: &device.Formulas{Each: []*expr.Program{p, p}, Forward: p}}
	m.AddNode([]float64{0.5, 0.5})
	return m
}

func TestAShaderHasNeitherTheUsersTextNorAParametersValue(t *testing.T) {
	of := func(secret int64) variant {
		return playing(inkStage, &device.Game{Machine: formulaMachine(t, everyFunction, secret)}, 1)
	}
	if source, _ := of(123456).source(); of(123456) != of(2) || strings.Contains(source, "secret") || strings.Contains(source, "123456") {
		t.Errorf("a parameter shows in:\n%s", of(123456).code)
	}
}
