package markup

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// classifyPrint finds the page numbers and note calls of a printed book. They
// are judged at their end, as only their text tells them from a heading that
// starts a page or from the "e" of "XIXe".
func (x *extractor) classifyPrint(e *element) {
	t, parent := x.tag, x.parent()
	switch {
	case x.classifyPage(e):
	case e.hidden || e.gap != flow.None:
	case t.lists("epub:type", "noteref") || t.lists("role", "doc-noteref"),
		t.lists("class", "fnanchor", "noteref", "footnote-ref", "footnoteRef", "sdfootnoteanc", "sdendnoteanc", "MsoFootnoteReference"),
		e.name == "sup" && t.lists("class", "reference"):
		e.gap, e.closed = flow.Part, (*extractor).endNoteCall
	case e.name == "a" && parent.name == "sup" && t.Has("href"), e.name == "sup" && parent.name == "a" && !parent.from.Passed():
		e.gap, e.closed = flow.Part, (*extractor).endRaisedLink
	case e.name == "sup":
		e.closed = (*extractor).endLikelyCall
	case e.name == "a":
		if link, _ := t.lookup("href"); bytes.IndexByte(link, '#') >= 0 {
			e.closed = (*extractor).endLikelyCall
		}
	}
}

func isPageBreak(t *Tag) bool {
	classes, _ := t.lookup("class")
	for class := range bytes.FieldsSeq(classes) {
		if hasPrefixFold(class, "pagenum") { // Project Gutenberg's books add all sorts of endings
			return true
		}
	}
	return t.lists("epub:type", "pagebreak") || t.lists("role", "doc-pagebreak") ||
		t.lists("class", "pageno", "page-number", "page-num", "page_number", "ws-pagenum", "x-ebookmaker-pageno") ||
		(t.Name == "span" || t.Name == "a") && t.lists("class", "pagebreak", "page-break", "newpage", "pb")
}

// endPageNumber leaves no gap of its own, since a page may end inside a word.
func (x *extractor) endPageNumber(e *element) {
	if _, text, ok := e.from.Around(); ok && isPageLabel(string(text)) {
		e.from.Drop()
		x.endPrintedLine(e)
	} else if ok {
		e.from.SetApart(text)
	}
}

// isPageLabel accepts "", "12", "[Pg xii]" and "fol. 3v".
func isPageLabel(text string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool { return !flow.InWord(r) })
	if len(words) == 0 {
		return true
	}
	last := words[len(words)-1]
	return len(words) <= 3 && (strings.ContainsFunc(text, unicode.IsDigit) || isRoman(last))
}

func isRoman(word string) bool {
	return strings.Trim(word, "ivxlc") == "" || strings.Trim(word, "IVXLC") == ""
}

const digits = "0123456789"

// endNoteCall drops a call, unless it starts a line and so labels the note itself.
func (x *extractor) endNoteCall(e *element) {
	_, text, ok := e.from.Around()
	if ok && e.from.Gap() < flow.Cell && (isPageLabel(string(text)) || utf8.RuneCount(bytes.Trim(text, flow.CallSigns)) == 1) {
		e.from.Drop()
	}
}

func (x *extractor) endRaisedLink(e *element) {
	if _, text, ok := e.from.Around(); ok && !bytes.Contains(text, []byte(" ")) {
		x.endNoteCall(e)
	}
}

// endLikelyCall judges raised text, or a link, that may be the call of a note.
func (x *extractor) endLikelyCall(e *element) { x.calls.Judge(e.from, e.name != "a") }
