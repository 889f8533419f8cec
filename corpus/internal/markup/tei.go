package markup

import "github.com/ctsearch/ctsearch/corpus/internal/flow"

// classifyTEI gives the edited reading of a text.
func (x *extractor) classifyTEI(e *element) {
	parent := x.parent()
	switch e.name {
	case "teiheader", "facsimile", "standoff", "fw", "del", "surplus", "figdesc", "index", "binaryobject":
		e.hidden = true
	case "choice", "app", "rdggrp", "subst":
		e.mute = true // the white space between its alternatives
	case "sic", "orig", "abbr", "am":
		e.hidden = e.hidden || parent.name == "choice"
	case "lb", "pb", "cb", "gb", "milestone":
		switch {
		case e.hidden:
		case x.tag.Attribute("break") == "no":
			x.writer(e).Join()
		case e.name == "lb":
			e.gap = flow.Line
		default:
			e.gap = flow.Part
		}
	case "note":
		e.gap, e.note = flow.Line, true
	case "cell":
		e.gap = flow.Cell
	case "space", "gap":
		e.gap = flow.Space
	case "ab", "addrline", "argument", "back", "body", "byline", "castitem", "closer", "dateline", "div", "div1", "div2",
		"div3", "div4", "docauthor", "docimprint", "entry", "epigraph", "front", "head", "item", "l", "lg", "line", "list",
		"opener", "p", "row", "salute", "signed", "sp", "speaker", "table", "text", "titlepart", "trailer", "u":
		e.gap = flow.Line
	case "add", "anchor", "c", "corr", "damage", "emph", "ex", "expan", "g", "hi", "lem", "m", "pc", "rdg", "reg",
		"restore", "seg", "supplied", "unclear":
	default:
		e.gap = flow.Part
	}
	if (parent.name == "choice" || parent.name == "app") && parent.children > 0 && !e.note {
		e.hidden = true
	}
}
