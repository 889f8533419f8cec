package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
)

// metadata is what index does about --metadata.
type metadata struct {
	path      string
	options   corpus.CatalogueOptions
	catalogue *index.Catalogue // nil without the flag
	summary   index.CatalogueSummary
	// omitted is set if the flag was not given, and the store has had a catalogue.
	omitted bool
}

func (m *metadata) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&m.path, "metadata", "", "give documents the fields in this catalogue, a CSV, TSV or JSON Lines `FILE`")
	flags.StringVar(&m.options.Key, "metadata-key", "", "its `COLUMN` with each document's id or file name (default: id)")
	flags.StringVar(&m.options.Encoding, "metadata-encoding", "", "its `ENCODING`, if that is not detected")
	choiceFlag(cmd, &m.options.Dates, "metadata-dates", "how to read its 01/02/1884", "dmy", "mdy", "text")
	choiceFlag(cmd, &m.options.Decimal, "metadata-decimal", "its decimal mark", "point", "comma", "text")
}

// checkArguments lets a catalogue stand in for the paths.
func (m *metadata) checkArguments(cmd *cobra.Command, args []string) error {
	switch o := m.options; {
	case m.path == standardStream && slices.Contains(args, standardStream):
		return errors.New("standard input cannot be both the catalogue and the documents")
	case m.path != "":
		return arguments(1, unlimited)(cmd, args)
	case cmd.Flags().Changed("metadata") || o.Key+o.Encoding+o.Dates+o.Decimal != "":
		return errors.New("name the catalogue with --metadata FILE")
	}
	return arguments(2, unlimited)(cmd, args)
}

// read comes before any document, so that a flaw in the catalogue costs no time.
func (m *metadata) read(ctx context.Context, c *console, files *index.FileOptions) error {
	if m.path == "" {
		return nil
	}
	name := "standard input"
	if m.path != standardStream {
		name, files.Except = m.path, []string{m.path}
	}
	m.options.Warned = func(warning corpus.Warning) { c.say("warning: %s", warning) }
	err := c.withInput(m.path, func(in io.Reader) (err error) {
		m.catalogue, err = index.ReadCatalogue(ctx, in, name, m.options)
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: no such file", m.path)
	}
	return err
}

func (m *metadata) commit(ctx context.Context, w *index.Writer, added int) (err error) {
	if m.catalogue == nil {
		if added > 0 {
			m.omitted, _ = w.HasCatalogue() // Commit returns the same error
		}
		return w.Commit(ctx)
	}
	if m.summary, err = w.CommitCatalogue(ctx, m.catalogue); errors.Is(err, index.ErrNoPartner) {
		return fmt.Errorf("%w. Nothing was changed; --metadata-key names the column with each document's id or file name", err)
	}
	return err
}

func (m *metadata) report(c *console) {
	if m.omitted {
		c.say("the documents added have no fields from the store's catalogue; --metadata gives them theirs")
	}
	if m.catalogue == nil {
		return
	}
	s := m.summary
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
