package corpus

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// wordCounts has each word under "", and under the name of each element that holds it.
type wordCounts map[[2]string]int

func (c wordCounts) add(name, text string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !flow.InWord(r) }) {
		c[[2]string{name, word}]++
	}
}

var countedRegions = []string{"sp", "speaker", "stage", "l", "u", "note", "head"}

// plainReading counts the words in the element text with encoding/xml, where every tag parts words
// unless a token says that it joins the next.
func plainReading(t *testing.T, path string, leftOut ...string) wordCounts {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	counts, decoder := wordCounts{}, xml.NewDecoder(bytes.NewReader(content))
	var open []string
	joins, held := false, ""
	for item, err := decoder.Token(); err == nil; item, err = decoder.Token() {
		switch item := item.(type) {
		case xml.StartElement:
			joins = item.Name.Local == "w" && slices.Contains(item.Attr, xml.Attr{Name: xml.Name{Local: "join"}, Value: "right"})
			if open = append(open, item.Name.Local); slices.Contains(leftOut, item.Name.Local) {
				must(t, decoder.Skip())
				open = open[:len(open)-1]
			}
		case xml.EndElement:
			open, joins = open[:len(open)-1], false
		case xml.CharData:
			if held != "" && flow.IsBlank(item) {
				continue
			}
			text := held + string(item)
			if held = ""; joins {
				held = text
			} else if slices.Contains(open, "text") {
				counts.add("", text)
				for _, name := range open {
					if slices.Contains(countedRegions, name) {
						counts.add(name, text)
					}
				}
			}
		}
	}
	return counts
}

func TestRealTEIAgreesWithAPlainReading(t *testing.T) {
	root := os.Getenv("CTSEARCH_CORPUS")
	if root == "" {
		t.Skip("CTSEARCH_CORPUS does not name the folder of test corpora")
	}
	for _, c := range []struct {
		folder, reading, leftOut string
		files                    int
	}{{"early", "", "orig", 2}, {"early", "original", "reg", 2}, {"debates", "", "orig", 4}, {"plays", "", "orig", 34}} {
		r := walk(t, Options{Reading: c.reading}, filepath.Join(root, c.folder))
		if len(r.documents) != c.files || len(r.skips)+len(r.warnings) > 0 {
			t.Fatalf("%s: %d documents, skips %q, warnings %q", c.folder, len(r.documents), r.skips, r.warnings)
		}
		words := 0
		for i, d := range r.documents {
			got, want := wordCounts{}, plainReading(t, d.Path, "fw", c.leftOut)
			got.add("", r.texts[i])
			for _, region := range d.Regions() {
				if slices.Contains(countedRegions, region.Name) {
					got.add(region.Name, r.texts[i][region.Start:region.End])
				}
			}
			for key, count := range want {
				if got[key] -= count; key[0] == "" {
					words += count
				}
			}
			if maps.DeleteFunc(got, func(_ [2]string, surplus int) bool { return surplus == 0 }); len(got) > 0 {
				t.Errorf("%s, reading %q: the counts differ by %.500s", d.Path, c.reading, fmt.Sprint(got))
			}
		}
		t.Logf("%s, reading %q: %d words", c.folder, c.reading, words)
	}
}
