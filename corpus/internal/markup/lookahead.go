package markup

import (
	"bytes"
	"slices"
	"strings"
)

const (
	// maxAhead is how many tokens may wait, and maxAheadBytes how large they may be together.
	maxAhead      = 16 << 10
	maxAheadBytes = 4 << 20
	// peeksPerToken keeps the time linear, whatever elements are left open.
	peeksPerToken = 32
)

// An event is a token that was read ahead, with what has been decided about it.
type event struct {
	token
	kind    tokenKind
	verdict verdict
	loans   []loan // for the start of a reading
}

// A lookahead is a source that can show what follows its current token.
type lookahead struct {
	event
	scanner *scanner
	queue   []*event
	size    int
	credit  int
}

func newLookahead(s *scanner) *lookahead {
	return &lookahead{scanner: s, credit: peeksPerToken * maxAhead}
}

func (l *lookahead) failure() error { return l.scanner.failure() }

func (l *lookahead) next() tokenKind {
	l.credit = min(l.credit+peeksPerToken, peeksPerToken*maxAhead)
	if len(l.queue) > 0 {
		l.event, l.queue = *l.queue[0], l.queue[1:]
		l.size -= len(l.text) + len(l.tag.values)
		return l.kind
	}
	l.kind, l.size = l.scanner.next(), 0
	l.token, l.verdict, l.loans = l.scanner.token, undecided, nil
	return l.kind
}

// unread makes the current token the next one too.
func (l *lookahead) unread() {
	l.queue, l.size = slices.Insert(l.queue, 0, new(l.detached())), l.size+len(l.text)+len(l.tag.values)
}

// detached returns the current event, sharing nothing with the scanner.
func (l *lookahead) detached() event {
	e := l.event
	if e.kind == textToken {
		e.token = token{text: bytes.Clone(e.text)}
	} else {
		e.token = token{tag: e.tag.clone()}
	}
	return e
}

// at returns the event so many after the current one. Past the limits, the input seems to end.
func (l *lookahead) at(i int) *event {
	if i == 0 {
		return &l.event
	}
	for len(l.queue) < min(i, maxAhead) && l.size < maxAheadBytes {
		if len(l.queue) == 0 {
			l.event = l.detached()
		}
		e := &event{kind: l.scanner.next()}
		if e.kind == textToken {
			e.text = bytes.Clone(l.scanner.text)
		} else {
			e.tag = l.scanner.tag.clone()
		}
		l.queue, l.size = append(l.queue, e), l.size+len(e.text)+len(e.tag.values)
	}
	if i > len(l.queue) {
		return new(event)
	}
	return l.queue[i-1]
}

// A span is an element among the events ahead: the place of its start, and that after its end.
type span struct{ from, to int }

// element returns the one that starts at a place, if its end is in sight.
func (l *lookahead) element(from int) (span, bool) {
	name, unclosed := l.at(from).tag.Name, 0
	for i := from; l.credit > 0; i, l.credit = i+1, l.credit-1 {
		switch e := l.at(i); {
		case e.kind == endOfInput:
			return span{}, false
		case e.kind == textToken || e.tag.Name != name:
		case e.kind == endToken:
			unclosed--
		case !e.tag.empty:
			unclosed++
		}
		if unclosed == 0 {
			return span{from, i + 1}, true
		}
	}
	return span{}, false
}

// content returns all the text in an element.
func (l *lookahead) content(s span) string {
	var text strings.Builder
	for i := s.from; i < s.to; i++ {
		if e := l.at(i); e.kind == textToken {
			text.Write(e.text)
		}
	}
	return text.String()
}

// shortText returns the text of the current element, or "" if that is more than a few words.
func (l *lookahead) shortText() string {
	s, _ := l.element(0)
	if text := strings.TrimSpace(l.content(s)); len(text) <= maxValue {
		return text
	}
	return ""
}

// pastBlanks returns the first place from one on that is not white space.
func (l *lookahead) pastBlanks(i int) int {
	for l.at(i).kind == textToken && len(bytes.TrimSpace(l.at(i).text)) == 0 {
		i++
	}
	return i
}
