//go:build !purego

package bitset

import "github.com/ctsearch/ctsearch/internal/base/cpu"

func (s Set) list(dst []uint32) {
	if cpu.AVX512 && len(s) > 0 {
		listAVX512(&dst[0], s, &places)
	} else {
		s.listPortable(dst)
	}
}

func (s Set) count() int {
	if whole := len(s) &^ 7; cpu.AVX512 && whole > 0 {
		return countAVX512(s[:whole]) + s[whole:].countPortable()
	}
	return s.countPortable()
}

var places = func() (places [64]byte) {
	for i := range places {
		places[i] = byte(i)
	}
	return places
}()

// listAVX512 is the twin of listPortable.
//
//go:noescape
func listAVX512(dst *uint32, s Set, places *[64]byte)

// countAVX512 is that of countPortable, for a multiple of eight words.
//
//go:noescape
func countAVX512(s Set) int
