// Package owners lets a new file stand in for another without opening it to more users.
package owners

import (
	"io/fs"
	"os"
)

// Inherit gives a file the model's owner and group as far as it may, and then that mode.
// If the group stays another, it gets only what everybody does.
func Inherit(file *os.File, model fs.FileInfo, mode fs.FileMode) error {
	const groupBits fs.FileMode = 0o070
	if !copyOwners(file, model) {
		mode &^= groupBits &^ (mode << 3)
	}
	return file.Chmod(mode.Perm())
}
