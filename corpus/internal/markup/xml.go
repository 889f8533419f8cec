package markup

import "github.com/ctsearch/ctsearch/corpus/internal/flow"

// An xmlTree closes an element at its end tag, or at that of one around it.
type xmlTree struct {
	*extractor
	classify func(e *element) // the dialect
	tooDeep  int              // open elements past maxDepth
}

func (x *xmlTree) start() {
	e := x.child(x.tag.Name)
	if x.classify(e); !x.push(e) {
		x.tooDeep++
	}
}

func (x *xmlTree) text() { x.addText(x.parent()) }

func (x *xmlTree) end() {
	if x.tooDeep > 0 {
		x.tooDeep--
		x.writer(x.parent()).Gap(flow.Part)
		return
	}
	for i := len(x.open) - 1; i > 0; i-- {
		if x.open[i].name == x.tag.Name {
			x.closeFrom(i)
			return
		}
	}
}

// classifyXML knows the names that many vocabularies share. Any other element
// parts words, and starts a line unless it stands within text.
func (x *extractor) classifyXML(e *element) {
	// A drawing shows only what its text elements hold.
	e.mute = e.name == "svg" || x.parent().mute && e.name != "text" && e.name != "flowroot" && e.name != "foreignobject"
	switch e.name {
	case "script", "style", "teiheader", "rdf":
		e.hidden = true
	case "b", "i", "u", "em", "strong", "bold", "italic", "emph", "emphasis", "hi", "sc", "span", "sub", "sup":
	case "p", "para", "br", "lb", "div", "li", "listitem", "section":
		e.gap = flow.Line
	case "pre", "programlisting", "screen", "literallayout":
		e.gap, e.lines = flow.Line, true
	default:
		if e.gap = flow.Part; !e.hidden && !x.parent().hasText {
			x.body.Gap(flow.Line)
		}
	}
}
