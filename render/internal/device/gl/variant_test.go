package gl

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/device"
)

func everyVariant(t *testing.T) []variant {
	var all []variant
	for _, s := range []stage{ceilingsStage, penStage, draftStage, levelsStage, toneStage, copyStage, pictureStage, labelStage, lineStage} {
		all = append(all, variant{stage: s}, variant{stage: s, inBuffer: true})
	}
	formulas := packGame(newMaker(1).formulaGame(t, 2, everyFunction...))
	for _, s := range []stage{sowStage, sowVertices} {
		for _, long := range []bool{false, true} {
			all = append(all, variant{stage: s, dim: 2, width: device.CurvedWidth, longTable: long, code: formulas.code})
			for dim := 2; dim <= device.MaxDim; dim++ {
				all = append(all, variant{stage: s, dim: dim, width: dim, longTable: long})
			}
		}
	}
	for width := 2; width <= device.MaxDim; width++ {
		for _, b := range []device.Batch{{}, {Deep: true}, {Deep: true, Palette: []uint32{0}}} {
			b.Sowing = &device.Sowing{Game: &device.Game{Dim: width}}
			for _, c := range canvases {
				all = append(all, splatting(splatVertices, c, &b))
				if c.Ink {
					all = append(all, splatting(inkStage, c, &b))
				} else {
					all = append(all, splatting(scatterStage, c, &b), splatting(privateStage, c, &b), splatting(patchStage, c, &b))
				}
			}
		}
	}
	return all
}

// llvmpipe accepts much that other drivers refuse, so Khronos's own compiler reads
// every shader that frond can build.
func TestEveryVariantIsValidGLSL(t *testing.T) {
	folder := t.TempDir()
	var files []string
	seen := map[variant]bool{}
	for _, program := range everyVariant(t) {
		for _, v := range program.shaders() {
			if seen[v] {
				continue
			}
			seen[v] = true
			source, err := v.source()
			if err != nil {
				t.Fatal(err)
			}
			if path.Ext(string(v.stage)) != ".comp" && !strings.HasPrefix(source, "#version 410") {
				t.Errorf("%s needs more than OpenGL 4.1", v.stage)
			}
			if strings.Contains(source, "double") || strings.Contains(source, "dvec") {
				t.Errorf("%s needs doubles", v.stage)
			}
			file := filepath.Join(folder, fmt.Sprintf("%d-%s", len(files), v.stage))
			if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
	}
	if out, err := exec.CommandContext(t.Context(), "glslangValidator", files...).CombinedOutput(); err != nil {
		t.Errorf("glslangValidator (Debian's glslang-tools): %v\n%s", err, out)
	}
	t.Logf("validated %d shaders", len(files))
}

func TestAShaderHasNeitherTheUsersTextNorAParametersValue(t *testing.T) {
	of := func(secret int64) variant {
		g := newMaker(1).formulaGame(t, secret, everyFunction...)
		table := packGame(g)
		return table.sowing(sowStage, g)
	}
	source, err := of(123456).source()
	if err != nil {
		t.Fatal(err)
	}
	if of(123456) != of(2) || strings.Contains(source, "secret") || strings.Contains(source, "123456") {
		t.Errorf("a parameter shows in:\n%s", of(123456).code)
	}
}
