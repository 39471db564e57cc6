//go:build !amd64 || purego

package cpu

func vectorVariants() []variant { return nil }
