//go:build !purego

package vocab

// expand is expandPortable in assembly that every amd64 processor runs.
//
//go:noescape
func expand(out, slots []byte, symbols []uint32, previous byte) (used, size int, last byte)
