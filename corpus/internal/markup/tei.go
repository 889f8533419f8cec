package markup

import (
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// classify gives one reading of a text.
func (x *teiText) classify(e *element) {
	parent := x.parent()
	x.chooseReading(e)
	switch e.name {
	case "teiheader", "facsimile", "standoff", "fw", "del", "surplus", "figdesc", "index", "binaryobject", "metamark",
		"interpgrp", "spangrp", "linkgrp", "certainty", "precision", "respons":
		e.hidden = true
	case "ana", "interp", "gloss", "fs":
		if e.gap = flow.Part; e.inWord {
			x.classifyAnalysis(e)
		}
	case "choice", "app", "rdggrp", "subst":
		e.mute = true // the white space between its alternatives
	case "abbr":
		if x.in.verdict == undecided && !e.inWord && parent.name != "choice" && parent.name != "expan" {
			e.gap = flow.Part
		}
	case "desc": // the editor's words, on a noise or on what cannot be read
		e.hidden = e.hidden || parent.name == "gap" || parent.name == "space" || parent.name == "graphic"
		fallthrough
	case "note":
		e.gap, e.note, e.inWord, e.inSentence = flow.Line, true, false, false
	case "hi":
		if isRaised(x.tag) && !e.hidden && !e.inWord {
			e.closed = likelyCall("sup")
		}
	case "ref":
		if !e.hidden && !e.inWord {
			e.gap, e.closed = flow.Part, likelyCall("a")
		}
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
	case "cell":
		e.gap = flow.Cell
	case "space", "gap":
		e.gap = flow.Space
	case "ab", "addrline", "argument", "back", "body", "byline", "castitem", "closer", "dateline", "div", "div1", "div2",
		"div3", "div4", "docauthor", "docimprint", "entry", "epigraph", "front", "head", "item", "l", "lg", "line", "list",
		"opener", "p", "row", "salute", "signed", "sp", "speaker", "table", "text", "titlepart", "trailer", "u":
		e.gap = flow.Line
	case "add", "addspan", "anchor", "caesura", "corr", "damage", "damagespan", "delspan", "emph", "ex", "expan", "g",
		"handshift", "lem", "m", "mod", "w", "pc", "ptr", "rdg", "redo", "reg", "restore", "retrace", "rhyme", "secl", "seg",
		"supplied", "unclear", "undo", "sic", "orig", "am":
	default:
		if !e.inWord {
			e.gap = flow.Part
		}
	}
	if e.name == "w" || e.name == "pc" {
		x.classifyToken(e)
	}
	x.hold(e)
}

func isRaised(t *Tag) bool {
	look := strings.ToLower(t.Attribute("rend") + t.Attribute("rendition") + t.Attribute("style"))
	return strings.Contains(look, "sup") && !strings.Contains(look, "supp")
}

// likelyCall judges an element that may call a note, as the one of that name in HTML is judged.
func likelyCall(name string) func(*extractor, *element) {
	return func(x *extractor, e *element) {
		call := *e
		call.name = name
		x.endLikelyCall(&call)
	}
}

// milestone reads the start of a line, a column, a page or the like. Once one has
// said that a word goes on, the others before its next part do not end it.
func (x *extractor) milestone(e *element) {
	out := x.writer(e)
	switch {
	case cutsWord(x.tag), e.inWord && x.wordHasStarted():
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

// cutsWord also knows what projects wrote before TEI had the attribute break.
func cutsWord(t *Tag) bool {
	if t.lists("break", "no", "n", "false", "yes") {
		return !t.lists("break", "yes")
	}
	kind := strings.ToLower(t.Attribute("type"))
	return strings.Contains(kind, "inword") || kind == "worddiv" || kind == "nobreak" || kind == "hyphen" || t.lists("rend", "hyphen", "shy")
}

// wordHasStarted reports whether the open w element has had any text.
func (x *extractor) wordHasStarted() bool {
	i := len(x.open) - 1
	for x.open[i-1].inWord {
		i--
	}
	return x.open[i].from.Passed()
}
