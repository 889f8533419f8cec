// Package bigslice allocates large arrays on huge pages where the system offers
// them. A fresh 4 KB page costs a fault, and a random access to one a TLB miss,
// and under a hypervisor both cost more than the work done on the page.
package bigslice

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, length) for an array that is about to be used in full.
func Make[T any](length int) []T {
	items := make([]T, length)
	if size := uintptr(length) * unsafe.Sizeof(items[0]); size >= hugePage/2 {
		// Only whole huge pages count. Rounding out takes in other parts of the heap,
		// which it does no harm.
		start := uintptr(unsafe.Pointer(unsafe.SliceData(items)))
		advise(start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1))
	}
	return items
}
