package archive

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

// The text of an annotated document comes in blocks, each after its size and its tokens
// in the table. Most tokens take one byte there: they are the next word or sign of the
// text, with a note that the same word has had before.
const (
	maxBlock = 1 << 20

	// A token's first byte has the place of its note among those of its word, or newNote.
	newNote      = 0x3f
	explicitSpan = 0x40 // the bytes before it and its size follow
	explicitWord = 0x80

	// maxKnown is the number of words at which the notes so far are forgotten.
	maxKnown = 1 << 19
)

// note is a token without its place and its word.
type note struct {
	attributes               string
	inSentence, endsSentence bool
}

// knownNotes has each word's notes since the last restart, roughly the commonest first.
type knownNotes map[string][]note

// use returns the note at a place, where newNote stands for fresh, and moves it up.
func (k knownNotes) use(word string, place int, fresh note) note {
	list := k[word]
	if place == newNote {
		if len(k) >= maxKnown {
			clear(k)
		}
		k[strings.Clone(word)] = append(list[:min(len(list), newNote-1)], fresh)
		return fresh
	}
	used, above := list[place], max(place-1, 0)
	list[place], list[above] = list[above], used
	return used
}

// guessSpan returns the first word or sign at or after an offset of a block. It depends on
// no version of Unicode: letters are the Latin, Greek and Cyrillic ones, and little else.
func guessSpan(text string, at int) (start, end int) {
	isLetter := func(r rune) bool { return uint32(r|0x20-'a') < 26 || uint32(r-'0') < 10 || r >= 0xc0 && r < 0x2000 }
	start = len(text) - len(strings.TrimLeft(text[min(at, len(text)):], " \t\n"))
	size := strings.IndexFunc(text[start:], func(r rune) bool { return !isLetter(r) })
	if size < 0 {
		return start, len(text)
	} else if size == 0 {
		_, size = utf8.DecodeRuneInString(text[start:])
	}
	return start, start + size
}

// tokenCoder is what a writer and a reader both know of the tokens so far.
type tokenCoder struct {
	known  knownNotes
	offset int // of the block in its document
	end    int // of the last token, likewise
}

// appendBlock encodes the tokens that start in a block.
func (c *tokenCoder) appendBlock(dst []byte, text string, tokens []notes.Token) []byte {
	var rest []byte // kept apart, since the first bytes are so alike
	dst = packed.AppendInts(dst, len(text), len(tokens))
	for _, t := range tokens {
		from := max(c.end-c.offset, 0)
		start, end := trimSpan(text, t.Start-c.offset, t.End-c.offset)
		own, head := note{t.Attributes, t.InSentence, t.EndsSentence}, 0
		if guessedStart, guessedEnd := guessSpan(text, from); start != guessedStart || end != guessedEnd {
			head, rest = explicitSpan, packed.AppendInts(rest, start-from, end-start)
		}
		if t.Word != within(text, start, end) {
			head, rest = head|explicitWord, packed.AppendString(rest, t.Word)
		}
		place := slices.Index(c.known[t.Word], own)
		if place < 0 {
			place, rest = newNote, appendNote(rest, own, t.Word)
		}
		c.known.use(t.Word, place, own)
		dst, c.end = append(dst, byte(head|place)), c.offset+end
	}
	c.offset += len(text)
	return appendHeads(append(dst, rest...), tokens)
}

// appendHeads encodes those up to the last token that has one. Format 2 has nothing here.
func appendHeads(dst []byte, tokens []notes.Token) []byte {
	for len(tokens) > 0 && tokens[len(tokens)-1].Head == 0 {
		tokens = tokens[:len(tokens)-1]
	}
	dst = packed.AppendInts(dst, len(tokens))
	for _, t := range tokens {
		dst = binary.AppendVarint(dst, int64(t.Head))
	}
	return dst
}

// trimSpan drops the white space around a token, which a builder gives it again.
func trimSpan(text string, start, end int) (int, int) {
	own := within(text, start, end)
	if trimmed := strings.Trim(own, " \t\n"); trimmed != "" && end <= len(text) {
		start += strings.Index(own, trimmed)
		return start, start + len(trimmed)
	}
	return start, end
}

func within(text string, start, end int) string {
	return text[min(start, len(text)):min(end, len(text))]
}

// cutLemma cuts some attributes where their first lemma starts.
func cutLemma(attributes string) (before, rest string) {
	const name = notes.Lemma + "="
	at := strings.Index(attributes, name)
	if at < 0 {
		return attributes, ""
	}
	return attributes[:at+len(name)], attributes[at+len(name):]
}

