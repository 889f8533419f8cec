//go:build !unix

package store

import "math"

// fileLimit returns how many files the process may have open.
func fileLimit() int64 { return math.MaxInt32 }
