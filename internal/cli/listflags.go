package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// countingFlags say what a list counts.
type countingFlags struct {
	keepAccents bool
	stopwords   []string
	attribute   string
}

func (f *countingFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.keepAccents, "keep-accents", false, "count él apart from el, and still ignore case")
	cmd.Flags().StringVar(&f.attribute, "attribute", "", "count this `NAME` of annotated tokens, such as lemma or pos")
	cmd.Flags().StringArrayVar(&f.stopwords, "stopwords", nil, "leave out the words in `FILE`")
	_ = cmd.MarkFlagFilename("stopwords") // this fails only for a flag that is missing
}

func (f *countingFlags) read(ctx context.Context, c *console) (index.Counting, error) {
	counting := index.Counting{KeepAccents: f.keepAccents, Attribute: f.attribute}
	for _, path := range f.stopwords {
		words, err := c.readStopwords(ctx, path)
		if err != nil {
			return counting, err
		}
		counting.Stopwords += words + "\n"
	}
	return counting, nil
}

// screenRows is how much of a long list a person is shown, unless -n says otherwise.
const screenRows = 50

// listFlags are shared by the lists that are whole in a file, and short on a terminal.
type listFlags struct {
	counting        countingFlags
	format          tableFormat
	limit, minCount int
}

func (f *listFlags) register(cmd *cobra.Command, minCountUsage string) {
	naturalFlag(cmd, &f.limit, "limit", "n", 0, "list only this many; 0 for all (default: 50 on a terminal, otherwise all)")
	naturalFlag(cmd, &f.minCount, "min-freq", "", 1, minCountUsage)
	f.counting.register(cmd)
	f.format.register(cmd)
}

func (f *listFlags) prepare(c *console, cmd *cobra.Command) (format table.Format, counting index.Counting, err error) {
	if format, err = c.listFormat(f.format); err != nil {
		return format, counting, err
	}
	if format == table.Aligned && !cmd.Flags().Changed("limit") {
		f.limit = screenRows
	}
	setGCPercent(40) // these make large tables, and drop them
	counting, err = f.counting.read(cmd.Context(), c)
	return format, counting, err
}

// tellOfMore says so if the list was cut without being asked.
func (f *listFlags) tellOfMore(c *console, cmd *cobra.Command, total int) error {
	if cmd.Flags().Changed("limit") || f.limit == 0 || total <= f.limit {
		return nil
	}
	err := c.out.Flush()
	c.say("these are the first %d of %s; -n lists more", f.limit, counted(total, "row"))
	return err
}

func (f *listFlags) noneLeft(c *console, row string) error {
	switch {
	case f.minCount > 1:
		c.say("no %s occurs %s or more; try a lower --min-freq", row, counted(f.minCount, "time"))
	case len(f.counting.stopwords) > 0:
		c.say("no %s is left without the stop words", row)
	default:
		c.say("there is no %s", row)
	}
	return errNothingFound
}
