// Package bigslice allocates large arrays on huge pages where the system offers
// them. A fresh 4 KB page costs a fault, and a random access to one a TLB miss,
// and under a hypervisor both cost more than the work done on the page.
package bigslice

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, length) for an array that is about to be used in full.
func Make[T any](length int) []T {
	var item T
	size := int(unsafe.Sizeof(item))
	if length*size < hugePage/2 || !supported {
		return make([]T, length)
	}
	// Only whole, aligned huge pages count, so the array is rounded out to them.
	pages := (length*size + hugePage - 1) / hugePage
	items := make([]T, ((pages+1)*hugePage)/size+1)
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*size)
	start := int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory))) % hugePage)
	advise(memory[start : start+pages*hugePage])
	return items[(start+size-1)/size:][:length:length]
}