// appendNote leaves out what the lemma shares with the word.
func appendNote(dst []byte, n note, word string) []byte {
	before, rest := cutLemma(n.attributes)
	shared := packed.SharedPrefix(rest, word)
	dst = packed.AppendInts(dst, (len(word)-shared)<<2|flag(1, n.inSentence)|flag(2, n.endsSentence))
	return packed.AppendString(dst, before+rest[shared:])
}

// writtenToken is a token as the table has it.
type writtenToken struct {
	head, skip, size, unshared int
	governor                   int // its Head
	word                       string
	note
}

func (t *tableReader) tokens(count int, version uint32) (tokens []writtenToken) {
	for ; count > 0 && t.sound; count-- {
		head, err := t.ReadByte()
		tokens, t.sound = append(tokens, writtenToken{head: int(head)}), err == nil
	}
	for i := range tokens {
		w := &tokens[i]
		if w.head&explicitSpan != 0 {
			w.skip, w.size = int(t.number(maxBlock)), int(t.number(math.MaxInt32))
		}
		if w.head&explicitWord != 0 {
			w.word = t.text()
		}
		if w.head&newNote == newNote {
			flags := int(t.number(math.MaxInt32))
			w.unshared, w.note = flags>>2, note{t.text(), flags&1 != 0, flags&2 != 0}
		}
	}
	if version > 2 {
		for i := range t.number(uint64(len(tokens))) {
			code := int(t.number(2 * notes.MaxHead))
			tokens[i].governor = code>>1 ^ -(code & 1)
		}
	}
	return tokens
}

// decodeBlock appends the tokens of a block, and reports whether they make sense.
func (c *tokenCoder) decodeBlock(tokens []notes.Token, text string, written []writtenToken) (_ []notes.Token, sound bool) {
	for _, w := range written {
		from, place := max(c.end-c.offset, 0), w.head&newNote
		start, end := from+w.skip, from+w.skip+w.size
		if w.head&explicitSpan == 0 {
			start, end = guessSpan(text, from)
		}
		if w.head&explicitWord == 0 {
			w.word = within(text, start, end)
		}
		if c.offset+start < c.end || start > len(text) || w.unshared > len(w.word) || place != newNote && place >= len(c.known[w.word]) {
			return tokens, false
		}
		if place == newNote {
			before, rest := cutLemma(w.attributes)
			w.attributes = before + w.word[:len(w.word)-w.unshared] + rest
		}
		own := c.known.use(w.word, place, w.note)
		c.end = c.offset + end
		tokens = append(tokens, notes.Token{
			Start: c.offset + start, End: c.end, Word: w.word, Head: w.governor,
			Attributes: own.attributes, InSentence: own.inSentence, EndsSentence: own.endsSentence,
		})
	}
	c.offset += len(text)
	return tokens, true
}

// annotatedText reads the blocks of one document.
type annotatedText struct {
	reader *Reader
	coder  tokenCoder
	left   int64
	unread string
	tokens []notes.Token
}

func (a *annotatedText) Read(buffer []byte) (int, error) {
	if a.unread == "" && a.left > 0 && a.reader.err == nil {
		a.readBlock()
	}
	if a.reader.err != nil {
		return 0, a.reader.err
	} else if a.unread == "" {
		return 0, io.EOF
	}
	read := copy(buffer, a.unread)
	a.unread = a.unread[read:]
	return read, nil
}

func (a *annotatedText) readBlock() {
	r := a.reader
	text := make([]byte, r.table.number(uint64(min(a.left, maxBlock))))
	written := r.table.tokens(int(r.table.number(4*maxBlock)), r.version)
	if r.expect(r.table.sound && len(text) > 0, "its table is invalid"); r.err != nil {
		return
	}
	if _, err := io.ReadFull(stream{r, textStream}, text); err != nil {
		return // it is in r.err
	}
	var sound bool
	a.unread, a.left = string(text), a.left-int64(len(text))
	a.tokens, sound = a.coder.decodeBlock(a.tokens, a.unread, written)
	r.expect(sound, "its annotation is invalid")
}

// takeTokens is the document's notes.Source.
func (a *annotatedText) takeTokens(int) (tokens []notes.Token) {
	tokens, a.tokens = a.tokens, nil
	return tokens
}

// skip reads on to the end, and keeps no tokens.
func (a *annotatedText) skip() {
	for a.left > 0 && a.reader.err == nil {
		a.tokens = a.tokens[:0]
		a.readBlock()
	}
	a.unread = ""
}
