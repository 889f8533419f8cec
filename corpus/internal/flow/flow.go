// Package flow lays out the text extracted from a document: single spaces
// between words, one line for each block, and no blank lines.
package flow

import (
	"bufio"
	"bytes"
	"io"
	"unicode"
	"unicode/utf8"
)

// A Gap is what comes between two pieces of text. Where several meet, the
// greatest wins.
type Gap uint8

// The gaps, from least to greatest.
const (
	None  Gap = iota
	Part      // a space, but only if two words would otherwise run together
	Space     // a space
	Cell      // a tab
	Wrap      // the end of a printed line, which a word may go on past
	Line      // a line end
)

const (
	flushSize = 16 << 10
	// heldBack is what a flush keeps, so that a Mark can see its surroundings even
	// after some text has been taken back.
	heldBack = 4 * reach
)

// A Writer collects text and gaps. A gap is written only once text follows it.
type Writer struct {
	out     io.Writer
	buffer  []byte
	flushed int64
	pending
	paging
	tokenizing
	holding
	placing
	title []byte // held until the first flush
	err   error
}

// pending is what lasts until the next text.
type pending struct {
	gap     Gap
	joining bool // spaces and printed line ends are ignored
	staying bool // all line ends are ignored
}

// NewWriter returns a Writer that writes to out.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Title sets a line to go before all the text, unless the start of that text
// has it already.
func (w *Writer) Title(title []byte) {
	var line Writer
	line.Text(title[:min(len(title), flushSize/2)]) // short enough not to be flushed
	w.title = Whole(line.buffer)
}

// Gap asks for at least g before the next text.
func (w *Writer) Gap(g Gap) {
	if w.staying && g >= Wrap || w.joining && (g <= Space || g == Wrap) {
		return
	}
	w.gap = max(w.gap, g)
}

// Stay says whether line ends are ignored until the next text.
func (w *Writer) Stay(staying bool) { w.staying = staying }

// NextCell puts a tab before the next text, whatever lines end or start meanwhile.
func (w *Writer) NextCell() { w.pending = pending{gap: Cell, staying: true} }

// EndLine puts a line end before the next text, whatever was asked for so far.
func (w *Writer) EndLine() { w.pending = pending{gap: Line} }

// Join continues the last word with the next text, unless a block ends first. A
// hyphen keeps its line end, and the index decides whether it is the word's own.
func (w *Writer) Join() { w.gap, w.joining = None, true }

// Hyphen ends the last word with a hyphen, unless it has one.
func (w *Writer) Hyphen(sign rune) {
	if len(w.buffer) > 0 && w.hyphenSize() == 0 {
		w.buffer = utf8.AppendRune(w.buffer, sign)
	}
}

// Broken reports whether the text so far ends in the first part of a word.
func (w *Writer) Broken() bool {
	size := w.hyphenSize()
	before, _ := utf8.DecodeLastRune(w.buffer[:len(w.buffer)-size])
	return w.joining || size > 0 && InWord(before)
}

// hyphenSize returns the length of the hyphen that ends the text, or 0.
func (w *Writer) hyphenSize() int {
	if last, size := utf8.DecodeLastRune(w.buffer); IsHyphen(last) {
		return size
	}
	return 0
}

// IsHyphen reports whether r may mark a word that is cut at a line end.
func IsHyphen(r rune) bool { return r == '-' || r == '\u00ad' || r == '‐' || r == '¬' || r == '⸗' }

// Text adds text in which any white space is a space. It must not be cut
// inside a character.
func (w *Writer) Text(text []byte) { w.add(text, Space) }

// Lines is like Text, but keeps the line ends.
func (w *Writer) Lines(text []byte) { w.add(text, Line) }

