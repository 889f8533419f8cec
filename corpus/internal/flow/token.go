package flow

import (
	"strings"
)

const (
	// maxUnsettled is how much text may follow the start of a token that is still open, or
	// may yet end its sentence. Beyond that it ends, and so does the sentence.
	maxUnsettled = flushSize / 2
	// maxAttributes is where a token takes no more values, in bytes.
	maxAttributes = 8 << 10
)

// A Token is a stretch of the output with its annotation.
type Token struct {
	Start, End int
	Word       string
	// Attributes has a line "name=value" for each value.
	Attributes               string
	InSentence, EndsSentence bool
}

// Spacing says what parts a token from one just before it on the same line.
type Spacing uint8

// The spacings.
const (
	AsWritten Spacing = iota // whatever gap was asked for
	Natural                  // what a printer would put
	Apart
	Joined
)

// tokenizing is what a Writer knows about tokens. Like a gap, a token starts only once
// text follows.
type tokenizing struct {
	// KeepTokens must be set for Tokens to return any.
	KeepTokens bool

	tokens     []Token
	last       Token // it joins tokens once it is settled
	state      tokenState
	asked      bool // the next text starts a token
	spacing    Spacing
	inSentence bool
	attributes []byte
	printer    printer
}

type tokenState uint8

const (
	settled tokenState = iota
	open
	ended // but it may yet end its sentence
)

// StartToken makes the text up to EndToken a token, if there is any.
func (w *Writer) StartToken(spacing Spacing, inSentence bool) {
	w.EndToken("")
	w.asked, w.spacing, w.inSentence, w.attributes = true, spacing, inSentence, w.attributes[:0]
}

// Annotate gives the token a value, which may be one of several. "_" is none.
func (w *Writer) Annotate(name, value string) {
	if value = strings.TrimSpace(value); value == "" || value == "_" || len(w.attributes) > maxAttributes {
		return
	}
	if strings.Contains(value, "\n") {
		value = strings.Join(strings.Fields(value), " ")
	}
	w.attributes = append(append(append(append(w.attributes, name...), '='), value...), '\n')
}

// EndToken ends a token, whose word is its text unless one is given.
func (w *Writer) EndToken(word string) {
	if w.asked = false; w.state == open {
		t := &w.last
		if word == "" {
			word = string(w.buffer[int64(t.Start)-w.flushed:])
		}
		t.End, t.Word, t.Attributes, w.state = int(w.length()), word, string(w.attributes), ended
	}
}

// EndSentence makes the last token the end of its sentence.
func (w *Writer) EndSentence() {
	w.EndToken("")
	w.settle(true)
}

func (w *Writer) settle(endsSentence bool) {
	if w.state == ended && w.KeepTokens {
		w.last.EndsSentence = endsSentence && w.last.InSentence
		w.tokens = append(w.tokens, w.last)
	}
	w.state = settled
}

// spaceToken chooses the gap before the first text of a token.
func (w *Writer) spaceToken(text []byte) {
	follows := w.last.End == int(w.length()) && w.last.End > 0
	if w.gap > Space || len(w.buffer) == 0 {
		w.printer, follows = printer{}, false
	}
	joined := w.spacing == Joined
	if w.spacing == Natural {
		previous := ""
		if follows {
			previous = w.last.Word
		}
		joined = w.printer.joins(previous, string(text))
	}
	if follows && w.spacing != AsWritten && !w.joining {
		if w.gap = Space; joined {
			w.gap = None
		}
	}
}

func (w *Writer) openToken() {
	w.settle(!w.inSentence)
	w.last, w.state, w.asked = Token{Start: int(w.length()), InSentence: w.inSentence}, open, false
}

// settledPart returns how many of the buffer's first bytes may be written: the tokens
// in them must be known by then.
func (w *Writer) settledPart(size int) int {
	if w.state == settled {
		return size
	}
	if start := int(int64(w.last.Start) - w.flushed); len(w.buffer)-start <= maxUnsettled {
		return min(size, start)
	}
	asked := w.asked
	w.EndSentence()
	w.asked = asked
	return size
}

// Tokens returns those since the last call, which include all in the text written out.
func (w *Writer) Tokens() (tokens []Token) {
	tokens, w.tokens = w.tokens, nil
	return tokens
}

// insertTokens is Lines for what another Writer has output from an offset on, with the
// tokens that start there.
func (w *Writer) insertTokens(from *Writer, offset int, text []byte) {
	for len(from.tokens) > 0 && from.tokens[0].Start < offset+len(text) {
		t := from.tokens[0]
		start, end := max(t.Start-offset, 0), min(t.End-offset, len(text))
		w.Lines(text[:start])
		w.StartToken(AsWritten, t.InSentence)
		w.attributes = append(w.attributes, t.Attributes...)
		w.Lines(text[start:end])
		if w.EndToken(t.Word); t.EndsSentence {
			w.EndSentence()
		}
		from.tokens, text, offset = from.tokens[1:], text[end:], offset+end
	}
	w.Lines(text)
}
