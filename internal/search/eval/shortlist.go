package eval

import (
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
)

// shortlist keeps the first items in an order, in memory by their number and not by all
// that it is given. What it keeps stays charged to the search.
type shortlist[T any] struct {
	search  *Search
	limit   int // 0 for all
	compare func(a, b T) int
	size    func(T) int
	items   []T // once there are limit, a heap that has the last of them first
}

func (l *shortlist[T]) reset(s *Search, limit int, compare func(a, b T) int, size func(T) int) {
	*l = shortlist[T]{s, limit, compare, size, l.items[:0]}
}

// last returns the item that a new one must come before, or nil if any is taken.
func (l *shortlist[T]) last() *T {
	if l.limit == 0 || len(l.items) < l.limit {
		return nil
	}
	return &l.items[0]
}

// add takes an item that comes before the last.
func (l *shortlist[T]) add(item T) {
	if last := l.last(); last != nil {
		l.search.Charge(l.size(item) - l.size(*last))
		l.sink(0, item)
		return
	}
	l.search.Charge(l.size(item))
	if l.items = append(l.items, item); len(l.items) == l.limit {
		for at := l.limit/2 - 1; at >= 0; at-- {
			l.sink(at, l.items[at])
		}
	}
}

// sink puts an item at a place of the heap, or further down if it belongs there.
func (l *shortlist[T]) sink(at int, item T) {
	heap := l.items
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && l.compare(heap[child+1], heap[child]) > 0 {
			child++
		}
		if l.compare(heap[child], item) <= 0 {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = item
}

// sorted ends the list, and returns its items in order.
func (l *shortlist[T]) sorted() []T {
	guard.Sort(l.search.ctx, l.items, l.compare)
	return l.items
}
