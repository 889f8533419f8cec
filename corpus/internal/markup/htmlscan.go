package markup

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/net/html"
)

const (
	cdataStart = "<![CDATA["
	cdataEnd   = "]]>"
)

// An htmlScanner reads HTML and XHTML with the tokenizer of x/net/html. For a
// token that is too long or never ends, see htmlresume.go.
type htmlScanner struct {
	token
	tokenizer *html.Tokenizer
	in        replay
	err       error // sticky; io.EOF at a proper end
	limit     int   // on the bytes of a token
	entities  entities
	names     map[string]string

	xhtml   bool
	foreign bool   // set by the reader while inside SVG or MathML
	rawText string // the element just started, if it holds text that is not markup
	ending  bool   // the next token is the end tag that rawText lacks
	long    bool   // the start of the next token has been passed already
	repairs int
}

func newHTMLScanner(r io.Reader, xhtml bool) *htmlScanner {
	prolog := newScanner(r)
	s := &htmlScanner{limit: maxToken, names: map[string]string{}}
	s.xhtml = prolog.readProlog() || xhtml
	s.entities, s.err, s.in.rest = prolog.entities, prolog.failure(), prolog.in
	s.restart()
	return s
}

func (s *htmlScanner) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

func (s *htmlScanner) next() tokenKind {
	for s.err == nil {
		if s.ending {
			s.tag.reset(s.rawText)
			s.ending, s.rawText = false, ""
			return endToken
		}
		s.tokenizer.AllowCDATA(s.xhtml || s.foreign)
		s.tokenizer.SetMaxBuf(s.limit)
		kind := s.tokenizer.Next()
		raw := s.tokenizer.Raw()
		s.text = nil
		if len(raw) >= s.limit {
			s.shorten(kind, raw)
		} else if !s.in.exhausted || len(s.tokenizer.Buffered()) > 0 || !s.repair(kind, raw) {
			if found, ok := s.accept(kind, raw); ok {
				return found
			}
		}
		if len(s.text) > 0 {
			return textToken
		}
	}
	return endOfInput
}

// accept takes a whole token, and reports whether it is one for the reader.
func (s *htmlScanner) accept(kind html.TokenType, raw []byte) (tokenKind, bool) {
	if kind == html.TextToken {
		s.text = s.decode(raw)
	}
	s.long, s.rawText = false, ""
	switch kind {
	case html.ErrorToken:
		s.err = s.tokenizer.Err()
	case html.TextToken:
		return textToken, true
	case html.EndTagToken:
		s.readTag()
		return endToken, true
	case html.StartTagToken, html.SelfClosingTagToken:
		s.readTag()
		// XHTML's <script/> is also met in pages that do not say they are XHTML.
		s.tag.empty = kind == html.SelfClosingTagToken
		if !s.tag.empty && !s.foreign && htmlTraits(s.tag.qualified)&rawText != 0 {
			s.rawText = s.tag.Name
		} else {
			s.tokenizer.NextIsNotRawText()
		}
		s.xhtml = s.xhtml || s.tag.Name == "html" && s.tag.Has("xmlns")
		return startToken, true
	case html.CommentToken:
		if hasPrefixFold(raw, "<?php") && !bytes.HasSuffix(raw, []byte("?>")) {
			s.skipPHP()
		}
	}
	return endOfInput, false
}

func (s *htmlScanner) readTag() {
	t := &s.tag
	name, more := s.tokenizer.TagName()
	t.reset(s.intern(name))
	t.Name, t.decoded = t.Name[strings.LastIndexByte(t.Name, ':')+1:], true
	for more && len(t.attributes) < maxAttributes {
		var value []byte
		name, value, more = s.tokenizer.TagAttr()
		start := len(t.values)
		t.values = append(t.values, value[:min(len(value), maxValue)]...)
		t.attributes = append(t.attributes, attribute{name: s.intern(name), start: start, end: len(t.values)})
	}
}

func (s *htmlScanner) intern(b []byte) string {
	b = b[:min(len(b), maxName)]
	name, known := s.names[string(b)]
	if !known {
		if name = string(b); len(s.names) < maxKnownNames {
			s.names[name] = name
		}
	}
	return name
}

func (s *htmlScanner) isCDATA(raw []byte) bool {
	return (s.xhtml || s.foreign) && bytes.HasPrefix(raw, []byte(cdataStart))
}

// decode returns what all or the start of a text token stands for. The
// tokenizer's own Text would expand references in CDATA, and no declared ones.
func (s *htmlScanner) decode(raw []byte) []byte {
	switch {
	case s.isCDATA(raw):
		return bytes.TrimSuffix(raw[len(cdataStart):], []byte(cdataEnd))
	case s.xhtml && s.rawText != "" && bytes.Contains(raw, []byte(cdataStart)): // as in a title
		return []byte(strings.NewReplacer(cdataStart, "", cdataEnd, "").Replace(string(raw)))
	case s.rawText != "" && s.rawText != "title" && s.rawText != "textarea", bytes.IndexByte(raw, '&') < 0:
		return raw
	case len(s.entities.values) == 0:
		return []byte(html.UnescapeString(string(raw)))
	}
	var text []byte
	for len(raw) > 0 && s.err == nil {
		n := 1 + bytes.IndexByte(raw[1:], '&')
		if n == 0 {
			n = len(raw)
		}
		end := bytes.IndexByte(raw[:n], ';') + 1
		value, declared, err := s.entities.use(raw[:end])
		if s.err = err; !declared {
			end = 0
		}
		text = append(append(text, value...), html.UnescapeString(string(raw[end:n]))...)
		raw = raw[n:]
	}
	return text
}
