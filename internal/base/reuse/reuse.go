// Package reuse keeps items, and the memory that they point to, from one query to the next.
package reuse

// Pool hands out items in order, on one goroutine.
type Pool[T any] struct {
	items []*T
	used  int
}

// Next returns an item as it was last left, or a new one.
func (p *Pool[T]) Next() *T {
	if p.used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.used++
	return p.items[p.used-1]
}

// InUse returns the items that have been handed out.
func (p *Pool[T]) InUse() []*T { return p.items[:p.used] }

// Keep takes back all but the first so many.
func (p *Pool[T]) Keep(count int) { p.used = count }
