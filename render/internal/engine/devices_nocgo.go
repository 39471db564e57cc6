//go:build !cgo

package engine

// mayHaveGPU is false in a build without OpenGL, where the CPU is no fall back and
// needs no warning.
func mayHaveGPU() bool { return false }
