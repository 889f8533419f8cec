package fields

import (
	"slices"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
)

// Check reads every column, and reports damage through package guard.
func (t *Table) Check() {
	for _, c := range append(slices.Clip(t.stored), t.overridden) {
		if c != nil {
			c.check()
		}
	}
}

func (c *storedColumn) check() {
	previous := ""
	for text := range c.texts.All() {
		guard.Expect(previous == "" || previous < text, "a field's values are out of order")
		previous = text
	}
	var places []uint32
	column := c.open(new(atomic.Int64))
	for run, start := 0, 0; run < c.runs; run, start = run+1, c.end(run) {
		list := c.runLists.Get(run)
		guard.Expect(c.end(run) > start && list <= c.values+c.lists, "a field's runs are invalid")
		places = column.appendList(places[:0], list)
		guard.Expect(len(places) == 0 || int(slices.Max(places)) < c.values, "a field lacks a value")
	}
}
