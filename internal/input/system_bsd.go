//go:build darwin || freebsd || netbsd

package input

import (
	"fmt"
	"io/fs"
	"syscall"
)

func changed(info fs.FileInfo) int64 {
	if status, ok := info.Sys().(*syscall.Stat_t); ok {
		return status.Ctimespec.Nano()
	}
	return 0
}

func markedHidden(fs.FileInfo) bool { return false }

// Identity returns what a folder keeps when it is renamed and no other has, or "".
func Identity(path string) string {
	var status syscall.Stat_t
	if syscall.Stat(path, &status) != nil || status.Birthtimespec.Sec <= 0 {
		return ""
	}
	return fmt.Sprintf("%d@%d", status.Ino, status.Birthtimespec.Nano())
}
