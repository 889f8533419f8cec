package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/tokenize"
)

const maxStopwordsSize = 4 << 20

// readStopwords returns the words of a file, in whatever encoding it was saved.
func (c *console) readStopwords(ctx context.Context, path string) (string, error) {
	text, err := c.readShortText(ctx, path)
	if err == nil {
		if text = stopwordsIn(text); !strings.ContainsFunc(text, tokenize.IsWordRune) {
			err = errors.New("it has no words")
		}
	}
	if err != nil {
		return "", fmt.Errorf("--stopwords %s: %w", path, err)
	}
	return text, nil
}

func (c *console) readShortText(ctx context.Context, path string) (string, error) {
	var failure *os.PathError
	if info, err := os.Stat(path); path != standardStream && errors.As(err, &failure) {
		return "", failure.Err
	} else if err == nil && info.IsDir() {
		return "", errors.New("it is a folder")
	}
	options := corpus.Options{Format: "text", Stdin: c.in, Skipped: func(s corpus.Skip) error { return errors.New(s.Reason) }}
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case slices.Contains([]string{".docx", ".odt", ".rtf", ".gz"}, extension):
		options.Format = ""
	case slices.Contains([]string{".xlsx", ".xls", ".ods", ".doc", ".pdf", ".zip"}, extension):
		return "", errors.New("save it as plain text or CSV")
	}
	var text bytes.Buffer
	err := corpus.Walk(ctx, []string{path}, options, func(d *corpus.Document) (err error) {
		if text.Write(d.Text); d.Rest != nil {
			_, err = text.ReadFrom(io.LimitReader(d.Rest, maxStopwordsSize))
		}
		if text.Len() > maxStopwordsSize {
			return fmt.Errorf("it has more than %d MiB of text", maxStopwordsSize>>20)
		}
		if bytes.IndexByte(text.Bytes(), 0) >= 0 {
			return errors.New("it is not text")
		}
		return err
	})
	return text.String(), err
}

// stopwordsIn drops what a list of stop words has beside them: comments, and the
// header and figures of a table of frequencies.
func stopwordsIn(text string) string {
	var list []string
	if json.Unmarshal([]byte(text), &list) == nil {
		return strings.Join(list, "\n")
	}
	header := regexp.MustCompile(`^"?word"?[,;\t]"?(count|score|freq)`)
	figure := regexp.MustCompile(`^\W*\pL[^,;\t ]*([,;\t ]+"?-?\d)`)
	// Snowball's lists have comments after a bar. Between two words it parts them.
	comment := regexp.MustCompile(`#|//|(^|\s)\||\|\s`)
	isTable := header.MatchString(text)
	for i, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if at := comment.FindStringIndex(line); at != nil {
			line = line[:at[0]]
		}
		if at := strings.IndexAny(line, ",;\t"); isTable && at >= 0 {
			line = line[:at]
		} else if at := figure.FindStringSubmatchIndex(line); at != nil && !strings.ContainsFunc(line[at[2]:], unicode.IsLetter) {
			line = line[:at[2]]
		}
		if i > 0 || !isTable {
			list = append(list, line)
		}
	}
	return strings.Join(list, "\n")
}
