package markup

import (
	"bytes"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func (x *extractor) classifyHTML(e *element) {
	t := &x.tag
	e.gap = htmlGap(e.name)
	e.hidden = e.hidden || x.isHidden(e) || isNavigation(t)
	switch e.name {
	case "script", "style", "title", "iframe", "noembed":
		if e.hidden = true; !t.empty {
			x.skipRawText(e.name)
			t.empty = true
		}
	case "template", "noscript", "datalist", "rt", "rp", "annotation", "annotation-xml", "desc", "metadata", "xml":
		e.hidden = true
	case "pre", "textarea", "listing", "xmp":
		e.lines = true
	case "area", "base", "br", "col", "embed", "frame", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr":
		t.empty = true
	case "a", "sup":
		e.hidden = e.hidden || e.name == "a" && x.parent().banner
		// A raised link is the call of a footnote, and no part of the word before it.
		kind, _ := t.lookup("type")
		if outer := x.parent().name; outer != e.name && (outer == "a" || outer == "sup") || string(kind) == "noteref" {
			e.gap = flow.Part
		}
	}
}

func htmlGap(name string) flow.Gap {
	switch name {
	case "address", "article", "aside", "blockquote", "body", "br", "caption", "center", "dd", "details", "dialog", "dir",
		"div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2", "h3", "h4", "h5", "h6",
		"header", "hgroup", "hr", "legend", "li", "listing", "main", "menu", "nav", "ol", "optgroup", "option", "p",
		"pre", "section", "summary", "table", "tbody", "textarea", "tfoot", "thead", "tr", "ul", "xmp":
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
	t := &x.tag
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

// closeImplied closes the elements whose end tag may be left out before the
// current tag, so that a hidden one does not hide what follows it.
func (x *extractor) closeImplied() {
	name := x.tag.Name
	if htmlGap(name) < flow.Cell || name == "br" {
		return
	}
	for i := len(x.open) - 1; i > 0; i-- {
		if e := &x.open[i]; impliesEnd(name, e.name) {
			x.closeFrom(i)
		} else if e.gap >= flow.Cell && e.name != "div" || e.name == "template" || e.name == "noscript" {
			return
		}
	}
}

func impliesEnd(starting, open string) bool {
	section := starting == "tbody" || starting == "tfoot"
	switch open {
	case "p":
		return starting != "option" && starting != "optgroup" && starting != "textarea"
	case "head", "noscript":
		return starting == "body"
	case "li", "option":
		return starting == open
	case "dd", "dt":
		return starting == "dd" || starting == "dt"
	case "td", "th":
		return starting == "td" || starting == "th" || starting == "tr" || section
	case "tr":
		return starting == "tr" || section
	case "thead", "tbody":
		return section
	}
	return false
}
