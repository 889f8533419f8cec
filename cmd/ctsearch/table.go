package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/output/table"
)

// tableFormat is the flags that choose how a table is printed.
type tableFormat struct{ json, tsv, csv bool }

func (f *tableFormat) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print a JSON object a line")
	cmd.Flags().BoolVar(&f.tsv, "tsv", false, "print tab-separated values, with a header")
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print comma-separated values, with a header")
}

// chosen returns the format that was asked for, or else the given one.
func (f tableFormat) chosen(otherwise table.Format) (table.Format, error) {
	switch f {
	case tableFormat{}:
		return otherwise, nil
	case tableFormat{json: true}:
		return table.JSON, nil
	case tableFormat{tsv: true}:
		return table.TSV, nil
	case tableFormat{csv: true}:
		return table.CSV, nil
	}
	return otherwise, errors.New("give only one of --json, --tsv and --csv")
}

// rowWriter takes a string, an int or a float64 for each column.
type rowWriter func(cells ...any) error

// listFormat is chosen for a list. Unless a format was asked for, a terminal gets
// aligned columns and a pipe gets bare fields between tabs.
func (c *console) listFormat(flags tableFormat) (table.Format, error) {
	if c.terminal {
		return flags.chosen(table.Aligned)
	}
	return flags.chosen(table.Fields)
}

// screen is standard output, for a table that should fit it.
func (c *console) screen() table.Screen { return table.Screen{Writer: c.out, Columns: c.columns} }

// table prints the list of rows that fill writes.
func (c *console) table(flags tableFormat, columns []string, fill func(row rowWriter) error) error {
	format, err := c.listFormat(flags)
	if err != nil {
		return err
	}
	w := table.NewWriter(c.screen(), format, columns...)
	if err := fill(w.Row); err != nil {
		return err
	}
	return w.Close()
}

// firstOf returns that many items, or all if the limit is 0.
func firstOf[T any](items []T, limit int) []T {
	if limit > 0 && limit < len(items) {
		return items[:limit]
	}
	return items
}
