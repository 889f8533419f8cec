//go:build !amd64 || purego

package vocab

func expand(out, slots []byte, symbols []uint32, previous byte) (used, size int, last byte) {
	return expandPortable(out, slots, symbols, previous)
}

func prefetch([]byte, []uint32) {}
