package markup

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

const bufferSize = 16 << 10

// A scanner cuts XML into tokens in constant memory. It accepts any
// input: what is not markup is text.
type scanner struct {
	token
	in       *bufio.Reader
	err      error // sticky; io.EOF at a proper end
	inCDATA  bool
	entities entities
	names    map[string]xmlName // saves allocating the same name again
	scratch  []byte
	// valueLimit is how much of an attribute is kept.
	valueLimit int
}

func newScanner(r io.Reader) *scanner {
	return &scanner{in: bufio.NewReaderSize(r, bufferSize), names: map[string]xmlName{}, valueLimit: maxValue}
}

// window returns the unread input that is buffered: at least n bytes, unless the
// input ends sooner.
func (s *scanner) window(n int) []byte {
	if s.err == nil && s.in.Buffered() < n {
		_, s.err = s.in.Peek(n)
	}
	window, _ := s.in.Peek(s.in.Buffered())
	return window
}

// advance passes over part of the window.
func (s *scanner) advance(n int) { _, _ = s.in.Discard(n) }

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if window := s.window(1); len(window) > 0 {
		return window[0]
	}
	return 0
}

func (s *scanner) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

func (s *scanner) next() tokenKind {
	for {
		window := s.window(maxName)
		switch {
		case len(window) == 0 || s.failure() != nil:
			return endOfInput
		case s.inCDATA:
			return s.characterData(window)
		case window[0] == '&':
			return s.reference(window)
		case window[0] != '<' || len(window) == 1:
			return s.plainText(window)
		case isNameStart(window[1]):
			s.advance(1)
			return s.readTag(startToken)
		case window[1] == '/':
			s.advance(2)
			return s.readTag(endToken)
		case window[1] == '!' || window[1] == '?':
			s.declaration(window)
		default:
			return s.plainText(window)
		}
	}
}

func isNameStart(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= 0xC3
}

func (s *scanner) plainText(window []byte) tokenKind {
	if i := bytes.IndexByte(window[1:], '<'); i >= 0 {
		window = window[:1+i]
	} else if s.err == nil {
		window = flow.Whole(window)
	}
	if i := bytes.IndexByte(window[1:], '&'); i >= 0 {
		window = window[:1+i]
	}
	s.text = window
	s.advance(len(window))
	return textToken
}

func (s *scanner) characterData(window []byte) tokenKind {
	const end = "]]>"
	text, _, ended := bytes.Cut(window, []byte(end))
	if ended {
		s.inCDATA = false
		s.advance(len(end))
	} else if s.err == nil {
		text = flow.Whole(text[:len(text)-len(end)])
	}
	s.text = text
	s.advance(len(text))
	return textToken
}

// declaration passes over something that starts with "<!" or "<?".
func (s *scanner) declaration(window []byte) {
	switch {
	case bytes.HasPrefix(window, []byte("<!--")):
		s.advance(2) // "<!-->" is a whole comment
		s.skipPast("-->")
	case bytes.HasPrefix(window, []byte("<![CDATA[")):
		s.advance(len("<![CDATA["))
		s.inCDATA = true
	case bytes.HasPrefix(window, []byte("<!ENTITY")):
		s.advance(len("<!ENTITY"))
		s.defineEntity()
	case hasPrefixFold(window, "<!doctype"):
		// The declarations between its brackets are then met one by one.
		s.take(nil, "[>", 0)
		s.entities.inSubset = s.peek() == '['
		s.advance(min(1, s.in.Buffered()))
	case window[1] == '?':
		s.skipPast("?>")
	default:
		s.skipPast(">")
	}
	if s.entities.inSubset {
		if s.take(nil, "<]", 0); s.peek() == ']' {
			s.skipPast(">")
			s.entities.inSubset = false
		}
	}
}

