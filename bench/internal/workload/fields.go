package workload

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
)

// catalogue has the fields of each key, as the end of a line of a FieldsFile.
type catalogue map[string]string

func readCatalogue(ctx context.Context, path, key string) (_ catalogue, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	rows, cell := catalogue{}, strings.NewReplacer("\t", " ", "\n", " ", "\r", " ").Replace
	return rows, corpus.ReadCatalogue(ctx, file, path, corpus.CatalogueOptions{Key: key}, func(row corpus.CatalogueRow) {
		for _, name := range slices.Sorted(maps.Keys(row.Fields)) {
			for _, value := range row.Fields[name] {
				rows[row.Key] += "\t" + cell(name) + "\t" + cell(value)
			}
		}
	})
}

// of finds a document's row by its id, or by its file's name with or without the extension.
func (c catalogue) of(document *corpus.Document) (row string, found bool) {
	name := filepath.Base(document.Path)
	for _, key := range []string{document.ID, name, strings.TrimSuffix(name, filepath.Ext(name))} {
		if row, found = c[key]; found {
			break
		}
	}
	return row, found
}

// ReadFields passes to visit each line of a FieldsFile. A line is for one document,
// and is tab-separated: its number of passages, and then a name and a value in turn.
func ReadFields(path string, visit func(passages int, fields map[string][]string)) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	for line := range strings.Lines(string(content)) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		passages, err := strconv.Atoi(cells[0])
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		fields := map[string][]string{}
		for pair := range slices.Chunk(cells[1:], 2) {
			fields[pair[0]] = append(fields[pair[0]], pair[1])
		}
		visit(passages, fields)
	}
	return nil
}
