//go:build !unix

package owners

import (
	"io/fs"
	"os"
)

// copyOwners has nothing to do where files inherit their folder's access list.
func copyOwners(*os.File, fs.FileInfo) bool { return true }
