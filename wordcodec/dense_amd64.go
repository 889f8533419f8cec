//go:build !purego

package wordcodec

import "github.com/ctsearch/ctsearch/internal/base/cpu"

func decodeDense(ranks []uint32, text []byte, continuers uint32) int {
	if cpu.AVX512 {
		return decodeDenseAVX512(ranks, text, continuers)
	}
	return decodeDensePortable(ranks, text, continuers)
}

// decodeDenseAVX512 is the twin of decodeDensePortable. They differ only in the
// ranks they give to malformed codes longer than MaxLen.
//
//go:noescape
func decodeDenseAVX512(ranks []uint32, text []byte, continuers uint32) int
