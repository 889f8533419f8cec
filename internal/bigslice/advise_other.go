//go:build !linux

package bigslice

const supported = false

func advise([]byte) {}
