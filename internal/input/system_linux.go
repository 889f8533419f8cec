package input

import (
	"fmt"
	"io/fs"
	"syscall"

	"golang.org/x/sys/unix"
)

func changed(info fs.FileInfo) int64 {
	if status, ok := info.Sys().(*syscall.Stat_t); ok {
		return status.Ctim.Nano()
	}
	return 0
}

func markedHidden(fs.FileInfo) bool { return false }

// Identity returns what a folder keeps when it is renamed and no other has, or "".
// Its number alone would not do, since the next new folder gets that of a deleted one.
func Identity(path string) string {
	var status unix.Statx_t
	if unix.Statx(unix.AT_FDCWD, path, 0, unix.STATX_INO|unix.STATX_BTIME, &status) != nil || status.Mask&unix.STATX_BTIME == 0 {
		return ""
	}
	return fmt.Sprintf("%d@%d.%d", status.Ino, status.Btime.Sec, status.Btime.Nsec)
}
