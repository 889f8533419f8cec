// Package rtf extracts the text of Rich Text Format, as a stream.
//
// It is our own because we know of no Go library that does what it must: stream,
// follow each font's code page, and put notes where they cut no phrase.
package rtf

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

const (
	maxDepth = 10000
	maxFonts = 1 << 16
	// maxHeld bounds the bytes that wait to be decoded, and the notes that wait
	// for the end of their paragraph.
	maxHeld = 1 << 20
)

var (
	errTooDeep  = errors.New("damaged RTF: groups are nested more than 10,000 deep")
	errUnclosed = errors.New("the RTF ends inside a group, so it may be truncated")
)

// Sniff reports whether head is the start of RTF.
func Sniff(head []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(head, "\ufeff \t\r\n"), []byte(`{\rtf`))
}

// A destination is where the text of a group goes.
type destination uint8

const (
	shown destination = iota
	nowhere
	fontTable
	information
	fallback // a copy for old readers, before the Unicode one
)

// A group is the state that a closing brace restores.
type group struct {
	destination     destination
	fact            fact
	inNote          bool
	raised, shifted bool // as a superscript, and by a distance
	hidden, deleted bool
	font            int // or defaultFont
	substitutes     int // how many characters stand in for each \u
}

const defaultFont = -1

type parser struct {
	in  *bufio.Reader
	out *flow.Writer
	group
	outer []group

	page      int         // the document's code page
	firstFont int         // what defaultFont stands for
	fontPages map[int]int // of the fonts that have their own
	encodings map[int]charset.Encoding

	optional   bool   // \* came last
	toSkip     int    // substitutes still to come
	surrogate  rune   // the first half of a pair
	raw        []byte // text still in its code page
	unescaped  bool   // raw has bytes over 7F that were not escaped
	text       []byte
	name       []byte
	noteText   bytes.Buffer
	notes      *flow.Writer
	calls      flow.Calls
	raisedFrom *flow.Mark // the start of the raised text that came last, until it is judged

	facts      *about.Facts
	doubt, err error
}

// Extract writes the text of the RTF in r to out, and fills in the facts that come
// before it. A doubt is a reason to think that the text, though usable, is not all
// or not right.
func Extract(out *flow.Writer, r io.Reader, facts *about.Facts) (doubt, err error) {
	p := &parser{
		in: bufio.NewReader(r), out: out, facts: facts, group: group{font: defaultFont, substitutes: 1},
		page: 1252, fontPages: map[int]int{}, encodings: map[int]charset.Encoding{},
	}
	p.notes = flow.NewWriter(&p.noteText)
	p.calls = flow.Calls{Body: out, Notes: p.notes}
	for c := p.next(); c != '{' && p.err == nil; c = p.next() { // a mark or blanks
	}
	for p.open(); p.err == nil && out.Err() == nil; {
		switch c := p.next(); c {
		case '{':
			p.open()
		case '}':
			p.close()
		case '\\':
			p.control()
		case '\r', '\n', 0:
		default:
			p.unescaped = p.unescaped || c >= utf8.RuneSelf
			p.addByte(c)
		}
	}
	p.decode()
	p.writeNotes()
	if !errors.Is(p.err, io.EOF) {
		return nil, errors.Join(p.err, out.Err())
	}
	if len(p.outer) > 0 {
		p.doubt = errUnclosed
	}
	return p.doubt, out.Err()
}

// next returns a byte, or 0 once there is an error.
func (p *parser) next() (c byte) {
	if p.err == nil {
		c, p.err = p.in.ReadByte()
	}
	return c
}

func (p *parser) back() {
	if p.err == nil {
		_ = p.in.UnreadByte() // cannot fail after ReadByte
	}
}

func (p *parser) open() {
	p.decode()
	if len(p.outer) == maxDepth {
		p.err = errTooDeep
	}
	p.outer, p.toSkip, p.optional = append(p.outer, p.group), 0, false
}

func (p *parser) close() {
	p.decode()
	if last := len(p.outer) - 1; last >= 0 {
		p.group, p.outer = p.outer[last], p.outer[:last]
	}
	p.toSkip, p.optional = 0, false
}

