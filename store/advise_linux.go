package store

import "syscall"

// readAhead lets the system read ahead in a mapping. bbolt forbids that, and a scan of
// text that is not in the page cache then waits for the disk once for every page.
func readAhead(start uintptr, size int64) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, uintptr(size), syscall.MADV_NORMAL) // it is only advice
}
