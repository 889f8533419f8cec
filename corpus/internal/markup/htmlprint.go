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
		x.setApart(e, text)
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

const (
	digits = "0123456789"
	// callSigns are all that a call has besides its number or letter.
	callSigns = "[](){}*†‡§,. "
)

// endNoteCall drops a call, unless it starts a line and so labels the note itself.
func (x *extractor) endNoteCall(e *element) {
	_, text, ok := e.from.Around()
	if ok && e.from.Gap() < flow.Cell && (isPageLabel(string(text)) || utf8.RuneCount(bytes.Trim(text, callSigns)) == 1) {
		e.from.Drop()
	}
}

func (x *extractor) endRaisedLink(e *element) {
	if _, text, ok := e.from.Around(); ok && !bytes.Contains(text, []byte(" ")) {
		x.endNoteCall(e)
	}
}

// endLikelyCall judges a superscript or a link that has only a number or an
// asterisk. As it might not be a call, it is moved after the paragraph, not dropped.
func (x *extractor) endLikelyCall(e *element) {
	before, text, ok := e.from.Around()
	if !ok || len(text) == 0 {
		return
	}
	bracketed := text[0] == '[' || text[0] == '(' && e.name == "sup"
	if letters := bytes.Trim(text, callSigns+digits); len(letters) > 1 || len(letters) == 1 && !bracketed {
		return
	}
	word := before[len(bytes.TrimRightFunc(before, flow.InWord)):]
	last, _ := utf8.DecodeLastRune(before)
	switch gap := e.from.Gap(); {
	case e.note || gap >= flow.Cell:
		x.setApart(e, text)
	case !bytes.ContainsFunc(text, flow.InWord): // signs are no words
	case bracketed:
		x.postpone(e.from, text)
	case gap == flow.None && e.name == "sup" && isUnit(word):
	case gap == flow.Space && e.name == "sup":
		x.raised = e.from
	case gap == flow.Space, unicode.IsDigit(last) && !isYear(word), last == ')',
		e.name == "a" && len(word) == 0 && !strings.ContainsRune(".,;:!?…»”", last): // a power, a reference
		x.setApart(e, text)
	default:
		x.postpone(e.from, text)
	}
}

// judgeRaised settles a number raised after a space by the text that follows it.
// A call has none attached, unlike a fraction or an isotope.
func (x *extractor) judgeRaised(next []byte) {
	from := x.raised
	x.raised = flow.Mark{}
	first, _ := utf8.DecodeRune(next)
	if _, text, ok := from.Around(); ok && !flow.InWord(first) && first != '/' && first != '⁄' {
		x.postpone(from, text)
	} else {
		x.body.Gap(flow.Part)
	}
}

func isYear(word []byte) bool { return len(word) == 4 && len(bytes.Trim(word, digits)) == 0 }

// isUnit reports whether a number raised after a word is its power, as in "km2".
func isUnit(word []byte) bool {
	switch name := strings.TrimLeftFunc(string(word), unicode.IsDigit); name {
	case "km", "Km", "hm", "dm", "cm", "mm", "mc", "ft":
		return true
	default:
		return utf8.RuneCountInString(name) == 1
	}
}

// setApart writes the text of an element again, parted from the words around it.
func (x *extractor) setApart(e *element, text []byte) {
	out := x.writer(e)
	text, after := bytes.Clone(text), out.Mark().Gap()
	if e.from.Gap() == flow.None {
		e.from.Drop()
		out.Gap(flow.Part)
		out.Text(text)
	}
	out.Gap(max(after, flow.Part))
}

// postpone takes the text since a mark out of its line, and makes it a note.
func (x *extractor) postpone(from flow.Mark, text []byte) {
	x.notes.TurnTo(x.body.Page())
	x.notes.Gap(flow.Space)
	x.notes.Text(text)
	from.Drop()
	x.body.Gap(flow.Part)
}
