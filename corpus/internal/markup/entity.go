package markup

import (
	"errors"
	"html"
	"strings"
	"unicode/utf8"
)

const (
	maxEntities = 10_000
	// maxEntityText bounds all the text that a document's own entities stand for.
	maxEntityText = 64 << 20
)

var errEntities = errors.New("its entities expand to more than 64 MiB")

// entities are those that a document declares. External ones are never fetched.
type entities struct {
	inSubset bool // between the brackets of a DOCTYPE
	values   map[string][]byte
	expanded int
}

// use returns what a reference such as "&name;" was declared to stand for.
func (e *entities) use(reference []byte) (value []byte, declared bool, err error) {
	value, declared = e.values[string(reference)]
	if e.expanded += len(value); e.expanded > maxEntityText {
		err = errEntities
	}
	return value, declared, err
}

// reference reads what starts with "&".
func (s *scanner) reference(window []byte) tokenKind {
	n := 1
	for n < min(len(window), maxName-1) && inReference(window[n]) {
		n++
	}
	closed := n > 1 && n < len(window) && window[n] == ';'
	if closed {
		n++
	}
	s.advance(n)
	if value, declared, err := s.entities.use(window[:n]); declared {
		if err != nil {
			s.err = err
		}
		s.text = value
		return textToken
	}
	text := string(window[:n])
	if closed {
		text = html.UnescapeString(text)
	}
	if closed && len(text) > 1 && strings.HasSuffix(text, ";") {
		text = " " // declared in a DTD that is not at hand
	}
	s.scratch = append(s.scratch[:0], text...)
	s.text = s.scratch
	return textToken
}

func inReference(c byte) bool {
	return isNameStart(c) && c < utf8.RuneSelf || '0' <= c && c <= '9' || strings.IndexByte("#._-", c) >= 0
}

// defineEntity reads the rest of an ENTITY declaration. The value is expanded
// here, once, and must fit in maxValue, so that entities cannot multiply.
func (s *scanner) defineEntity() {
	s.skipSpaces()
	name := "&" + string(s.take(nil, spaces+">", maxName)) + ";"
	s.skipSpaces()
	if quote := s.peek(); (quote == '"' || quote == '\'') && len(s.entities.values) < maxEntities {
		value := s.entities.expand(string(s.readValue(nil)))
		if len(value) > maxValue {
			s.err = errors.New("an entity expands to more than 4 KiB")
			return
		}
		if s.entities.values == nil {
			s.entities.values = map[string][]byte{}
		}
		s.entities.values[name] = value
	}
	s.skipPast(">")
}

// expand returns the text of an entity's value, without its tags. It stops soon
// after maxValue.
func (e *entities) expand(value string) (text []byte) {
	for value != "" && len(text) <= maxValue {
		n := 1
		switch value[0] {
		case '<':
			n = max(1, strings.IndexByte(value, '>')+1)
		case '&':
			n = max(1, strings.IndexByte(value, ';')+1)
			if inner, declared := e.values[value[:n]]; declared {
				text = append(text, inner...)
			} else {
				text = append(text, html.UnescapeString(value[:n])...)
			}
		default:
			text = append(text, value[0])
		}
		value = value[n:]
	}
	return text
}
