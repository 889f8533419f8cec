//go:build !purego

package vocab

// expand is expandPortable in assembly that every amd64 processor runs.
//
//go:noescape
func expand(out, slots []byte, symbols []uint32, gaps *gapTexts, after Gap) (used, size int, last Gap)

// prefetch asks the processor for those slots of data, all at once. It changes nothing.
//
//go:noescape
func prefetch(data []byte, slots []uint32)
