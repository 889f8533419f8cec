//go:build amd64 && !purego

package cpu

const assembly = true

// Prefetch asks the processor to bring data into its cache. It changes nothing.
//
//go:noescape
func Prefetch(data []byte)
