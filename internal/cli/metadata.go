package cli

import (
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/index"
)

// sayPaired reports on a catalogue. Of one that the store remembers, only a change is news.
func (c *console) sayPaired(s index.CatalogueSummary, named bool) {
	if !named && s.Changed == 0 {
		c.sayUnpaired(s.Documents, "document", "without a row")
		return
	}
	c.say("the catalogue matches %s; the fields of %s changed", counted(s.Matched, "document"), grouped(int64(s.Changed)))
	c.sayUnpaired(s.Rows, "row", "without a document")
	c.sayUnpaired(s.Documents, "document", "without a row")
	c.sayUnpaired(s.Cleared, "document", "lost the fields of an earlier catalogue")
}

func (c *console) sayUnpaired(u index.Unpaired, noun, state string) {
	var names []string
	for _, name := range u.First[:min(len(u.First), namedPerReason)] {
		names = append(names, strconv.Quote(name))
	}
	if u.Count > len(names) {
		names = append(names, "…")
	}
	if u.Count > 0 {
		c.say("%s %s: %s", counted(u.Count, noun), state, strings.Join(names, ", "))
	}
}
