package markup

// traits say how an element takes part in the HTML standard's tree construction.
type traits uint16

const (
	special    traits = 1 << iota // the end tag of an inline element does not close it
	boundary                      // nor does that of a block
	endsP                         // its start ends a paragraph
	optional                      // its end tag may be left out
	void                          // it has no content
	rawText                       // its content is not markup
	formatting                    // it goes on past the end of a block
	heading
	tablePart
	tableFrame  // it holds rows or cells, and anything else in it goes before the table
	endsForeign // its start ends SVG and MathML
)

func htmlTraits(name string) traits {
	const block = special | endsP
	switch name {
	case "a", "font":
		return formatting
	case "b", "big", "code", "em", "i", "nobr", "s", "small", "strike", "strong", "tt", "u":
		return formatting | endsForeign
	case "ruby", "span", "sub", "sup", "var":
		return endsForeign
	case "address", "article", "aside", "details", "dialog", "dir", "fieldset", "figcaption", "figure", "footer", "form",
		"header", "hgroup", "main", "nav", "search", "section", "summary":
		return block
	case "blockquote", "center", "div", "dl", "listing", "menu", "ol", "pre", "ul":
		return block | endsForeign
	case "dd", "dt", "li", "p":
		return block | endsForeign | optional
	case "h1", "h2", "h3", "h4", "h5", "h6":
		return block | endsForeign | heading
	case "table":
		return block | endsForeign | boundary | tableFrame
	case "colgroup", "tbody", "tfoot", "thead", "tr":
		return special | tablePart | tableFrame | optional
	case "caption", "td", "th":
		return special | tablePart | boundary | optional
	case "col":
		return void | tablePart
	case "applet", "marquee", "object", "select":
		return special | boundary
	case "template":
		return special | boundary
	case "button":
		return special
	case "noscript", "noframes":
		return special
	case "optgroup", "option", "rb", "rp", "rt", "rtc":
		return optional
	case "hr":
		return void | endsP | endsForeign
	case "br", "embed", "img":
		return void | endsForeign
	case "meta":
		return void | endsForeign
	case "base", "basefont", "bgsound", "link":
		return void
	case "area", "frame", "image", "input", "keygen", "param", "source", "track", "wbr":
		return void
	case "body", "head": // never open, as browsers ignore where they end
		return void | endsForeign
	case "html", "frameset":
		return void
	case "script", "style", "title":
		return special | rawText
	case "iframe", "noembed", "textarea":
		return special | rawText
	case "plaintext", "xmp":
		return block | rawText
	}
	return 0
}
