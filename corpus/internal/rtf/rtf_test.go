package rtf

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func extract(raw string) (text string, doubt, err error) {
	var written strings.Builder
	out := flow.NewWriter(&written)
	doubt, err = Extract(out, strings.NewReader(raw), new(about.Facts))
	err = errors.Join(err, out.Close())
	return strings.TrimSuffix(written.String(), "\n"), doubt, err
}

var bodies = map[string]string{
	`casa{\super 1}{\super 2} del\up6 3\up0  mar{\super\up0 4}\par XIX{\super e} km\super 2\nosupersub  CO{\sub 2}`: "casa del mar\n12 3 4\nXIXe km2 CO2",
	`casa{\super 1{\footnote {\super 1}Nota}} blanca {\super 2} y`:                                                  "casa blanca y\n1\n1 Nota 2",
	`ch\'e2{\b te}au\par fin`:   "château\nfin",
	"bi\r\nblio\\-teca\\~a\\_b": "biblioteca a-b",
	`\ansicpg1250 \'e3\'ba`:     "ăş",
	`\mac \'8e`:                 "é",
	"a\xf1o {año}":              "año año",
	`{\fonttbl{\f0\fcharset0 A;}{\f1\fcharset204 B;}{\f2\fcharset128 C;}}{\f1\'ec}\'ec\f2\'93\'8c`: "мì東",
	`\u537?i \uc2\u539\'74\'74 \uc0\u259 x`:                                                        "și ț ăx",
	`\u-10179?\u-8704?`:                                                                            "😀",
	`{\upr{no}{\*\ud{s\u237?}}}`:                                                                   "sí",
	`{\info{\title no}}{\*\unknown no}{\header no}{\pict 00ff\bin2 }}}sí`:                          "sí",
	`a{\v no}{\deleted no}{\field{\*\fldinst HYPERLINK no}{\fldrslt b}}`:                           "ab",
	`una{\super\chftn}{\footnote\chftn  nota} frase\par otra`:                                      "una frase\nnota\notra",
	`\trowd a\cell b\cell\row c\line d`:                                                            "a\tb\nc\nd",
	`l\rquote eau \{\\\}\emdash`:                                                                   `l’eau {\}—`,
}

func TestExtract(t *testing.T) {
	for body, want := range bodies {
		if got, doubt, err := extract(`{\rtf1 ` + body + "}"); got != want || doubt != nil || err != nil {
			t.Errorf("%s: got %q, %v, %v; want %q", body, got, doubt, err, want)
		}
	}
}

func TestFlaws(t *testing.T) {
	if text, doubt, _ := extract(`{\rtf1 {cor`); text != "cor" || !errors.Is(doubt, errUnclosed) {
		t.Errorf("truncated: got %q, %v", text, doubt)
	}
	if text, doubt, _ := extract(`{\rtf1\ansicpg7 \'f1}`); text != "ñ" || doubt == nil {
		t.Errorf("unknown page: got %q, %v", text, doubt)
	}
	if _, _, err := extract(strings.Repeat("{", maxDepth+1)); !errors.Is(err, errTooDeep) {
		t.Errorf("deep: got %v", err)
	}
}

func FuzzExtract(f *testing.F) {
	for body := range bodies {
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		// Only code page 65001 lets bytes through as they are.
		if text, _, _ := extract(`{\rtf1 ` + body); !utf8.ValidString(text) && !strings.Contains(body, "65001") {
			t.Errorf("got %q", text)
		}
	})
}
