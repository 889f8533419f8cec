package markup

import (
	"bytes"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxStyles bounds the paragraph styles that are remembered.
const maxStyles = 4096

// A fineReader reads the XML of ABBYY FineReader.
type fineReader struct {
	*extractor
	asides map[string]bool // the styles of running heads and footnotes
}

// isFineReader judges a root by its namespace or its producer, or by what follows it in head.
func isFineReader(root *Tag, head []byte) bool {
	return bytes.Contains(root.values, []byte("FineReader")) || bytes.Contains(head, []byte("<charParams")) ||
		bytes.Contains(head, []byte(":charParams")) || bytes.Contains(head, []byte(" blockType=")) && bytes.Contains(head, []byte("<formatting"))
}

func (x *fineReader) classify(e *element) {
	parent := x.parent()
	e.mute = true
	switch e.name {
	case "paragraphstyle":
		if role := x.tag.Attribute("role"); (role == "rt" || role == "footnote") && len(x.asides) < maxStyles {
			x.asides[x.tag.Attribute("id")] = true
		}
	case "page":
		e.gap = flow.Line
		page := x.scan.startPage(e, "", 0)
		page.Width, page.Height = x.tag.measure("width"), x.tag.measure("height")
	case "block", "row":
		e.gap = flow.Line
	case "cell":
		e.gap = flow.Cell
	case "par":
		e.gap, e.note = flow.Line, e.note || x.asides[x.tag.Attribute("style")]
	case "line":
		e.gap = flow.Wrap
		x.locate(e)
	case "formatting":
		e.mute = false
	case "wordrecvariants", "charrecvariants":
		e.hidden = true
	case "charparams":
		// The text is given by the letter, so the white space around those is layout.
		if parent.name == "formatting" && !parent.tight && !parent.hasText && !e.hidden {
			parent.from.Rewind()
		}
		parent.tight, e.tight, e.mute, e.closed = true, true, false, (*extractor).endCharacter
		if x.locate(e); e.spot != parent.spot {
			e.spot.Letter = true
		}
	}
}

func (x *fineReader) locate(e *element) {
	x.scan.locate(e, x.tag.measure("l"), x.tag.measure("t"), x.tag.measure("r"), x.tag.measure("b"))
}

// endCharacter takes a character without text for a space, which tools that
// indent XML remove.
func (x *extractor) endCharacter(e *element) {
	if !e.hidden && !e.hasText {
		x.writer(e).Gap(flow.Space)
	}
}
