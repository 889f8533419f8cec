//go:build unix

package owners

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwners gives a file the model's owner, which only root may, and its group.
// It reports whether the group is the same.
func copyOwners(file *os.File, model fs.FileInfo) bool {
	ids, ok := model.Sys().(*syscall.Stat_t)
	return ok && (file.Chown(int(ids.Uid), int(ids.Gid)) == nil || file.Chown(-1, int(ids.Gid)) == nil)
}
