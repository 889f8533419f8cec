//go:build !amd64 || purego

package cpu

const assembly = false

// Prefetch does nothing without assembly.
func Prefetch([]byte) {}
