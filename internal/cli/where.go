package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

// withWhere lets a command that reads a store be restricted to a subcorpus.
func (c *console) withWhere(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().Var(filterList{&c.where}, "where", "use only the documents that pass `FILTER`, such as 'author:galdos year>=1880'")
	return cmd
}

// inSubcorpus restricts some work to the documents that pass every --where, and gives it any --variants.
func (c *console) inSubcorpus(work func(*index.Index) error) func(*index.Index) error {
	return func(ix *index.Index) error {
		if ix.SetVariants(c.variants); len(c.where) == 0 {
			return work(ix)
		}
		// A bad filter must stop a server or a batch before it starts. Damage is left to
		// the work, which may be there to deal with it.
		empty := false
		for _, filter := range c.where {
			ix = ix.Subcorpus(filter)
			passing, err := ix.Count(context.Background(), index.AllDocuments, index.QueryOptions{})
			if _, bad := errors.AsType[*index.QueryError](err); bad {
				return fmt.Errorf("--where %s: %w", shellWord(filter), err)
			}
			empty = passing == 0 && err == nil
		}
		if empty {
			c.say("no document passes --where; ctsearch fields STORE FIELD lists a field's values")
		}
		err := work(ix)
		if errors.Is(err, index.ErrNoDocument) {
			return fmt.Errorf("%w, among those that pass --where", err)
		}
		return err
	}
}

// reading runs work on the subcorpus of the store in dir.
func (c *console) reading(dir string, work func(*index.Index) error) error {
	return reading(dir, c.inSubcorpus(work))
}
