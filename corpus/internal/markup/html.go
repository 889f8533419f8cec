package markup

import (
	"bytes"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func (x *extractor) classifyHTML(e *element) {
	t := x.tag
	e.gap = htmlGap(t.Name)
	e.hides = x.isHidden(e)
	furniture := isNavigation(t)
	switch t.Name {
	case "script", "style", "title", "iframe", "noembed", "template":
		// With a prefix or in a drawing, nothing makes sure that these end.
		e.hides, furniture = e.hides || !e.drawn && e.traits != 0, true
	case "noscript", "datalist", "rt", "rp", "annotation", "annotation-xml", "desc", "metadata", "xml":
		furniture = true
	case "pre", "textarea", "listing", "xmp", "plaintext":
		e.lines = true
	case "a":
		furniture = furniture || x.parent().banner
	}
	e.hidden = e.hidden || e.hides
	if furniture && !e.hidden && !t.empty {
		x.holdBack(e)
	} else {
		x.classifyPrint(e)
	}
}

// holdBack starts furniture: an element that is left out although a browser may
// show it. Its text waits as a note does, since without an end tag it may well
// hold the rest of the page.
func (x *extractor) holdBack(e *element) {
	x.writer(e).Gap(e.gap)
	_ = x.notes.Close() // it writes to memory
	e.furniture, e.note, e.heldFrom = true, true, x.released+x.waiting.Len()
}

// settle drops the text of the furniture at index i if it has ended properly,
// and else keeps it.
func (x *extractor) settle(i int) {
	e := &x.open[i]
	_ = x.notes.Close()
	if e.ended || e.traits&optional != 0 {
		kept := min(max(0, e.heldFrom-x.released), x.waiting.Len())
		x.notes.Discarded(x.waiting.Len() - kept)
		x.waiting.Truncate(kept)
	} else if !x.open[i-1].note {
		x.releaseNotes()
	}
}

func htmlGap(name string) flow.Gap {
	switch name {
	case "address", "article", "aside", "blockquote", "body", "br", "caption", "center", "dd", "details", "dialog", "dir",
		"div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2", "h3", "h4", "h5", "h6",
		"header", "hgroup", "hr", "legend", "li", "listing", "main", "menu", "nav", "ol", "optgroup", "option", "p",
		"plaintext", "pre", "search", "section", "summary", "table", "tbody", "textarea", "tfoot", "thead", "tr", "ul", "xmp":
		return flow.Line
	case "td", "th":
		return flow.Cell
	case "audio", "button", "canvas", "embed", "img", "input", "label", "math", "object", "q", "select", "svg", "text", "video":
		return flow.Part
	}
	return flow.None
}

// isHidden goes by the tag alone, as style sheets and scripts are not read.
func (x *extractor) isHidden(e *element) bool {
	t := x.tag
	// A page that hides all of itself does so only until its scripts have run.
	if t.Name == "html" || t.Name == "body" {
		return false
	}
	// LibreOffice's help leaves it to a script to show the usual one of several
	// wordings, such as "Ctrl".
	id, _ := t.lookup("id")
	class, _ := t.lookup("class")
	e.banner = string(id) == "banner"
	e.switches = string(class) == "switchinline" || string(class) == "switch"
	if x.parent().switches && bytes.HasPrefix(id, []byte("default")) {
		return false
	}
	if value, found := t.lookup("hidden"); found && string(value) != "until-found" {
		return true
	}
	style, _ := t.lookup("style")
	for rule := range bytes.SplitSeq(style, []byte(";")) {
		property, value, _ := bytes.Cut(rule, []byte(":"))
		property, value = bytes.TrimSpace(property), bytes.TrimSpace(value)
		if bytes.EqualFold(property, []byte("display")) && hasPrefixFold(value, "none") ||
			bytes.EqualFold(property, []byte("visibility")) && hasPrefixFold(value, "hidden") {
			return true
		}
	}
	return false
}

// isNavigation reports whether a tag starts what a site repeats around every page,
// which would match everywhere and fill the snippets. A header or an aside may
// hold the page's own text, so those are known only by their generator's names.
func isNavigation(t *Tag) bool {
	role, _ := t.lookup("role")
	if t.Name == "nav" || string(role) == "navigation" || string(role) == "search" {
		return true
	}
	id, _ := t.lookup("id")
	class, _ := t.lookup("class")
	firstClass, _, _ := bytes.Cut(class, []byte(" "))
	switch string(firstClass) {
	case "docnav", "navheader", "navfooter": // DocBook
		return true
	case "leftside", "rightside": // LibreOffice's help, as are the next two
		return t.Name == "aside"
	case "debug":
		return string(id) == "DEBUG"
	}
	return string(id) == "TopLeftHeader"
}
