//go:build !unix

package audience

import "io/fs"

func groupOf(fs.FileInfo) (group uint32, known bool) { return 0, false }
