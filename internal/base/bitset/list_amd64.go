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