// readProlog passes an XML declaration and a DOCTYPE that declares entities, which
// HTML does not have. It reports whether there was either.
func (s *scanner) readProlog() (found bool) {
	for s.failure() == nil {
		window := s.window(maxValue)
		window = window[:min(len(window), maxValue)]
		rest := bytes.TrimLeft(window, spaces+"\ufeff")
		declaration, _, closed := bytes.Cut(rest, []byte(">"))
		switch {
		case s.entities.inSubset && len(rest) > 1:
		case closed && hasPrefixFold(rest, "<?xml ") && bytes.HasSuffix(declaration, []byte("?")):
		case hasPrefixFold(rest, "<!doctype") && bytes.Contains(declaration, []byte("[")):
		default:
			return found
		}
		if rest[1] != '!' && rest[1] != '?' {
			break // the brackets were never closed
		}
		s.advance(len(window) - len(rest))
		s.declaration(rest)
		found = true
	}
	return found
}

func hasPrefixFold(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && bytes.EqualFold(b[:len(prefix)], []byte(prefix))
}

func (s *scanner) skipPast(end string) {
	for {
		window := s.window(len(end))
		if i := bytes.Index(window, []byte(end)); i >= 0 {
			s.advance(i + len(end))
			return
		}
		if s.err != nil {
			s.advance(len(window))
			return
		}
		s.advance(len(window) - len(end) + 1)
	}
}

// take reads up to one of the stop bytes, and appends at most limit bytes to dst.
func (s *scanner) take(dst []byte, stops string, limit int) []byte {
	for {
		window := s.window(1)
		n := bytes.IndexAny(window, stops)
		stopped := n >= 0
		if !stopped {
			n = len(window)
		}
		kept := min(n, limit)
		dst, limit = append(dst, window[:kept]...), limit-kept
		s.advance(n)
		if stopped || n == 0 {
			return dst
		}
	}
}

const spaces = " \t\r\n\f"

func (s *scanner) skipSpaces() {
	for c := s.peek(); c <= ' ' && strings.IndexByte(spaces, c) >= 0; c = s.peek() {
		s.advance(1)
	}
}

const nameEnds = spaces + "/>=<"

var endsName = func() (set [256]bool) {
	for _, end := range []byte(nameEnds) {
		set[end] = true
	}
	return set
}()

type xmlName struct{ plain, qualified string }

func (s *scanner) readName() xmlName {
	window, size := s.window(maxName), 0
	for size < len(window) && !endsName[window[size]] {
		size++
	}
	written := window[:min(size, maxName)]
	if s.advance(size); size == len(window) { // it goes on, beyond what is kept
		s.scratch = append(s.scratch[:0], written...)
		written = s.scratch
		s.take(nil, nameEnds, 0)
	}
	name, known := s.names[string(written)]
	if !known {
		name.qualified = string(written)
		name.plain = strings.ToLower(localName(name.qualified))
		if len(s.names) < maxKnownNames {
			s.names[name.qualified] = name
		}
	}
	return name
}

func (s *scanner) readValue(dst []byte) []byte {
	quote := `"`
	switch s.peek() {
	case '"':
	case '\'':
		quote = `'`
	default:
		return s.take(dst, spaces+">", s.valueLimit)
	}
	s.advance(1)
	dst = s.take(dst, quote, s.valueLimit)
	s.advance(min(1, s.in.Buffered()))
	return dst
}

func (s *scanner) readTag(kind tokenKind) tokenKind {
	t := &s.tag
	name := s.readName()
	t.reset(name.plain)
	t.qualified = name.qualified
	for {
		s.skipSpaces()
		window := s.window(1)
		if len(window) == 0 {
			return endOfInput
		}
		switch window[0] {
		case '>':
			s.advance(1)
			return kind
		case '<': // the ">" was forgotten
			return kind
		case '/', '=':
			t.empty = window[0] == '/'
			s.advance(1)
		default:
			t.empty = false
			s.readAttribute()
		}
	}
}

func (s *scanner) readAttribute() {
	t := &s.tag
	name := s.readName()
	a := attribute{name: name.plain, qualified: name.qualified, start: len(t.values)}
	values := t.values
	if s.skipSpaces(); s.peek() == '=' {
		s.advance(1)
		s.skipSpaces()
		values = s.readValue(values)
	}
	if a.end = len(values); len(t.attributes) < maxAttributes {
		t.attributes, t.values = append(t.attributes, a), values
	}
}
