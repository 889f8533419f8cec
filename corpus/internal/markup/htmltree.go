package markup

import (
	"slices"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// An htmlTree opens and closes elements as the HTML standard does, as far as that
// decides which text is hidden, and without keeping the closed ones. Where the
// standard would hide text after an element's end tag, the text is kept.
type htmlTree struct {
	*extractor
	scanner *htmlScanner
	// dangling counts the formatting elements that were closed without an end tag.
	// Browsers open them again, so a late end tag still closes what came since.
	dangling map[string]int
	ocr      bool // the page is hOCR
	inForm   bool // until its end tag, even if it was closed before
}

func (x *htmlTree) start() {
	name := x.tag.qualified
	kind := htmlTraits(name)
	if kind&endsForeign != 0 {
		x.leaveForeign()
	}
	foreign := x.parent().foreign
	if foreign {
		kind = 0
	} else if !x.closeImplied(name, kind) {
		x.writer(x.parent()).Gap(flow.Part)
		return
	}
	if len(x.open) == maxDepth {
		x.dissolve(1)
	}
	x.tag.empty = x.tag.empty || kind&void != 0
	e := x.child(name)
	e.traits, e.foreign = kind, foreign || name == "svg" || name == "math"
	e.math = foreign && x.parent().math && (name != "svg" || x.parent().name != "annotation-xml") || !foreign && name == "math"
	if foreign && holdsHTML(x.tag, e.math) {
		e.traits, e.foreign = special|boundary, false
	}
	e.drawn = foreign || e.foreign
	e.hidden = x.holder(len(x.open), kind).hidden
	if x.classifyHTML(e); x.ocr {
		x.classifyHOCR(e)
	}
	x.push(e)
	x.scanner.foreign = x.parent().foreign
}

// holder returns the element that holds something of a kind at index i. What is in
// a table but in no cell goes before the table, and is not hidden with it.
func (x *htmlTree) holder(i int, kind traits) *element {
	for j := i - 1; kind&tablePart == 0 && x.open[i-1].hidden && x.open[j].traits&tableFrame != 0; j-- {
		if x.open[j].name == "table" {
			return &x.open[j-1]
		}
	}
	return &x.open[i-1]
}

func (x *htmlTree) text() { x.addText(x.holder(len(x.open), 0)) }

// holdsHTML reports whether an element of SVG or MathML has HTML for content.
func holdsHTML(t *Tag, math bool) bool {
	switch t.Name {
	case "foreignobject", "desc", "title":
		return !math
	case "mi", "mo", "mn", "ms", "mtext":
		return math
	}
	return t.Name == "annotation-xml" && (t.Attribute("encoding") == "text/html" || t.Attribute("encoding") == "application/xhtml+xml")
}

func (x *htmlTree) leaveForeign() {
	for x.parent().foreign {
		x.closeFrom(len(x.open) - 1)
	}
}

// find returns the index of the innermost open element with one of the names, or
// 0 if there is none or one with a trait in stop comes first.
func (x *htmlTree) find(stop traits, names ...string) int {
	for i := len(x.open) - 1; i > 0; i-- {
		if e := &x.open[i]; !e.drawn && slices.Contains(names, e.name) {
			return i
		} else if e.traits&stop != 0 {
			break
		}
	}
	return 0
}

// innermost returns the index of the last open element with one of the traits, or 0.
func (x *htmlTree) innermost(kind traits) int {
	i := len(x.open) - 1
	for i > 0 && x.open[i].traits&kind == 0 {
		i--
	}
	return i
}

// close closes the element at index i, unless that is 0, and those inside it.
func (x *htmlTree) close(i int) {
	if i == 0 {
		return
	}
	for _, e := range x.open[i:] {
		if e.traits&formatting != 0 && !e.ended {
			x.dangling[e.name]++
		}
	}
	x.closeFrom(i)
}

// closeImplied closes the elements that a start tag ends. It reports false for a
// tag that browsers ignore where it stands.
func (x *htmlTree) closeImplied(name string, kind traits) bool {
	if kind&tablePart != 0 {
		return x.closeInTable(name)
	}
	switch name {
	case "body":
		x.close(x.find(boundary, "noscript"))
	case "li":
		x.closeItem("li")
	case "dd", "dt":
		x.closeItem("dd", "dt")
	case "a", "nobr":
		x.endFormatting(name)
		if i := x.find(0, name); i > 0 && x.open[x.innermost(boundary)].name == "table" {
			x.dissolve(i) // a link ends even one that is around its table
		}
	case "button":
		x.close(x.find(boundary, name))
	case "form":
		nested := x.inForm
		if x.inForm = nested || x.find(0, "template") == 0; nested || x.open[x.innermost(boundary)].name == "table" {
			return false
		}
	case "table":
		if i := x.innermost(boundary); x.open[i].name == name {
			x.close(i)
		}
	case "select", "input", "textarea":
		if i := x.find(boundary, "select"); i > 0 {
			x.close(i)
			return name != "select"
		}
	case "option", "optgroup":
		x.closeOptional(name, "select", "optgroup")
	case "rb", "rp", "rt", "rtc":
		x.closeOptional(name, "ruby", "rtc")
	}
	if kind&endsP != 0 {
		x.close(x.paragraph())
	}
	if kind&x.parent().traits&heading != 0 {
		x.close(len(x.open) - 1)
	}
	return true
}

// closeOptional closes the elements without end tags before a new member of a list.
// A group of members ends only at the next group.
func (x *htmlTree) closeOptional(name, list, group string) {
	inList := x.find(boundary, list) > 0
	for e := x.parent(); e.traits&(optional|tablePart) == optional; e = x.parent() {
		if e.name == group && name != group && name != "rb" || !inList && e.name != "option" {
			return
		}
		x.close(len(x.open) - 1)
	}
}

// paragraph returns the index of the open paragraph that a block ends, or 0.
func (x *htmlTree) paragraph() int {
	if i := x.find(boundary, "p", "button"); x.open[i].name == "p" {
		return i
	}
	return 0
}

func (x *htmlTree) closeItem(names ...string) {
	for i := len(x.open) - 1; i > 0; i-- {
		if e := &x.open[i]; slices.Contains(names, e.name) {
			x.close(i)
			return
		} else if e.traits&special != 0 && e.name != "div" && e.name != "p" && e.name != "address" {
			return
		}
	}
}

// closeInTable closes all that is inside the holder of a new part of a table.
func (x *htmlTree) closeInTable(name string) bool {
	holders := []string{"table", "template", "tbody", "tfoot", "thead", "tr"}
	switch name {
	case "td", "th":
	case "tr":
		holders = holders[:5]
	default:
		holders = holders[:2]
	}
	i := x.find(0, holders...)
	if i == 0 {
		x.writer(x.parent()).Gap(htmlGap(name))
		return false
	}
	x.close(i + 1)
	// The row and the section that were left out may yet have end tags.
	for _, implied := range []string{"tbody", "tr"} {
		holder := x.parent().name
		if len(x.open) < maxDepth && (implied == "tbody" && holder == "table" && len(holders) > 2 || implied == "tr" && holder != "tr" && len(holders) > 5) {
			e := x.child(implied)
			e.traits, e.gap, e.from = htmlTraits(implied), flow.Line, x.writer(e).Mark()
			x.open = append(x.open, *e)
		}
	}
	return true
}
