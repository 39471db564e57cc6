package main

import "syscall"

// peakMemory is the most bytes that have been resident, or 0 if unknown.
func peakMemory() uint64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return uint64(usage.Maxrss)
}
