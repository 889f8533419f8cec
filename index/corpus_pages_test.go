package index_test

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/ctsearch/ctsearch/index"
)

// placed is a word on a page of a file.
type placed struct{ file, word, page string }

// countByPage counts the words of a TEI text under the last pb before each.
func countByPage(t *testing.T, path string, counts map[placed]int) {
	file, err := os.Open(path)
	succeed(t, err)
	defer func() { succeed(t, file.Close()) }()
	page, inText := "", false
	for decoder := xml.NewDecoder(file); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		succeed(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			inText = inText || token.Name.Local == "text"
			for _, a := range token.Attr {
				if token.Name.Local == "pb" && a.Name.Local == "n" {
					page = a.Value
				}
			}
		case xml.CharData:
			for word := range strings.FieldsFuncSeq(string(token), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
				if inText {
					counts[placed{filepath.Base(path), word, page}]++
				}
			}
		}
	}
}

func TestPagesOfRealTEI(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(corpusPath(t, "tei"), "*.xml"))
	succeed(t, err)
	want, dir := map[placed]int{}, t.TempDir()
	for _, path := range paths {
		countByPage(t, path, want)
	}
	words := strings.Fields("que para con había Dios mujer ojos")
	maps.DeleteFunc(want, func(p placed, _ int) bool { return !strings.Contains(" "+strings.Join(words, " ")+" ", " "+p.word+" ") })
	_, err = index.Build(t.Context(), dir, paths...)
	succeed(t, err)
	ix, err := index.Open(dir)
	succeed(t, err)
	defer func() { succeed(t, ix.Close()) }()
	got, dates := map[placed]int{}, map[string]string{}
	options := index.ConcordanceOptions{QueryOptions: index.QueryOptions{Exact: true}, Context: -1}
	_, err = ix.Concordance(t.Context(), strings.Join(words, " OR "), options, func(l index.ConcordanceLine) error {
		got[placed{filepath.Base(l.ID), l.Match, l.Page}]++
		dates[filepath.Base(l.ID)[:7]] = strings.Join(l.Fields.Get("date"), " ")
		return nil
	})
	succeed(t, err)
	for p, count := range want {
		if got[p] != count {
			t.Errorf("%v: %d times, want %d", p, got[p], count)
		}
	}
	if len(got) != len(want) || len(want) < 7000 {
		t.Errorf("%d words on pages, want %d", len(got), len(want))
	}
	if !maps.Equal(dates, map[string]string{"SPA1022": "1842-1843", "SPA3001": "1887", "SPA3002": "1884-1885", "SPA3005": "1887"}) {
		t.Errorf("the dates are %v", dates)
	}
}
