package main

import (
	"fmt"
	"os"
	"strings"
)

// peakMemory is the most bytes that have been resident, or 0 if unknown. Linux's
// getrusage would include the memory of the process that started this one.
func peakMemory() uint64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes uint64
	_, _ = fmt.Sscan(line, &kibibytes)
	return kibibytes << 10
}
