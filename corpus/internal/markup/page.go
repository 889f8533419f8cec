package markup

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxNumberText is more than a page number has, even with its indentation.
const maxNumberText = 256

// pagination is what an extractor knows about the pages so far.
type pagination struct {
	turns   int               // the pages that have started
	edition string            // in TEI, the one whose pages count
	anchors map[string]string // in EPUB, the label of the page that starts at each id
	// In HTML, the text and the id of the page number that is open.
	inNumber bool
	number   []byte
	numberID string
}

// turnPage puts what follows on a new page. A note that runs on to the next page
// leaves its paragraph behind.
func (x *extractor) turnPage(e *element, label string) {
	x.turns++
	page := x.body.NewPage(label)
	x.notes.TurnTo(page)
	if !e.note || x.body.Mark().Gap() == flow.Line && !slices.ContainsFunc(x.open, func(e element) bool { return e.furniture }) {
		x.body.TurnTo(page)
	}
}

// pageBreak is called wherever a printed page starts. Its label may be missing.
func (x *extractor) pageBreak(e *element, label string) {
	x.turnPage(e, label)
	x.endPrintedLine(e)
}

// endPrintedLine matters only after a hyphen.
func (x *extractor) endPrintedLine(e *element) {
	if out := x.writer(e); out.Broken() {
		out.Gap(flow.Wrap)
	}
}

// turnTEIPage follows the pages of one edition. They also turn in text that is left
// out, unless that is no part of the source.
func (x *extractor) turnTEIPage(e *element) {
	if e.hidden && slices.ContainsFunc(x.open, func(e element) bool {
		return e.name == "teiheader" || e.name == "facsimile" || e.name == "standoff" || e.name == "rdg" && e.hidden
	}) {
		return
	}
	editions := strings.Fields(x.tag.Attribute("ed") + " " + x.tag.Attribute("edref"))
	if len(editions) > 0 && x.edition == "" && x.turns < 2 { // or else the main one goes unnamed
		x.edition = editions[0]
	}
	if len(editions) == 0 || slices.Contains(editions, x.edition) {
		x.turnPage(e, x.tag.Attribute("n"))
	}
}

// classifyPage starts the page that an HTML tag names, or that a list of pages puts
// there. It reports whether the element is a page number.
func (x *extractor) classifyPage(e *element) bool {
	t, turns := x.tag, x.turns
	marked := isPageBreak(t)
	if !marked && !x.inNumber && len(x.anchors) == 0 {
		return false
	}
	id := cmp.Or(t.Attribute("id"), t.Attribute("name"))
	if label := x.anchors[id]; label != "" && id != "" {
		x.turnPage(e, label)
	}
	if x.inNumber {
		x.numberID = cmp.Or(x.numberID, id)
	}
	if !marked {
		return false
	}
	declared := t.lists("epub:type", "pagebreak") || t.lists("role", "doc-pagebreak")
	for _, name := range []string{"data-page-number", "aria-label", "title"} {
		if value := t.Attribute(name); x.turns == turns && bareLabel(value) != "" && (declared || isPageLabel(value)) {
			x.turnPage(e, bareLabel(value))
		}
	}
	if e.traits&heading != 0 {
		if label := labelInID(id); x.turns == turns && (declared || label != "") {
			x.turnPage(e, label)
		}
		return false
	}
	x.inNumber, x.number, x.numberID = true, x.number[:0], id
	e.closed = func(x *extractor, e *element) {
		x.inNumber = false
		x.endPageNumber(e)
		label := ""
		if text := string(x.number); len(text) < maxNumberText && isPageLabel(text) {
			label = cmp.Or(bareLabel(text), labelInID(x.numberID))
		}
		if x.turns == turns && (declared || label != "") {
			x.turnPage(e, label)
		}
	}
	return true
}

// readNumber keeps the text of a page number, even of one that is hidden.
func (x *extractor) readNumber(text []byte) {
	x.number = append(x.number, text[:min(len(text), maxNumberText-len(x.number))]...)
}

// bareLabel turns "[Pg xii]" into "xii".
func bareLabel(text string) string {
	label, _ := cutPageWord(strings.TrimFunc(text, func(r rune) bool { return !flow.InWord(r) }))
	return label
}

// labelInID returns the label in an id such as "Page_12", or "".
func labelInID(id string) string {
	if label, found := cutPageWord(id); found && isPageLabel(label) {
		return cmp.Or(strings.TrimLeft(label, "0"), label)
	}
	return ""
}

// cutPageWord takes a word for "page" off the start of a label.
func cutPageWord(text string) (label string, found bool) {
	for _, word := range []string{"pagebreak", "página", "pagina", "pàgina", "page", "pág", "pàg", "pag", "pg", "p"} {
		if !hasPrefixFold([]byte(text), word) {
			continue
		}
		after := text[len(word):]
		rest := strings.TrimLeft(after, spaces+".:_-\u00a0")
		if apart := rest != after || strings.IndexAny(rest, digits) == 0; (apart || len(word) > 1 && isRoman(rest)) && isPageLabel(rest) {
			return rest, true
		}
	}
	return text, false
}

// PageList calls visit with the link and the label of each page that an EPUB lists,
// in its navigation document, its NCX or its page map.
func PageList(r io.Reader, visit func(link, label string)) {
	list := readNode(r, func(t *Tag) bool {
		return t.Name == "pagelist" || t.Name == "page-map" || t.lists("type", "page-list") || t.lists("role", "doc-pagelist")
	})
	for n := range list.all("a", "pagetarget", "page") {
		switch n.Name {
		case "a":
			visit(n.Attribute("href"), bareLabel(n.content()))
		case "pagetarget":
			visit(n.first("content").Attribute("src"), cmp.Or(bareLabel(n.first("text").content()), n.Attribute("value")))
		default:
			visit(n.Attribute("href"), n.Attribute("name"))
		}
	}
}
