//go:build !amd64 || purego

package bitset

func (s Set) list(dst []uint32) { s.listPortable(dst) }

func (s Set) count() int { return s.countPortable() }
