package markup

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxString leaves room for the converters that put a whole page in one String.
const maxString = 256 << 10

var errStringSize = errors.New("a String of ALTO holds 256 KiB of text or more")

// An altoTree reads ALTO, whose words are in attributes. It holds each page until its
// end, since the reading order need not be that of the file.
type altoTree struct {
	xmlTree
	zones []*altoZone    // the open ones; the first is the page
	ranks map[string]int // of the ids in ReadingOrder
	// size is the memory that both take, and ranksSize the part that outlasts a page.
	size, ranksSize int
}

// An altoString is a String, or a HYP.
type altoString struct {
	content, whole, part string // CONTENT, SUBS_CONTENT and SUBS_TYPE
	isHyphen             bool
	spot                 *flow.Spot // its own if boxed, or else its line's
	boxed                bool
	element              int
}

// An altoCut is a word whose first part has been read.
type altoCut struct {
	whole    string     // if the file gives it, and then it is written already
	adjacent bool       // no other word has come since
	spot     *flow.Spot // of its last part
}

func newALTOTree(x *extractor) *altoTree {
	t := &altoTree{zones: []*altoZone{{}}, ranks: map[string]int{}}
	t.xmlTree = xmlTree{extractor: x, classify: t.classifyALTO}
	return t
}

func (t *altoTree) classifyALTO(e *element) {
	e.mute = true // which leaves out the description and the alternatives
	switch e.name {
	case "elementref", "orderedgroup", "unorderedgroup":
		t.rank(t.tag.Attribute("ref"))
	case "page":
		if len(t.zones) == 1 {
			t.writePage()
			e.gap, e.closed = flow.Line, func(*extractor, *element) { t.writePage() }
		}
		page := t.scan.startPage(e, t.tag.Attribute("printed_img_nr"), int(t.tag.measure("physical_img_nr")))
		page.Width, page.Height = t.tag.measure("width"), t.tag.measure("height")
	case "measurementunit":
		t.listen(e, func(unit string) { t.scan.page.Unit = strings.ToLower(unit) })
	case "filename":
		if t.parent().name == "sourceimageinformation" {
			t.listen(e, func(name string) { t.scan.page.Image = name })
		}
	case "topmargin", "bottommargin", "leftmargin", "rightmargin", "innermargin", "outermargin":
		t.openZone(e, &altoZone{margin: true})
	case "textblock", "composedblock", "illustration", "graphicalelement":
		t.openZone(e, &altoZone{next: t.tag.Attribute("idnext")})
	case "textline":
		t.openZone(e, &altoZone{kind: lineZone})
		e.spot = t.scan.newSpot(t.edges())
	case "polygon":
		if line := &t.open[max(len(t.open)-2, 0)]; line.name == "textline" && line.spot.IsEmpty() {
			var shape outline
			points, _ := t.tag.lookup("points")
			shape.addAll(points)
			line.spot.Include(&shape.Spot)
		}
	case "string", "hyp":
		if content, _ := t.tag.lookup("content"); len(content) >= maxString {
			t.err = errStringSize
		}
		left, top, right, bottom := t.edges()
		t.scan.locate(e, left, top, right, bottom)
		t.addZone(&altoZone{kind: wordZone, altoString: altoString{
			t.tag.Attribute("content"), t.tag.Attribute("subs_content"), t.tag.Attribute("subs_type"), e.name == "hyp",
			e.spot, e.spot != t.parent().spot, t.scan.elements + 1,
		}})
	}
}

// rank puts a list of ids next in the reading order. An id's first place counts.
func (t *altoTree) rank(ids string) {
	for id := range strings.FieldsSeq(ids) {
		if _, listed := t.ranks[id]; !listed {
			t.ranks[strings.Clone(id)] = len(t.ranks)
			t.ranksSize += zoneCost + len(id)
			t.hold(zoneCost + len(id))
		}
	}
}

func (t *altoTree) addZone(z *altoZone) {
	parent := t.zones[len(t.zones)-1]
	z.id, z.margin = t.tag.Attribute("id"), z.margin || parent.margin
	if last := len(parent.parts) - 1; z.isHyphen && last >= 0 { // it goes where its word goes
		z.id = parent.parts[last].id
	}
	parent.parts = append(parent.parts, z)
	t.hold(zoneCost + len(z.id) + len(z.next) + len(z.content) + len(z.whole) + len(z.part))
}

