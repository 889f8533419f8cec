package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/output/table"
)

// tableFormat is the flags that choose how a table is printed.
type tableFormat struct{ json, tsv, csv, bom bool }

func (f *tableFormat) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print a JSON object a line")
	cmd.Flags().BoolVar(&f.tsv, "tsv", false, "print tab-separated values, with a header")
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print comma-separated values, with a header")
	cmd.Flags().BoolVar(&f.bom, "bom", false, "start --csv or --tsv with a byte order mark, for Excel")
}

// showFlag lets a table of documents or of their matches have fields as columns.
func showFlag(cmd *cobra.Command, lists *[]string, usage string) {
	cmd.Flags().StringArrayVar(lists, "show", nil, usage+", such as title,author")
}

// chooseFormat returns the format that was asked for, or else the given one.
func (c *console) chooseFormat(f tableFormat, otherwise table.Format) (table.Format, error) {
	if f.bom && !f.csv && !f.tsv {
		return otherwise, errors.New("--bom goes with --csv or --tsv")
	}
	switch c.bom, f.bom = f.bom, false; f {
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

// listFormat is chooseFormat for a list. Unless a format was asked for, a terminal gets
// aligned columns and a pipe gets bare fields between tabs.
func (c *console) listFormat(flags tableFormat) (table.Format, error) {
	if c.terminal {
		return c.chooseFormat(flags, table.Aligned)
	}
	return c.chooseFormat(flags, table.Fields)
}

// screen is standard output, for a table that should fit it.
func (c *console) screen() table.Screen {
	return table.Screen{Writer: c.out, Columns: c.columns, BOM: c.bom}
}