// control reads what follows a backslash.
func (p *parser) control() {
	c := p.next()
	if !isLetter(c) {
		p.symbol(c)
		return
	}
	const longestName, largest = 32, 1 << 40
	for p.name = p.name[:0]; isLetter(c); c = p.next() {
		if len(p.name) < longestName {
			p.name = append(p.name, c)
		}
	}
	sign, number, given := int64(1), int64(0), false
	if c == '-' {
		p.back()
		if ahead, _ := p.in.Peek(2); len(ahead) == 2 && ahead[1]-'0' <= 9 {
			p.next()
			sign = -1
		}
		c = p.next()
	}
	for ; c-'0' <= 9; c = p.next() {
		number, given = min(10*number+int64(c-'0'), largest), true
	}
	if c != ' ' {
		p.back()
	}
	switch {
	case string(p.name) == "bin":
		if _, err := io.CopyN(io.Discard, p.in, sign*number); p.err == nil {
			p.err = err
		}
		p.skipped()
	case !p.skipped():
		if !given {
			number = 1
		}
		p.word(p.name, int(sign*min(number, 1<<30)))
	}
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

func (p *parser) symbol(c byte) {
	switch c {
	case '\'':
		digits, _ := p.in.Peek(2)
		if b, err := strconv.ParseUint(string(digits), 16, 8); err == nil {
			_, _ = p.in.Discard(len(digits)) // they are buffered
			p.addByte(byte(b))
		}
	case '\\', '{', '}':
		p.addByte(c)
	case '*':
		p.optional = true
	case '~':
		p.addByte(' ')
	case '_':
		p.addByte('-')
	case '\r', '\n':
		p.endParagraph()
	default: // such as \-, a place where a word may be cut
		p.skipped()
	}
}

// skipped reports whether the character just read only stands in for a \u.
func (p *parser) skipped() bool {
	if p.toSkip == 0 {
		return false
	}
	p.toSkip--
	return true
}

func (p *parser) visible() bool {
	return (p.destination == shown || p.fact == titleFact || p.fact == authorFact) && !p.hidden && !p.deleted
}

func (p *parser) addByte(c byte) {
	if p.skipped() || !p.visible() {
		return
	}
	// A space is never the second byte of a character.
	if p.raw = append(p.raw, c); c == ' ' && len(p.raw) > maxHeld/64 || len(p.raw) > maxHeld {
		p.decode()
	}
}

func (p *parser) addRune(r rune) {
	first := p.surrogate
	if p.surrogate = 0; utf16.IsSurrogate(r) {
		if r < 0xDC00 {
			p.surrogate = r
			return
		}
		r = utf16.DecodeRune(first, r)
	}
	if p.visible() && r != '\u00ad' {
		p.write(utf8.AppendRune(p.text[:0], r))
	}
}

// decode writes the bytes that wait, in the code page of the current font.
func (p *parser) decode() {
	font := p.font
	if font == defaultFont {
		font = p.firstFont
	}
	switch page, own := p.fontPages[font]; {
	case len(p.raw) == 0:
	case p.unescaped && utf8.Valid(p.raw): // against the standard, but scripts write it
		p.write(append(p.text[:0], p.raw...))
	case own:
		p.write(p.encoding(page).Append(p.text[:0], p.raw))
	default:
		p.write(p.encoding(p.page).Append(p.text[:0], p.raw))
	}
	p.raw, p.unescaped = p.raw[:0], false
}

func (p *parser) encoding(page int) charset.Encoding {
	if e, found := p.encodings[page]; found {
		return e
	}
	e, err := charset.Parse("cp" + strconv.Itoa(page))
	if err == nil {
		p.encodings[page] = e
		return e
	}
	if bytes.ContainsFunc(p.raw, func(r rune) bool { return r >= utf8.RuneSelf }) {
		p.doubt = fmt.Errorf("code page %d is not known, and was read as windows-1252", page)
	}
	return p.encoding(1252)
}

func (p *parser) writer() *flow.Writer {
	if p.inNote {
		return p.notes
	}
	return p.out
}

func (p *parser) write(text []byte) {
	if p.text = text; p.destination == information {
		p.writeFact(text)
		return
	}
	above := p.raised || p.shifted
	if !above {
		p.endRaised()
	}
	if p.calls.Before(text); above && p.raisedFrom == nil {
		p.raisedFrom = new(p.writer().Mark())
	}
	if p.writer().Text(text); p.noteText.Len() > maxHeld {
		p.writeNotes()
	}
}

// endRaised judges the raised text that has just ended, which may call a note.
func (p *parser) endRaised() {
	if p.raisedFrom != nil {
		p.calls.Judge(*p.raisedFrom, true)
		p.raisedFrom = nil
	}
}

func (p *parser) gap(g flow.Gap) {
	if p.decode(); p.visible() {
		p.endRaised()
		p.writer().Gap(g)
	}
}

func (p *parser) endParagraph() {
	if p.gap(flow.Line); p.visible() && !p.inNote {
		p.writeNotes()
	}
}

func (p *parser) writeNotes() {
	p.endRaised()
	if _ = p.notes.Close(); p.noteText.Len() > 0 { // a buffer never fails
		p.out.Gap(flow.Line)
		p.out.Lines(p.noteText.Bytes())
		p.noteText.Reset()
	}
}
