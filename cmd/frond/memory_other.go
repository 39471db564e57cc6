//go:build !linux && !darwin

package main

// peakMemory is 0, for unknown.
func peakMemory() uint64 { return 0 }
