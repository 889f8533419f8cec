package main

import (
	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

// withWhere lets a command that reads a store be restricted to a subcorpus.
func (c *console) withWhere(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().StringArrayVar(&c.where, "where", nil, "use only the documents that pass `FILTER`, such as 'author:galdos year>=1880'")
	return cmd
}

// inSubcorpus restricts some work to the documents that pass every --where.
func (c *console) inSubcorpus(work func(*index.Index) error) func(*index.Index) error {
	return func(ix *index.Index) error {
		for _, filter := range c.where {
			ix = ix.Subcorpus(filter)
		}
		return work(ix)
	}
}

// reading runs work on the subcorpus of the store in dir.
func (c *console) reading(dir string, work func(*index.Index) error) error {
	return reading(dir, c.inSubcorpus(work))
}
