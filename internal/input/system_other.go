//go:build !linux && !darwin && !freebsd && !netbsd && !windows

package input

import "io/fs"

func changed(fs.FileInfo) int64 { return 0 }

func markedHidden(fs.FileInfo) bool { return false }

// Identity is unknown here.
func Identity(string) string { return "" }
