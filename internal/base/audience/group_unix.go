//go:build unix

package audience

import (
	"io/fs"
	"syscall"
)

func groupOf(info fs.FileInfo) (group uint32, known bool) {
	status, known := info.Sys().(*syscall.Stat_t)
	if !known {
		return 0, false
	}
	return status.Gid, true
}
