package flow

import (
	"cmp"
	"strings"
	"sync"
)

// maxUnsettled is how much text may follow the start of a token that is still open, or
// may yet end its sentence. Beyond that it ends, and so does the sentence.
const maxUnsettled = flushSize / 2

// maxParts is how many words a contraction may have.
const maxParts = 16

// farthestHead is how many tokens away one is still mended.
const farthestHead = 1 << 12

// A Token is a stretch of the output with its annotation. The first part of a contraction
// has all its text, and the others are empty and lie at its end.
type Token struct {
	Start, End int
	Word       string
	// Attributes has a line "name=value" for each value.
	Attributes               string
	InSentence, EndsSentence bool
	// Head is how many tokens later the one is that it depends on, or 0.
	Head int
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
	// KeepTokens must be set for LendTokens to show any.
	KeepTokens bool

	tokens     []Token
	last       Token // it joins tokens once it is settled
	state      tokenState
	asked      bool // the next text starts a token
	spacing    Spacing
	inSentence bool
	attributes []byte
	repeated   string // stands for the attributes
	head       int
	printer    printer
	texts      strings.Builder // of the latest tokens

	parts, lastParts []part // of the token that was asked for, and of last
}

type part struct {
	word string
	from int // in the attributes
	head int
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
	w.asked, w.spacing, w.inSentence, w.attributes, w.parts = true, spacing, inSentence, w.attributes[:0], nil
	w.head, w.repeated = 0, ""
}

// Depend gives the token, or its latest part, a Head.
func (w *Writer) Depend(head int) {
	if w.head = head; len(w.parts) > 0 {
		w.parts[len(w.parts)-1].head = head
	}
}

// Lack says that the sentence lacks that many tokens after those that have ended, so the heads that count them are mended.
func (w *Writer) Lack(count int) {
	for i, distance := len(w.tokens)-1, 1; i >= 0 && (distance == 1 || !w.tokens[i].EndsSentence) && distance <= farthestHead; i, distance = i-1, distance+1 {
		if head := &w.tokens[i].Head; *head-distance >= count {
			*head -= count
		} else if *head >= distance {
			*head = 0
		}
	}
}

// StartPart starts the next syntactic word of a contraction, which takes the values that
// follow. Without a word of its own, it has that of the whole.
func (w *Writer) StartPart(word string) {
	if len(w.parts) < maxParts {
		w.parts = append(w.parts, part{strings.Join(strings.Fields(word), " "), len(w.attributes), 0})
	}
}

// ResumeToken makes the next text more of the last token, if it is not too late for that.
func (w *Writer) ResumeToken() bool {
	if w.state != ended || len(w.lastParts) > 0 {
		return false
	}
	w.state, w.attributes, w.repeated, w.parts = open, append(w.attributes[:0], w.last.Attributes...), "", nil
	w.Join()
	return true
}

// EndToken ends a token, whose word is its text unless one is given.
func (w *Writer) EndToken(word string) {
	if w.asked = false; w.state == open {
		t := &w.last
		if word == "" {
			word = w.keep(w.buffer[int64(t.Start)-w.flushed:])
		}
		t.End, t.Word, t.Attributes, w.state = int(w.length()), word, w.repeated, ended
		if w.repeated == "" {
			t.Attributes = w.keep(w.attributes)
		}
		w.lastParts, t.Head = w.parts, w.head
	}
}

// keep makes a string of some text, in a block that it shares with those before.
func (w *Writer) keep(text []byte) string {
	const largestBlock = 32 << 10
	if size := w.texts.Cap(); len(text) > size-w.texts.Len() {
		w.texts.Reset()
		w.texts.Grow(max(len(text), min(4*size, largestBlock)))
	}
	w.texts.Write(text)
	return w.texts.String()[w.texts.Len()-len(text):]
}

// EndSentence makes the last token the end of its sentence.
func (w *Writer) EndSentence() {
	w.EndToken("")
	w.settle(true)
}

func (w *Writer) settle(endsSentence bool) {
	if w.state == ended && w.KeepTokens {
		if w.tokens == nil {
			w.tokens = *spareTokens.Get().(*[]Token)
		}
		if len(w.lastParts) > 1 {
			w.keepParts()
		} else {
			w.tokens = append(w.tokens, w.last)
		}
		w.tokens[len(w.tokens)-1].EndsSentence = endsSentence && w.last.InSentence
	}
	w.state = settled
}

// keepParts makes a token of each part of the last. The first also has the values of the whole.
func (w *Writer) keepParts() {
	whole, t, from := w.last, w.last, 0
	written := "contraction=" + strings.ReplaceAll(whole.Word, "\n", "") + "\n"
	for i, p := range w.lastParts {
		to := len(whole.Attributes)
		if i+1 < len(w.lastParts) {
			to = w.lastParts[i+1].from
		}
		t.Word, t.Attributes, t.Head = cmp.Or(p.word, whole.Word), whole.Attributes[from:to]+written, p.head
		w.tokens = append(w.tokens, t)
		t.Start, from = t.End, to
	}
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
		joined = w.printer.joins(previous, text)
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

// spareTokens saves growing a list for each document, which took longer than filling it.
var spareTokens = sync.Pool{New: func() any { return new([]Token) }}

// LendTokens shows those since the last call, which include all in the text written out.
// The list is valid during the call.
func (w *Writer) LendTokens(use func([]Token)) {
	if use(w.tokens); w.tokens != nil {
		clear(w.tokens)
		spareTokens.Put(new(w.tokens[:0]))
		w.tokens = nil
	}
}

// insertTokens is Lines for what another Writer has output from an offset on, with the
// tokens that start there.
func (w *Writer) insertTokens(from *Writer, offset int, text []byte) {
	for len(from.tokens) > 0 && from.tokens[0].Start < offset+len(text) {
		t := from.tokens[0]
		start, end := max(t.Start-offset, 0), min(t.End-offset, len(text))
		w.insertHeld(from, offset, text[:start])
		w.StartToken(AsWritten, t.InSentence)
		w.attributes = append(w.attributes, t.Attributes...)
		w.insertHeld(from, offset+start, text[start:end])
		w.EndToken(t.Word)
		for from.tokens = from.tokens[1:]; len(from.tokens) > 0 && from.tokens[0].End == t.End; from.tokens = from.tokens[1:] {
			w.settle(false) // the rest of a contraction
			t = from.tokens[0]
			w.last, w.state = t, ended
			w.last.Start, w.last.End = int(w.length()), int(w.length())
		}
		if t.EndsSentence {
			w.EndSentence()
		}
		text, offset = text[end:], offset+end
	}
	w.insertHeld(from, offset, text)
}
