//go:build !amd64 || purego

package vocab

func expand(out, slots []byte, symbols []uint32, gaps *gapTexts, after Gap) (used, size int, last Gap) {
	return expandPortable(out, slots, symbols, gaps, after)
}

func prefetch([]byte, []uint32) {}
