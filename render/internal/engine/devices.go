//go:build cgo

package engine

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// mayHaveGPU is false on a Linux machine that has no device file for a GPU, which saves loading a
// software driver. It looks for render nodes, since a server's display chip has none.
func mayHaveGPU() bool {
	if runtime.GOOS != "linux" {
		return true
	}
	nodes, _ := filepath.Glob("/dev/dri/renderD*") // fails only on a bad pattern
	others := []string{"/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/nvhost-gpu"}
	return len(nodes) > 0 || slices.ContainsFunc(others, exists)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
