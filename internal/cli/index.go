package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

func indexCommand(c *console, from stores) *cobra.Command {
	var options index.Options
	var files index.FileOptions
	told := notices{say: c.say}
	cmd := &cobra.Command{
		Use:   "index STORE [PATH...]",
		Short: "Create or update a store from files and folders",
		Long: `Create or update a store. A PATH is a file, a folder, or - for standard input.

It reads plain text, Markdown, JSON and CSV records, HTML, XML, TEI, CoNLL-U,
vertical files, OCR files, manual pages, mail, RTF, EPUB, DOCX, ODT and PDF (with
pdftotext), also inside gzip, bzip2, xz, zstd, zip and tar. Only plain text and
Markdown are kept byte for byte; of the others it keeps the extracted text, unless
--format text is given.

New files are added, changed ones are replaced, and unchanged ones are passed
over, as are hidden ones. What cannot be read is skipped and named. The store
changes all at once, when the run ends.

A record's other values become its fields. --metadata gives documents the fields of a
catalogue, such as a spreadsheet saved as CSV.

The store remembers each path with its options and its catalogue, and uses them again
until it is given others. Without a PATH, all of them are brought up to date.

Unless told otherwise, it detects each document's language and encoding, and keeps
the store's codec and model. A new store gets scdc and joined.`,
		Example: `  ctsearch index library.cts books/
  ctsearch index library.cts books/ --exclude drafts
  ctsearch index library.cts --prune
  ctsearch index library.cts books/ --metadata catalogue.csv --metadata-key filename
  ctsearch index news.cts articles.jsonl --id-field url --text-field body --lang gl`,
		Args: arguments(1, unlimited), ValidArgsFunction: anyPath,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := settleOptions(cmd, &files, args[1:]); err != nil {
				return err
			}
			var summary index.Summary
			var paired *index.CatalogueSummary
			var hadCatalogue bool
			files.Unplaced, files.Stdin, files.Paired = c.nameUnplaced(), c.in, func(s index.CatalogueSummary) { paired = &s }
			told.listen(&files)
			open := from.writing
			if _, err := os.Stat(args[0]); len(args) == 1 && err != nil { // there is nothing to make one of
				open = from.updating
			}
			err := open(cmd.Context(), args[0], options, func(ctx context.Context, w *index.Writer) (err error) {
				if reading := index.WithProgress(ctx, c.byteProgress("indexing")); len(args) == 1 {
					summary, err = w.Update(reading, files)
				} else {
					summary, err = w.AddFiles(reading, args[1:], files)
				}
				if err != nil {
					return err
				}
				c.stage("writing the store")
				hadCatalogue, _ = w.HasCatalogue() // Commit returns the same error
				return w.Commit(ctx)
			})
			switch {
			case errors.Is(err, index.ErrNotStore):
				return fmt.Errorf("%w; name the store first, as in: ctsearch index library.cts %s", err, shellWord(args[0]))
			case errors.Is(err, index.ErrNoPartner):
				return fmt.Errorf("%w. Nothing was changed; --metadata-key names the column with each document's id or file name", err)
			case err != nil:
				return err
			}
			told.sumUp()
			c.summarize(summary)
			if paired != nil {
				c.sayPaired(*paired, len(files.Catalogues) > 0)
			} else if hadCatalogue && summary.Added > 0 {
				c.say("the documents added have no fields from the store's catalogue; --metadata gives them theirs")
			}
			return from.reportSize(cmd.Context(), args[0])
		},
	}
	choiceFlag(cmd, &options.Language, known.Language, "the documents' language", languageCodes(known.Auto)...)
	storageFlags(cmd, &options)
	optionFlags(cmd, &files)
	flags := cmd.Flags()
	flags.BoolVar(&files.Prune, "prune", false, "remove documents that have vanished from the given paths")
	flags.BoolVar(&files.Force, "force", false, "read unchanged files again, to gain from a newer release's readers")
	flags.BoolVar(&files.Replace, "replace", false, "let a document replace one of another file that has its id")
	flags.BoolVar(&files.Strict, "strict", false, "fail, changing nothing, if any file or record has to be skipped")
	flags.BoolVar(&told.verbose, "verbose", false, "name every skip and warning, not just the first few for each reason")
	return cmd
}

func storageFlags(cmd *cobra.Command, options *index.Options) {
	choiceFlag(cmd, &options.Codec, "codec", "the byte code", "scdc", "etdc", "tagged", "plain")
	choiceFlag(cmd, &options.Model, "model", "code words with their punctuation, words alone, or roots and suffixes", "joined", "spaceless", "segmented")
}

// nameUnplaced names the first few documents that --prune leaves. The summary counts them all.
func (c *console) nameUnplaced() func(id string) {
	left := 20
	return func(id string) {
		if left--; left >= 0 {
			c.say("not pruned: %s", id)
		}
	}
}

func (c *console) summarize(s index.Summary) {
	parts := []string{counted(s.Added, "document") + " added"}
	for _, part := range []struct {
		count int
		what  string
	}{{s.Replaced, "replaced"}, {s.Unchanged, "unchanged"}, {s.Removed, "removed"}, {s.Skipped, "skipped"}} {
		if part.count > 0 {
			parts = append(parts, grouped(int64(part.count))+" "+part.what)
		}
	}
	if s.Warnings > 0 {
		parts = append(parts, counted(s.Warnings, "warning"))
	}
	c.say("%s", strings.Join(parts, ", "))
	if s.Hidden > 0 {
		c.say("hidden files and folders passed over: %s; --hidden reads them", grouped(int64(s.Hidden)))
	}
	if s.Links > 0 {
		c.say("links that lead outside the paths passed over: %s; --follow reads them", grouped(int64(s.Links)))
	}
	if s.Vanished > 0 {
		c.say("%s kept from earlier versions of changed files; --prune removes what has vanished", counted(s.Vanished, "document"))
	}
	if s.Unplaced > 0 {
		c.say("%s not pruned, since the store cannot tell that the files were here; rm removes documents", counted(s.Unplaced, "document"))
	}
	if s.Moved > 0 {
		c.say("for %s the file was found in a new place", counted(s.Moved, "document"))
	}
	if s.TextOnly > 0 {
		c.say("for %s only the extracted text is kept, not the original file; ls shows which", counted(s.TextOnly, "document"))
	}
}

// reportSize says what a store holds after a change.
func (c *console) reportSize(ctx context.Context, dir string) error {
	return reading(dir, func(ix *index.Index) error {
		stats, err := ix.Stats(ctx)
		if err != nil {
			return err
		}
		c.sayHolds(dir, stats.Documents, stats.TextBytes, stats.StoreBytes)
		c.adviseCompact(ix, dir)
		return nil
	})
}

func (c *console) sayHolds(path string, documents int, textBytes, size int64) {
	share := ""
	if size < textBytes {
		share = fmt.Sprintf(" (%.1f%%)", percent(size, textBytes))
	}
	c.say("%s holds %s, %s of text, in %s%s", path, counted(documents, "document"), byteSize(textBytes), byteSize(size), share)
}
