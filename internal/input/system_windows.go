package input

import (
	"io/fs"
	"syscall"
)

func changed(fs.FileInfo) int64 { return 0 }

func markedHidden(info fs.FileInfo) bool {
	status, ok := info.Sys().(*syscall.Win32FileAttributeData)
	return ok && status.FileAttributes&syscall.FILE_ATTRIBUTE_HIDDEN != 0
}

// Identity is unknown here: a new folder may inherit the creation time of a deleted one.
func Identity(string) string { return "" }
