//go:build !linux

package bigslice

func advise(_, _ uintptr) {}