func (t *altoTree) openZone(e *element, z *altoZone) {
	if len(t.open) < maxDepth-1 { // or else its end would go unseen
		t.addZone(z)
		t.zones = append(t.zones, z)
		e.closed = func(*extractor, *element) { t.zones = t.zones[:len(t.zones)-1] }
	}
}

func (t *altoTree) hold(size int) {
	if t.size += size; t.size > maxPage {
		t.err = errPageSize
	}
}

// writePage writes the words that are held.
func (t *altoTree) writePage() {
	last := placedString{altoZone: &altoZone{}}
	for _, p := range inReadingOrder(t.zones[0], t.ranks) {
		out, cut := t.body, &t.scan.inBody
		if p.margin {
			out, cut = t.notes, &t.scan.inMargins
			out.TurnTo(t.body.Page())
		}
		if p.block != last.block {
			t.separate(&element{gap: flow.Line, note: p.margin})
		} else if p.line != last.line {
			out.Gap(flow.Wrap)
		}
		p.write(out, cut)
		if last = p; t.waiting.Len() > maxNotes {
			t.spillNotes()
		}
	}
	*t.zones[0], t.size = altoZone{}, t.ranksSize
}

func (t *altoTree) edges() (left, top, right, bottom float32) {
	left, top = t.tag.measure("hpos"), t.tag.measure("vpos")
	return left, top, left + t.tag.measure("width"), top + t.tag.measure("height")
}

// hyphen returns the sign of a HYP, whose content may be empty or a character's number.
func (s altoString) hyphen() rune {
	if sign, _ := utf8.DecodeRuneInString(s.content); flow.IsHyphen(sign) {
		return sign
	}
	return '-'
}

// write parts each String from the last, as many files have no SP.
func (s altoString) write(out *flow.Writer, cut *altoCut) {
	if s.isHyphen { // engines also use it for a word's own hyphen, so it joins nothing by itself
		if !cut.adjacent || cut.whole == "" {
			out.Hyphen(s.hyphen())
		}
		return
	}
	content, whole := s.content, s.whole
	adjacent := cut.adjacent
	cut.adjacent = false
	out.Gap(flow.Space)
	out.At(s.spot, s.element)
	switch kind := s.part; {
	case kind == "HypPart1":
		first := strings.TrimRightFunc(content, flow.IsHyphen)
		if *cut = (altoCut{adjacent: true, spot: s.spot}); whole != "" && whole != first && whole != content {
			cut.whole, content = whole, lead(first, whole)+whole
		}
	case kind == "HypPart2" && cut.whole != "" && (adjacent || whole == cut.whole):
		if rest := trail(content, cut.whole); rest != "" && adjacent {
			out.Join()
			out.Text([]byte(rest))
			out.Gap(flow.Wrap)
		}
		if s.boxed { // a line's would be far too wide
			cut.spot.Rest, cut.spot = s.spot, s.spot
		}
		cut.adjacent = true // a long word may have a third part
		return
	case kind == "HypPart2" && adjacent: // the index decides whether the hyphen is the word's own
		out.Hyphen('-')
		out.Gap(flow.Wrap)
	}
	out.Lines([]byte(content))
}

// lead returns what the first part of a word has before the whole word, which
// often comes without its punctuation or its "l'".
func lead(part, whole string) string {
	previous := ' '
	for i, r := range part {
		if !flow.InWord(previous) && strings.HasPrefix(whole, part[i:]) {
			return part[:i]
		}
		previous = r
	}
	return ""
}

// trail returns what the last part of a word has after the whole word.
func trail(part, whole string) string {
	for end := len(part); end > 0; end-- {
		next, _ := utf8.DecodeRuneInString(part[end:])
		if !flow.InWord(next) && strings.HasSuffix(whole, part[:end]) {
			return strings.TrimRightFunc(part[end:], flow.IsHyphen)
		}
	}
	return ""
}