// Copy adds all the text in r, and keeps its line ends and its tabs.
func (w *Writer) Copy(r io.Reader) error {
	in := bufio.NewReader(r)
	for w.err == nil {
		text, err := in.Peek(in.Size())
		if err == nil {
			text = Whole(text)
		}
		for cell := range bytes.SplitAfterSeq(text, []byte("\t")) {
			if w.Lines(cell); bytes.HasSuffix(cell, []byte("\t")) {
				w.Gap(Cell)
			}
		}
		if err == io.EOF {
			break
		} else if err != nil {
			return err
		}
		_, _ = in.Discard(len(text)) // it is buffered
	}
	return w.err
}

func (w *Writer) add(text []byte, lineEnd Gap) {
	start := 0
	for i := 0; i < len(text); {
		r, size := rune(text[i]), 1
		if r > ' ' && r < 0x7F {
			i++
			continue
		}
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text[i:])
		}
		if invisible := r == '\ufeff' || r == 0; invisible || r <= '\u00a0' || r >= '\u1680' && unicode.IsSpace(r) {
			w.word(text[start:i])
			start = i + size
			if r == '\n' || r == '\r' || r == '\f' {
				w.Gap(max(lineEnd, w.gapAfterCut()))
			} else if !invisible {
				w.Gap(Space)
			}
		}
		i += size
	}
	w.word(text[start:])
	if len(w.buffer) >= flushSize {
		w.flush(w.settledPart(len(w.buffer) - heldBack))
	}
}

// gapAfterCut keeps a line end of the source after a sign that only ever cuts a word.
func (w *Writer) gapAfterCut() Gap {
	if size := w.hyphenSize(); size > 1 && !bytes.HasSuffix(w.buffer, []byte("‐")) && w.Broken() {
		return Wrap
	}
	return None
}

func (w *Writer) word(word []byte) {
	if len(word) == 0 {
		return
	}
	if w.asked {
		w.spaceToken(word)
	}
	end := int(w.length())
	if len(w.buffer) > 0 {
		switch w.gap {
		case None:
			if w.joining && w.hyphenSize() > 0 {
				w.buffer = append(w.buffer, '\n')
			}
		case Part:
			before, _ := utf8.DecodeLastRune(w.buffer)
			if after, _ := utf8.DecodeRune(word); InWord(before) && InWord(after) {
				w.buffer = append(w.buffer, ' ')
			}
		case Space:
			w.buffer = append(w.buffer, ' ')
		case Cell:
			w.buffer = append(w.buffer, '\t')
		case Wrap, Line:
			w.buffer = append(w.buffer, '\n')
		}
	}
	if w.turned {
		w.startPage()
	}
	if w.changed {
		w.changeRegions(end)
	}
	if w.spot != nil {
		w.place(word)
	}
	if w.asked {
		w.openToken()
	}
	w.buffer, w.pending = append(w.buffer, word...), pending{}
}

// InWord reports whether r may be part of a word.
func InWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func (w *Writer) flush(n int) {
	if !bytes.Contains(w.buffer, w.title) {
		_, w.err = w.out.Write(append(w.title, '\n'))
		w.prefixed(len(w.title) + 1)
	}
	w.title = nil
	if w.err == nil && n > 0 {
		_, w.err = w.out.Write(w.buffer[:n])
	}
	w.flushed += int64(n)
	w.buffer = w.buffer[:copy(w.buffer, w.buffer[n:])]
}

// Err returns the first error from the output, after which nothing is written.
func (w *Writer) Err() error { return w.err }

// Close ends the last line and flushes. Further text starts afresh.
func (w *Writer) Close() error {
	if w.EndSentence(); len(w.buffer) > 0 {
		w.buffer = append(w.buffer, '\n')
	}
	w.flush(len(w.buffer))
	return w.err
}

// Whole returns text without the incomplete character at its end, if any.
func Whole(text []byte) []byte {
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRune(text[i:]) {
				return text[:i]
			}
			break
		}
	}
	return text
}

// IsBlank reports whether text has nothing but white space.
func IsBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
