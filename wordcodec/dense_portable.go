//go:build !amd64 || purego

package wordcodec

func decodeDense(ranks []uint32, text []byte, continuers uint32) int {
	return decodeDensePortable(ranks, text, continuers)
}

func (c *Code) resolve(row uint8, ranks []uint32) { c.resolvePortable(row, ranks) }
