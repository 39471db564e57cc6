//go:build cgo

package engine

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// mayHaveGPU saves loading a software driver on a Linux machine that has no
// device for a hardware one. A server's display chip has no render node.
func mayHaveGPU() bool {
	if runtime.GOOS != "linux" {
		return true
	}
	nodes, _ := filepath.Glob("/dev/dri/renderD*") // fails only on a bad pattern
	return len(nodes) > 0 || slices.ContainsFunc([]string{"/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/nvhost-gpu"},
		func(path string) bool {
			_, err := os.Stat(path)
			return err == nil
		})
}
