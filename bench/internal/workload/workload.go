// Package workload turns a folder into the text and the queries that every
// engine is given.
package workload

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ctsearch/ctsearch/corpus"
)

// These are the names that Prepare writes in its folder.
const (
	// PassagesFile is what the engines index. See [ReadPassages].
	PassagesFile = "passages"
	// FieldsFile has the fields of the passages. See [ReadFields].
	FieldsFile = "fields"
	// TextFolder has the text of each source file, for whole commands.
	TextFolder = "text"
	// JoinedFile is the files of TextFolder one after another, for compressors.
	JoinedFile = "joined"
)

// Options say how to cut the text and draw the queries.
type Options struct {
	// Whole makes each document one passage.
	Whole bool
	Seed  uint64
	// Catalogue, unless empty, names a table of the documents' fields, and Key its key column.
	Catalogue, Key string
	// Skipped is as in [corpus.Options].
	Skipped func(corpus.Skip) error
}

// Workload describes the prepared text, and holds its queries.
type Workload struct {
	Documents, Passages int
	// Catalogued counts the documents that have a row.
	Catalogued int
	Bytes      int64
	// Classes are for the engines. Those that the text has no query for are left out.
	Classes []Class
	// GrepClasses have words of one spelling but for case, on which a tool that
	// does not fold accents finds the same lines.
	GrepClasses []Class
}

// Prepare reads source and writes its text in dir, which must exist.
func Prepare(ctx context.Context, source, dir string, options Options) (_ *Workload, err error) {
	passages, err := os.Create(filepath.Join(dir, PassagesFile))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, passages.Close()) }()
	files, err := createTextFiles(dir)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, files.close()) }()

	var rows catalogue
	if options.Catalogue != "" {
		if rows, err = readCatalogue(ctx, options.Catalogue, options.Key); err != nil {
			return nil, err
		}
	}
	var load Workload
	var fields []byte
	buffered := bufio.NewWriter(passages)
	words := newVocabulary(options.Seed)
	walk := corpus.Options{Skipped: options.Skipped, Ignore: sameFolder(dir)}
	err = corpus.Walk(ctx, []string{source}, walk, func(document *corpus.Document) error {
		text, err := readText(document)
		if err != nil || len(bytes.TrimSpace(text)) == 0 {
			return err
		}
		load.Documents++
		load.Bytes += int64(len(text))
		before := load.Passages
		for passage := range cut(text, options.Whole) {
			load.Passages++
			words.add(passage)
			if err := errors.Join(ctx.Err(), writePassage(buffered, passage)); err != nil {
				return err
			}
		}
		row, found := rows.of(document)
		if found {
			load.Catalogued++
		}
		fields = fmt.Appendf(fields, "%d%s\n", load.Passages-before, row)
		return files.add(document.Path, text)
	})
	if err != nil {
		return nil, err
	}
	load.Classes, load.GrepClasses = drawClasses(words)
	if len(load.Classes) == 0 {
		return nil, fmt.Errorf("%s has no words to search for", source)
	}
	if rows != nil && load.Catalogued == 0 {
		return nil, fmt.Errorf("column %s of %s names no document in %s", options.Key, options.Catalogue, source)
	}
	return &load, errors.Join(buffered.Flush(), os.WriteFile(filepath.Join(dir, FieldsFile), fields, 0o600))
}

// sameFolder keeps a walk of the system's temporary folder out of its own output.
func sameFolder(dir string) func(string) bool {
	own, ownErr := os.Stat(dir)
	return func(other string) bool {
		info, err := os.Stat(other)
		return ownErr == nil && err == nil && os.SameFile(own, info)
	}
}

// readText returns text that every engine accepts: valid UTF-8 without NUL,
// which ends in a line end so that joining documents joins no lines.
func readText(document *corpus.Document) ([]byte, error) {
	text := bytes.NewBuffer(bytes.Clone(document.Text))
	if document.Rest != nil {
		if _, err := io.Copy(text, document.Rest); err != nil {
			return nil, fmt.Errorf("%s: %w", document.ID, err)
		}
	}
	if !bytes.HasSuffix(text.Bytes(), []byte("\n")) {
		text.WriteByte('\n')
	}
	space := []byte(" ")
	return bytes.ReplaceAll(bytes.ToValidUTF8(text.Bytes(), space), []byte{0}, space), nil
}
