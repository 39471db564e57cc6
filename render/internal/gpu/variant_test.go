package gpu

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/kernel"
)

// llvmpipe accepts much that other drivers refuse, so Khronos's own compiler reads
// every shader that frond can build.
func TestEveryVariantIsValidGLSL(t *testing.T) {
	folder := t.TempDir()
	var files []string
	for s := range includes {
		for _, maps := range []int{1, 2, 3, 4, 5, 6, 7, kernel.RegisterMaps, kernel.RegisterMaps + 1, uniformMaps + 1} {
			for _, channels := range []int{1, 4} {
				source, err := variant{s, mapClass(maps), channels}.source()
				if err != nil {
					t.Fatal(err)
				}
				if want := map[bool]string{true: "#version 430", false: "#version 410"}[s.isCompute()]; !strings.HasPrefix(source, want) {
					t.Errorf("%s does not begin with %s", s, want)
				}
				files = append(files, filepath.Join(folder, fmt.Sprintf("%d-%d-%s", maps, channels, s)))
				if err := os.WriteFile(files[len(files)-1], []byte(source), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	if out, err := exec.CommandContext(t.Context(), "glslangValidator", files...).CombinedOutput(); err != nil {
		t.Errorf("glslangValidator (Debian's glslang-tools): %v\n%s", err, out)
	}
	t.Logf("validated %d variants", len(files))
}
