package markup

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// classifyWord reads WordprocessingML with its tracked changes accepted.
func (x *extractor) classifyWord(e *element) {
	e.mute = true
	switch e.name {
	case "t":
		e.mute = slices.Contains(x.fields, true)
	case "p", "br", "cr", "tr":
		e.gap = flow.Line
	case "tc":
		e.gap = flow.Cell
	case "framepr": // a drop cap is a paragraph of its own, before the rest of its word
		if p := len(x.open) - 2; p > 0 && x.open[p].name == "p" && x.tag.lists("dropcap", "drop", "margin") {
			x.open[p].closed = func(x *extractor, e *element) { x.writer(e).Stay(e.from.Passed()) }
		}
	case "altchunk":
		if !e.hidden {
			x.body.Gap(flow.Line)
			x.err = x.embed(x.tag.Attribute("id"))
			x.body.Gap(flow.Line)
		}
	case "tab", "ptab":
		e.gap = flow.Space
	case "sym", "footnotereference", "endnotereference":
		e.gap = flow.Part
	case "nobreakhyphen":
		if !e.hidden {
			x.writer(e).Text([]byte("-"))
		}
	case "txbxcontent":
		e.note = true
	case "del", "movefrom", "ppr", "rprchange", "rt", "fallback": // a fallback repeats its sibling
		e.hidden = true
	case "vanish":
		value := x.tag.Attribute("val")
		if run := len(x.open) - 2; run > 0 && x.open[run].name == "r" && value != "0" && value != "false" && value != "off" {
			x.open[run].hidden = true
		}
	case "rstyle":
		x.raiseRun(x.styles.raises(x.tag.Attribute("val")))
	case "vertalign", "position":
		if raised, placed := position(x.tag); placed {
			x.raiseRun(raised)
		}
	case "fldchar":
		x.trackField(x.tag.Attribute("fldchartype"))
	}
}

// raiseRun is called at a property that says whether its run is above the line.
func (x *extractor) raiseRun(raised bool) {
	if run := len(x.open) - 2; run > 0 && x.open[run].name == "r" {
		if x.open[run].closed = nil; raised {
			x.open[run].closed = (*extractor).endLikelyCall
		}
	}
}

// trackField follows the marks around a field's code, which may contain the
// results of other fields as ordinary text.
func (x *extractor) trackField(mark string) {
	last := len(x.fields) - 1
	switch {
	case mark == "begin" && last < maxDepth:
		x.fields = append(x.fields, true)
	case mark == "separate" && last >= 0:
		x.fields[last] = false
	case mark == "end" && last >= 0:
		x.fields = x.fields[:last]
	}
}

func (x *extractor) classifyOpenDocument(e *element) {
	x.styles.define(x.tag)
	switch e.name {
	case "span":
		if x.styles.raises(x.tag.Attribute("style-name")) {
			e.closed = (*extractor).endLikelyCall
		}
	case "p", "h", "line-break", "table-row":
		e.gap = flow.Line
	case "table-cell", "covered-table-cell":
		e.gap = flow.Cell
	case "s", "tab":
		e.gap = flow.Space
	case "note", "frame":
		e.gap, e.note = flow.Line, true
	case "section":
		e.hidden = e.hidden || x.tag.Attribute("display") == "none"
	case "title", "desc":
		e.hidden = e.hidden || x.parent().name != "p" && x.parent().name != "span" // of a drawing, not a field
	case "meta", "settings":
		e.hidden = e.hidden || len(x.open) == 2
	case "tracked-changes", "annotation", "note-citation", "ruby-text", "hidden-text", "binary-data", "scripts", "script",
		"forms", "styles", "automatic-styles", "master-styles":
		e.hidden = true
	default:
		e.hidden = e.hidden || strings.HasSuffix(e.name, "-source") // the template of an index
	}
}
