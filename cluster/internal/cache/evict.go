package cache

import (
	"cmp"
	"os"
	"slices"
	"time"
)

// All of these need the mutex.

// makeRoom evicts the items used longest ago until size more bytes fit. If it is to spare
// those wanted lately, it evicts nothing unless that is enough.
func (c *Cache) makeRoom(size int64, spare time.Duration) (fits bool) {
	if c.bytes+size <= c.limit {
		return true
	}
	var idle []*item
	staying := c.bytes
	for _, it := range c.items {
		if it.pins == 0 && time.Since(it.wanted) >= spare {
			idle = append(idle, it)
			staying -= it.info.Size
		}
	}
	if fits = staying+size <= c.limit; !fits && spare > 0 {
		return false
	}
	slices.SortFunc(idle, func(a, b *item) int { return cmp.Or(a.used.Compare(b.used), a.wanted.Compare(b.wanted)) })
	for _, it := range idle {
		if c.bytes+size > c.limit {
			c.drop(it)
		}
	}
	return fits
}

// count gives an item its room.
func (c *Cache) count(it *item) {
	if !it.counted {
		c.makeRoom(it.info.Size, 0)
		it.counted = true
		c.bytes += it.info.Size
	}
}

func (c *Cache) drop(it *item) {
	delete(c.items, it.key)
	if it.pins == 0 {
		c.discard(it)
	}
}

// discard frees what a dropped item holds. After Close its file stays for the next process.
func (c *Cache) discard(it *item) {
	if it.segment != nil {
		_ = it.segment.File.Close() // it was only read
	}
	if c.ctx.Err() == nil {
		_ = os.Remove(it.path) // the next process finds one that stays
	}
	if it.counted {
		c.bytes -= it.info.Size
	}
}
