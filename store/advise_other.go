//go:build !linux

package store

func readAhead(uintptr, int64) {}
