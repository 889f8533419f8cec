package cli

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/index"
)

// querying is searching for one query, with hints about it.
func (c *console) querying(ctx context.Context, path, query string, options index.QueryOptions, work func(*index.Index) error) error {
	check := func() error { return checkQuery(query, options) }
	return c.searching(ctx, path, check, c.hinting(ctx, query, options, work))
}

// hinting adds the hints about a query to the work that answers it. On a terminal
// they come last, where the results cannot scroll them away. Otherwise they come
// first, since a closed pipe ends the program.
func (c *console) hinting(ctx context.Context, query string, options index.QueryOptions, work func(*index.Index) error) func(*index.Index) error {
	return func(ix *index.Index) error {
		hints, _ := ix.Hints(ctx, query, options) // work reports the damage that its answer depends on
		if c.hinted = len(hints) > 0; !c.terminal {
			c.sayHints(hints)
			return work(ix)
		}
		defer c.sayHints(hints)
		return cmp.Or(work(ix), c.out.Flush())
	}
}

func (c *console) sayHints(hints []index.Hint) {
	for i, hint := range hints {
		try := hint.Query
		for _, name := range slices.Sorted(maps.Keys(hint.Options)) {
			try = strings.TrimSpace(try + " --" + strings.ReplaceAll(name, "_", "-"))
			if value := hint.Options[name]; value != "1" { // which turns a switch on
				try += " " + shellWord(value)
			}
		}
		if try == "" || i+1 < len(hints) && hints[i+1].Query == hint.Query {
			c.say("hint: %s", hint.Message)
		} else {
			c.say("hint: %s; try: %s", hint.Message, try)
		}
	}
}
