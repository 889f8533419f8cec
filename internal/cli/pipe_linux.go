package cli

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a long output run ahead of its reader, instead of taking turns
// with it every 64 KB. For anything but a pipe it does nothing.
func widenPipe(file *os.File) {
	const size = 1 << 20 // the most that Linux allows by default
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size) })
	}
}
