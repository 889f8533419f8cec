package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
)

func indexCommand(c *console, from stores) *cobra.Command {
	var options index.Options
	var files index.FileOptions
	var catalogue metadata
	told := notices{say: c.say}
	cmd := &cobra.Command{
		Use:   "index STORE PATH...",
		Short: "Create or update a store from files and folders",
		Long: `Create or update a store. A PATH is a file, a folder, or - for standard input.

It reads plain text, Markdown, JSON and CSV records, HTML, XML, TEI, CoNLL-U,
vertical files, OCR files, manual pages, mail, RTF, EPUB, DOCX, ODT and PDF (with
pdftotext), also inside gzip, bzip2, xz, zstd, zip and tar. Only plain text and
Markdown are kept byte for byte; of the others it keeps the extracted text, unless
--format text is given.

New files are added, changed ones are replaced, and unchanged ones are passed
over. What cannot be read is skipped and named. The store changes all at once,
when the run ends.

A record's other values become its fields. --metadata gives documents the fields of a
catalogue, such as a spreadsheet saved as CSV. With it, PATH may be left out.

Unless told otherwise, it detects each document's language and encoding, and keeps
the store's codec and model. A new store gets scdc and joined.`,
		Example: `  ctsearch index library.cts books/
  ctsearch index library.cts books/ --prune --exclude drafts
  ctsearch index library.cts books/ --metadata catalogue.csv --metadata-key filename
  ctsearch index news.cts articles.jsonl --id-field url --text-field body --lang gl`,
		Args: catalogue.checkArguments, ValidArgsFunction: anyPath,
		RunE: func(cmd *cobra.Command, args []string) error {
			files.Unplaced = c.nameUnplaced()
			files.Stdin = c.in
			told.listen(&files)
			var summary index.Summary
			err := from.writing(cmd.Context(), args[0], options, func(ctx context.Context, w *index.Writer) (err error) {
				if err := catalogue.read(ctx, c, &files); err != nil {
					return err
				}
				if summary, err = c.addFiles(ctx, w, args[1:], files); err != nil {
					return err
				}
				c.stage("writing the store")
				return catalogue.commit(ctx, w, summary.Added)
			})
			if errors.Is(err, index.ErrNotStore) {
				return fmt.Errorf("%w; name the store first, as in: ctsearch index library.cts %s", err, shellWord(args[0]))
			}
			if err != nil {
				return err
			}
			told.sumUp()
			if len(args) > 1 {
				c.summarize(summary)
			}
			catalogue.report(c)
			return from.reportSize(cmd.Context(), args[0])
		},
	}
	choiceFlag(cmd, &options.Language, "lang", "the documents' language", languageCodes("auto")...)
	storageFlags(cmd, &options)
	choiceFlag(cmd, &files.Format, "format", "read files as", corpus.Formats()...)
	flags := cmd.Flags()
	flags.StringVar(&files.Encoding, "encoding", "", "read files in this `ENCODING`, such as windows-1252")
	flags.StringArrayVar(&files.Include, "include", nil, "take only files that match this `GLOB`; may be repeated")
	flags.StringArrayVar(&files.Exclude, "exclude", nil, "leave out files and folders that match this `GLOB`; may be repeated")
	flags.StringVar(&files.IDField, "id-field", "", "the `FIELD` with a record's id (default: id)")
	flags.StringVar(&files.TextField, "text-field", "", "the `FIELD` with a record's text (default: text); CSV and TSV are records only with it")
	flags.StringSliceVar(&files.Fields, "fields", nil, "keep only these `FIELDS` of a record, such as author,year")
	flags.StringSliceVar(&files.Columns, "columns", nil, "the `NAMES` of a vertical file's columns, with _ for one to leave out (default: word,pos,lemma)")
	catalogue.addFlags(cmd)
	flags.BoolVar(&files.Prune, "prune", false, "remove documents that have vanished from the given paths")
	flags.BoolVar(&files.Force, "force", false, "read unchanged files again, to gain from a newer release's readers")
	flags.BoolVar(&files.Strict, "strict", false, "fail, changing nothing, if any file or record has to be skipped")
	flags.BoolVar(&told.verbose, "verbose", false, "name every skip and warning, not just the first few for each reason")
	return cmd
}

func storageFlags(cmd *cobra.Command, options *index.Options) {
	choiceFlag(cmd, &options.Codec, "codec", "the byte code", "scdc", "etdc", "tagged", "plain")
	choiceFlag(cmd, &options.Model, "model", "code words with their punctuation, words alone, or roots and suffixes", "joined", "spaceless", "segmented")
}

// addFiles shows its progress if anybody would see it, since that takes listing the files first.
func (c *console) addFiles(ctx context.Context, w *index.Writer, paths []string, files index.FileOptions) (index.Summary, error) {
	if !c.showsProgress {
		return w.AddFiles(ctx, paths, files)
	}
	var done, total int64
	files.Progress = func(s index.Summary) {
		c.progress(func() string {
			amount := byteSize(s.Bytes)
			if total > 0 {
				amount = fmt.Sprintf("%s of %s (%d%%)", byteSize(done), byteSize(total), int(percent(done, total)))
			}
			return fmt.Sprintf("indexing: %s, %s", counted(s.Added+s.Replaced+s.Unchanged, "document"), amount)
		})
	}
	return w.AddFiles(index.WithProgress(ctx, func(read, size int64) { done, total = read, size }), paths, files)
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
