package markup

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// A page of PAGE XML or ALTO is held until its end, since its reading order is not that
// of the file. A dense newspaper page with every glyph takes about 15 MiB.
const (
	maxPage  = 64 << 20
	zoneCost = 208
)

var errPageSize = errors.New("a page takes more than 64 MiB of memory")

type zoneKind uint8

const (
	regionZone zoneKind = iota
	lineZone
	wordZone
	glyphZone
	orderZone // a group or an entry of the reading order
)

// A zone is a part of a page. It may have a text, and so may each of its parts.
type zone struct {
	outline
	element     int // its number in the Scan
	kind        zoneKind
	aside       bool   // it is outside the running text
	initial     bool   // it is a drop cap
	folio       bool   // it is the page's number
	id          string // of the region that it is or refers to
	index       int    // its place among the parts of its parent
	row, column int    // from 1, if it is a cell
	text        []byte
	textIndex   int // of the readings of a zone, the lowest is the main one
	parts       []*zone
}

// A pageTree reads PAGE XML.
type pageTree struct {
	xmlTree
	zones   []*zone // the open ones; the first is the page
	size    int
	reading []byte // of the current TextEquiv
}

func newPageTree(x *extractor) *pageTree {
	t := &pageTree{zones: []*zone{{}}}
	t.xmlTree = xmlTree{extractor: x, classify: t.classifyPAGE}
	return t
}

func (t *pageTree) classifyPAGE(e *element) {
	if len(t.open) >= maxDepth-1 { // its end would go unseen
		return
	}
	current := t.zones[len(t.zones)-1]
	switch name := e.name; {
	case name == "page" && len(t.zones) == 1:
		t.scan.startPage(e, "", 0)
		t.scan.page.Image, t.scan.page.Width, t.scan.page.Height = t.tag.Attribute("imagefilename"), t.tag.measure("imagewidth"), t.tag.measure("imageheight")
		e.closed = func(*extractor, *element) { t.writePage() }
	case name == "coords":
		points, _ := t.tag.lookup("points")
		current.addAll(points)
	case name == "point" && t.parent().name == "coords":
		current.add(t.tag.measure("x"), t.tag.measure("y"))
	case name == "textline":
		t.openZone(e, &zone{kind: lineZone})
	case name == "word":
		t.openZone(e, &zone{kind: wordZone})
	case name == "glyph":
		t.openZone(e, &zone{kind: glyphZone})
	case name == "tablecell": // of Transkribus
		t.openZone(e, &zone{id: t.tag.Attribute("id"), row: 1 + t.number("row"), column: 1 + t.number("col")})
	case name == "tablecellrole":
		current.row, current.column = 1+t.number("rowindex"), 1+t.number("columnindex")
	case strings.HasSuffix(name, "region"):
		role := cmp.Or(t.tag.Attribute("type"), t.custom("structure", "type"))
		t.openZone(e, &zone{id: t.tag.Attribute("id"), aside: isAside(role), initial: role == "drop-capital", folio: role == "page-number"})
	case name == "readingorder", current.kind == orderZone && (strings.Contains(name, "orderedgroup") || strings.HasPrefix(name, "regionref")):
		t.openZone(e, &zone{kind: orderZone, id: t.tag.Attribute("regionref")})
	case name == "textequiv" && t.parent().name != "grapheme" && t.parent().name != "graphemegroup":
		index := t.number("index")
		t.reading = nil
		e.closed = func(*extractor, *element) {
			if !flow.IsBlank(t.reading) && (current.text == nil || index < current.textIndex) {
				current.text, current.textIndex = t.reading, index
			}
		}
	case name == "unicode": // it is better than the PlainText before it, unless it is empty
		plain := t.reading
		t.reading = nil
		e.closed = func(*extractor, *element) {
			if flow.IsBlank(t.reading) {
				t.reading = plain
			}
		}
	}
}

func isAside(role string) bool {
	switch role {
	case "header", "footer", "page-number", "catch-word", "signature-mark", "marginalia", "footnote", "footnote-continued":
		return true
	}
	return false
}

// custom returns a property from where Transkribus and eScriptorium keep them:
// custom="readingOrder {index:0;} structure {type:header;}".
func (t *pageTree) custom(group, name string) string {
	value, _ := t.tag.lookup("custom")
	_, value, _ = bytes.Cut(value, []byte(group+" {"))
	value, _, _ = bytes.Cut(value, []byte("}"))
	_, value, _ = bytes.Cut(value, []byte(name+":"))
	value, _, _ = bytes.Cut(value, []byte(";"))
	return string(bytes.TrimSpace(value))
}

