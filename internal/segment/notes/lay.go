package notes

import (
	"bytes"
	"strings"

	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Piece is part of a document's text, with its words and the tokens that touch it.
type Piece struct {
	Text   []byte
	Words  []tokenize.Span
	Offset int // of Text in the document
	Tokens []Token
}

// Lay cuts a piece into symbols, and gives each its Note, which is valid during the call.
//
// The words are those of the plain text. A separator is cut where tokens meet, and at
// maxSeparator bytes. A token that starts inside another's word gets a separator after
// that word, which may be empty.
func (p Piece) Lay(maxSeparator int, visit func(symbol tokenize.Span, isWord bool, note []byte)) {
	l := layout{Piece: p, maxSeparator: maxSeparator, visit: visit}
	if len(l.Tokens) > 0 && l.Tokens[0].Start < l.Offset {
		t := l.take()
		if strings.ContainsFunc(t.Word[:min(l.Offset-t.Start, len(t.Word))], tokenize.IsWordRune) {
			l.wordless = nil
		}
	}
	end := 0
	for i, word := range p.Words {
		if i == 0 || !l.isImplied(end, word.Start) {
			l.gap(end, word.Start, i > 0)
		}
		l.word(word)
		end = word.End
	}
	l.gap(end, len(p.Text), false)
}

type layout struct {
	Piece        // with the tokens that have not started
	maxSeparator int
	visit        func(tokenize.Span, bool, []byte)

	until    int    // the end of the last token that has started
	wordless *Token // that token, until it has a word
	parts    []part
	note     []byte
}

// part is a stretch of a separator.
type part struct {
	tokenize.Span
	starts    *Token
	continues bool
}

func (l *layout) take() *Token {
	t := &l.Tokens[0]
	l.Tokens, l.until, l.wordless = l.Tokens[1:], t.End-l.Offset, t
	return t
}

func (l *layout) isBlank(from, to int) bool {
	return to <= len(l.Text) && len(bytes.TrimSpace(l.Text[from:to])) == 0
}

func (l *layout) word(word tokenize.Span) {
	switch l.note = l.note[:0]; {
	case l.until > word.Start:
		if l.note = append(l.note, byte(Annotated|ContinuesToken)); l.wordless != nil {
			l.lend(l.wordless)
		}
	case len(l.Tokens) > 0 && l.Tokens[0].Start-l.Offset < word.End:
		text := l.Text[word.Start:word.End]
		t := l.take()
		if rejoin.HasCut(text) && (t.Word != string(text) || !bytes.Contains(text, []byte{'\n'})) {
			text = rejoin.Mend(bytes.Clone(text), 0)
		}
		l.start(t, text)
	}
	l.wordless = nil
	for i := 0; i < len(l.Tokens) && len(l.note) > 0; i++ {
		start, end := l.Tokens[i].Start-l.Offset, l.Tokens[i].End-l.Offset
		if end > word.End && (start > word.End || !l.isBlank(word.End, end)) {
			break
		}
		l.lend(&l.Tokens[i])
	}
	l.visit(word, true, l.note)
}

// start makes the note of a token's first symbol, which would give it that word.
func (l *layout) start(t *Token, word []byte) {
	role := Annotated | StartsToken
	if t.InSentence {
		role |= InSentence
	}
	if t.EndsSentence {
		role |= EndsSentence
	}
	if l.note = append(append(l.note[:0], byte(role)), t.Attributes...); t.Word != string(word) {
		l.note = AppendValue(l.note, Word, t.WholeWord())
	}
}

func (l *layout) lend(t *Token) {
	for name, value := range Values(t.Attributes) {
		if name == Lemma {
			l.note = AppendValue(l.note, LentLemma, value)
		}
	}
}

// isImplied reports whether a gap is one space that no token has, as most are.
func (l *layout) isImplied(from, to int) bool {
	return to == from+1 && l.Text[from] == ' ' && l.until <= from && (len(l.Tokens) == 0 || !l.Tokens[0].startsBy(l.Offset+to))
}

// gap lays out what lies before a word, or after the last.
func (l *layout) gap(from, to int, betweenWords bool) {
	l.parts = l.parts[:0]
	pos := from
	if end := min(l.until, to); end > pos {
		l.parts, pos = append(l.parts, part{Span: tokenize.Span{Start: pos, End: end}, continues: true}), end
	}
	for len(l.Tokens) > 0 && l.Tokens[0].startsBy(l.Offset+to) {
		t := l.take()
		start := max(t.Start-l.Offset, pos)
		own := tokenize.Span{Start: start, End: min(max(l.until, start), to)}
		if len(l.parts) == 0 && l.isBlank(pos, start) {
			own.Start = pos
		} else {
			l.addUntokenized(pos, start)
		}
		l.parts, pos = append(l.parts, part{Span: own, starts: t}), own.End
	}
	l.addUntokenized(pos, to)
	switch {
	case betweenWords && len(l.parts) == 0:
		l.parts = append(l.parts, part{Span: tokenize.Span{Start: from, End: to}, continues: l.until > to})
	case betweenWords && len(l.parts) == 1 && l.parts[0].starts == nil && string(l.Text[from:to]) == " ":
		return // it is implied
	}
	for _, p := range l.parts {
		l.separator(p)
	}
}

// addUntokenized lets white space share the symbol before it, which saves a code.
func (l *layout) addUntokenized(from, to int) {
	if last := len(l.parts) - 1; last >= 0 && l.isBlank(from, to) {
		l.parts[last].End = to
	} else if from < to {
		l.parts = append(l.parts, part{Span: tokenize.Span{Start: from, End: to}})
	}
}

func (l *layout) separator(p part) {
	for start := p.Start; start == p.Start || start < p.End; start += l.maxSeparator {
		symbol := tokenize.Span{Start: start, End: min(start+l.maxSeparator, p.End)}
		if l.note = l.note[:0]; p.starts != nil && start == p.Start {
			l.start(p.starts, bytes.TrimSpace(l.Text[symbol.Start:symbol.End]))
		} else if p.starts != nil || p.continues {
			l.note = append(l.note, byte(Annotated|ContinuesToken))
		}
		l.visit(symbol, false, l.note)
	}
}
