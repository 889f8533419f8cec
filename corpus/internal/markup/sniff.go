package markup

import (
	"bytes"
	"slices"
)

// sniffSize is how far into a document its root and its charset are looked for.
const sniffSize = 64 << 10

// Sniff returns the dialect of the document that starts with head, and whether
// that start leaves no doubt that it is markup.
func Sniff(head []byte) (dialect Dialect, certain bool) {
	head = start(head)
	if !bytes.HasPrefix(head, []byte("<")) {
		return XML, false
	}
	if hasPrefixFold(head, "<!doctype html") {
		return HTML, true
	}
	s := newScanner(bytes.NewReader(head))
	if s.nextMarkup() == startToken {
		switch s.tag.Name {
		case "html":
			return HTML, true
		case "tei", "tei.2", "teicorpus":
			return TEI, true
		case "alto":
			return ALTO, true
		case "pcgts":
			return PAGE, true
		case "text", "body", "front", "back", "group", "div", "div1", "div2", "div3", "p", "lg", "sp", "entry", "sourcedoc":
			if isTEIPart(s) {
				return TEI, true
			}
		case "page", "block": // a part of FineReader's document
			if isFineReader(&s.tag, head) {
				return FineReader, true
			}
		case "document":
			if isFineReader(&s.tag, head) {
				return FineReader, true
			}
			if bytes.Contains(s.tag.values, []byte(":opendocument:xmlns:office:")) {
				return OpenDocument, true
			}
		}
	}
	return XML, bytes.HasPrefix(head, []byte("<?xml"))
}

// Root returns the name of the first element in head, or "".
func Root(head []byte) string {
	if s := newScanner(bytes.NewReader(start(head))); s.nextMarkup() == startToken {
		return s.tag.Name
	}
	return ""
}

// isTEIPart reports whether the root just read is that of a part of a TEI text.
// Parts that are included as entities have no namespace, and are known by their start.
func isTEIPart(s *scanner) bool {
	if bytes.Contains(s.tag.values, []byte("tei-c.org/ns/")) {
		return true
	}
	return s.tag.Name == "text" && !s.tag.Has("xmlns") && s.nextMarkup() == startToken &&
		slices.Contains([]string{"front", "body", "group", "pb"}, s.tag.Name)
}

// nextMarkup is like next, but passes over white space.
func (s *scanner) nextMarkup() tokenKind {
	kind := s.next()
	for kind == textToken && len(bytes.TrimSpace(s.text)) == 0 {
		kind = s.next()
	}
	return kind
}

func start(head []byte) []byte {
	return bytes.TrimLeft(bytes.TrimPrefix(head[:min(len(head), sniffSize)], []byte("\ufeff")), spaces)
}

// Charset returns the encoding named by the XML declaration or by a meta
// element in head, or "".
func Charset(head []byte) string {
	head = start(head)
	if bytes.HasPrefix(head, []byte("<?xml")) {
		declaration, _, _ := bytes.Cut(head, []byte(">"))
		if name := parameter(declaration, "encoding"); name != "" {
			return name
		}
	}
	s := newHTMLScanner(bytes.NewReader(head), false)
	for kind := s.next(); kind != endOfInput && s.tag.Name != "body"; kind = s.next() {
		if kind != startToken || s.tag.Name != "meta" {
			continue
		}
		if name := s.tag.Attribute("charset"); name != "" {
			return name
		}
		if s.tag.Has("http-equiv") {
			content, _ := s.tag.lookup("content")
			if name := parameter(content, "charset"); name != "" {
				return name
			}
		}
	}
	return ""
}

// Title returns the title of the web page that starts with head, if it has one.
func Title(head []byte, dialect Dialect) (title []byte) {
	s := newHTMLScanner(bytes.NewReader(start(head)), dialect == XHTML)
	drawings := 0 // open ones, whose titles are their own
	for kind := s.next(); kind != endOfInput; kind = s.next() {
		switch {
		case kind == textToken || s.tag.empty:
		case s.tag.Name == "svg" && kind == startToken:
			drawings++
		case s.tag.Name == "svg":
			drawings = max(0, drawings-1)
		case s.rawText == "title" && drawings == 0:
			if s.next() == textToken {
				return s.text
			}
			return nil
		}
	}
	return nil
}

// parameter returns the value in name=value or name="value".
func parameter(text []byte, name string) string {
	_, value, _ := bytes.Cut(bytes.ToLower(text), []byte(name))
	value = bytes.TrimLeft(value, spaces+`="'`)
	if end := bytes.IndexAny(value, spaces+`"';?`); end >= 0 {
		value = value[:end]
	}
	return string(value)
}
