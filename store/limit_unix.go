//go:build unix

package store

import (
	"math"
	"syscall"
)

// fileLimit returns how many files the process may have open.
func fileLimit() int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) != nil {
		return 0
	}
	return int64(min(limit.Cur, math.MaxInt32))
}
