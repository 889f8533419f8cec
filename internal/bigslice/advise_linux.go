package bigslice

import "syscall"

const supported = true

func advise(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // a kernel without them works as well
}