// number returns the value of an attribute, or 0.
func (t *pageTree) number(name string) int {
	n, _ := strconv.Atoi(t.tag.Attribute(name))
	return n
}

func (t *pageTree) openZone(e *element, z *zone) {
	parent := t.zones[len(t.zones)-1]
	if index := cmp.Or(t.tag.Attribute("index"), t.custom("readingOrder", "index")); index != "" {
		z.index, _ = strconv.Atoi(index)
	} else if len(parent.parts) > 0 {
		z.index = parent.parts[len(parent.parts)-1].index
	}
	z.Page, z.element = len(t.scan.Pages)-1, t.scan.elements+1
	parent.parts, t.zones = append(parent.parts, z), append(t.zones, z)
	t.hold(zoneCost + len(z.id))
	e.closed = func(*extractor, *element) {
		t.zones = t.zones[:len(t.zones)-1]
		z.sortParts()
	}
}

func (z *zone) sortParts() {
	slices.SortStableFunc(z.parts, func(a, b *zone) int {
		return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column), cmp.Compare(a.index, b.index))
	})
}

func (t *pageTree) text() {
	if name := t.parent().name; name == "unicode" || name == "plaintext" {
		t.reading = append(t.reading, *t.data...)
		t.hold(len(*t.data))
	}
}

func (t *pageTree) hold(size int) {
	if t.size += size; t.size > maxPage {
		t.err = errPageSize
	}
}

// A passage is the text of a region, without that of the regions in it.
type passage struct {
	region, parent *zone
	text           []fragment
	rank           int
}

// writePage writes the regions in reading order, and then those that it leaves out.
func (t *pageTree) writePage() {
	page, ranks := t.zones[0], map[string]int{}
	page.sortParts()
	page.rankRegions(ranks)
	passages := page.appendPassages(nil, nil, ranks, math.MaxInt)
	slices.SortStableFunc(passages, func(a, b passage) int { return cmp.Compare(a.rank, b.rank) })
	label := ""
	if i := slices.IndexFunc(passages, func(p passage) bool { return p.region.folio && isPageLabel(string(joinFragments(p.text))) }); i >= 0 {
		label = bareLabel(string(joinFragments(passages[i].text)))
	}
	t.scan.turn(&element{}, label, 0)
	for i, p := range passages {
		e := &element{gap: flow.Line, note: p.region.aside}
		// A drop cap that the reading order leaves out is not next to its word.
		if placed := p.rank < math.MaxInt || len(ranks) == 0; i == 0 || !placed || !passages[i-1].region.initial || p.region.initial {
			t.separate(e)
		}
		if i > 0 && p.region.row > 0 && passages[i-1].parent == p.parent && passages[i-1].region.row == p.region.row {
			t.writer(e).NextCell()
		}
		for _, f := range p.text {
			t.writer(e).At(f.spot, f.element)
			t.writer(e).Lines(f.text)
		}
	}
	t.separate(&element{gap: flow.Line})
	t.zones[0], t.size = new(zone), 0
}

func (z *zone) rankRegions(ranks map[string]int) {
	for _, part := range z.parts {
		if part.kind != orderZone {
			continue
		}
		if _, listed := ranks[part.id]; !listed && part.id != "" {
			ranks[part.id] = len(ranks)
		}
		part.rankRegions(ranks)
	}
}

// appendPassages adds a region and those in it, which have its rank unless they
// have their own. A region's own text only repeats theirs and that of its lines.
func (z *zone) appendPassages(list []passage, parent *zone, ranks map[string]int, rank int) []passage {
	if own, listed := ranks[z.id]; listed {
		rank = own
	}
	before := len(list)
	if lines := z.joinParts(); len(lines) > 0 {
		list = append(list, passage{z, parent, lines, rank})
	}
	for _, part := range z.parts {
		if part.kind == regionZone {
			list = part.appendPassages(list, z, ranks, rank)
		}
	}
	if len(list) == before && z.text != nil {
		list = append(list, passage{z, parent, []fragment{{z.text, &z.Spot, z.element}}, rank})
	}
	return list
}
