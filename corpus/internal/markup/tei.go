package markup

import "github.com/ctsearch/ctsearch/corpus/internal/flow"

// classifyTEI gives the edited reading of a text.
func (x *extractor) classifyTEI(e *element) {
	parent := x.parent()
	switch e.name {
	case "teiheader", "facsimile", "standoff", "fw", "del", "surplus", "figdesc", "index", "binaryobject", "metamark":
		e.hidden = true
	case "choice", "app", "rdggrp", "subst":
		e.mute = true // the white space between its alternatives
	case "sic", "orig", "abbr", "am":
		e.hidden = e.hidden || parent.name == "choice"
	case "lb", "pb", "cb", "gb", "milestone":
		if e.name == "pb" || e.name == "milestone" && x.tag.lists("unit", "page") {
			x.turnTEIPage(e)
		}
		if !e.hidden {
			x.milestone(e)
		}
	case "figure": // a plate may come between the parts of a word
		e.gap, e.note = flow.Part, e.note || x.body.Broken()
	case "s":
		x.classifySentence(e)
	case "c":
		x.spaced = true
	case "date", "foreign", "measure", "name", "num", "orgname", "persname", "placename", "rs", "term", "title":
		// These may have an ending outside them, but two in a row are two words.
		if parent.afterName && !e.hidden && !e.inWord {
			x.writer(e).Gap(flow.Part)
		}
		parent.afterName = true
	case "note":
		e.gap, e.note, e.inWord, e.inSentence = flow.Line, true, false, false
	case "cell":
		e.gap = flow.Cell
	case "space", "gap":
		e.gap = flow.Space
	case "ab", "addrline", "argument", "back", "body", "byline", "castitem", "closer", "dateline", "div", "div1", "div2",
		"div3", "div4", "docauthor", "docimprint", "entry", "epigraph", "front", "head", "item", "l", "lg", "line", "list",
		"opener", "p", "row", "salute", "signed", "sp", "speaker", "table", "text", "titlepart", "trailer", "u":
		e.gap = flow.Line
	case "add", "addspan", "anchor", "caesura", "corr", "damage", "damagespan", "delspan", "emph", "ex", "expan", "g",
		"handshift", "hi", "lem", "m", "mod", "w", "pc", "ptr", "rdg", "redo", "reg", "restore", "retrace", "rhyme", "secl", "seg",
		"supplied", "unclear", "undo":
	default:
		if !e.inWord {
			e.gap = flow.Part
		}
	}
	if (parent.name == "choice" || parent.name == "app") && parent.children > 0 && !e.note {
		e.hidden = true
	}
	if e.name == "w" || e.name == "pc" {
		x.classifyToken(e)
	}
}

// milestone reads the start of a line, a column, a page or the like. Once one has
// said that a word goes on, the others before its next part do not end it.
func (x *extractor) milestone(e *element) {
	out := x.writer(e)
	switch {
	case x.tag.lists("break", "no"), x.tag.lists("type", "inWord", "worddiv"), e.inWord && x.wordHasStarted():
		out.Join()
	case e.name == "lb", e.name == "cb" && out.Broken():
		e.gap = flow.Wrap
	default:
		e.gap = flow.Part
	}
	if e.name == "pb" {
		x.endPrintedLine(e)
	}
}

// wordHasStarted reports whether the open w element has had any text.
func (x *extractor) wordHasStarted() bool {
	i := len(x.open) - 1
	for x.open[i-1].inWord {
		i--
	}
	return x.open[i].from.Passed()
}
