package wordmodel

// repeatOrder is how many symbols must have come before, in the same order, for
// what followed them then to be a guess.
const repeatOrder = 4

// history holds the symbols so far, and follows a repeat of them. Contexts see
// only a few symbols back, and would pay anew for every copy of a passage.
type history struct {
	symbols []int32 // starting with repeatOrder zeros
	latest  []int32 // by the hash of some symbols, the index after them
	follows int32   // the index of the guess
	run     int32
}

// reset forgets everything, and gets ready for about that many symbols.
func (h *history) reset(expected int) {
	h.symbols = append(h.symbols[:0], make([]int32, repeatOrder)...)
	h.latest = zeroed(h.latest, tableSize(expected/4, 1<<19))
	h.follows, h.run = 0, 0
}

// back returns the symbol that many places ago, up to repeatOrder.
func (h *history) back(places int) int32 { return h.symbols[len(h.symbols)-places] }

func (h *history) guess() guess { return guess{h.symbols[h.follows], h.run} }

func (h *history) add(symbol int32) {
	if h.run > 0 && h.symbols[h.follows] == symbol {
		h.follows, h.run = h.follows+1, min(h.run+1, maxRun)
	} else {
		h.run = 0
	}
	h.symbols = append(h.symbols, symbol)
	end := int32(len(h.symbols))
	key := hash(h.symbols[end-repeatOrder:]...)
	if key>>30 != 0 {
		return // a quarter of the places finds any long repeat, at a quarter of the cost
	}
	slot := &h.latest[int(key)&(len(h.latest)-1)]
	if h.run == 0 {
		h.follows = *slot
		for h.run < min(h.follows, maxRun) && h.symbols[h.follows-1-h.run] == h.symbols[end-1-h.run] {
			h.run++
		}
	}
	*slot = end
}

// tableSize returns the least power of two that holds count, within limits.
func tableSize(count, limit int) int {
	size := 1 << 10
	for size < min(count, limit) {
		size *= 2
	}
	return size
}

// zeroed returns size zeros, in the memory of table if that is large enough.
func zeroed[T any](table []T, size int) []T {
	if cap(table) < size {
		return make([]T, size)
	}
	clear(table[:size])
	return table[:size]
}
