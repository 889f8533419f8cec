package cli

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

// grepLayout is what stands before the text of a line.
type grepLayout struct {
	noID, noNumber, column bool
	null                   bool // NUL follows an id
}

// appendID appends an id as grep prints it. Before NUL, a pipe gets its very bytes.
func (l grepLayout) appendID(dst []byte, c *console, id string) []byte {
	if !l.null || c.terminal || strings.Contains(id, "\x00") {
		id = c.name(id)
	}
	return c.appendStyled(dst, styleID, id)
}

// afterID returns the byte that follows an id, where the usual one is given.
func (l grepLayout) afterID(usual byte) byte {
	if l.null {
		return 0
	}
	return usual
}

// textPrinter prints id:line:text, and id-line-text for context. It never copies a
// whole line, which may be as long as its document. The output keeps its first
// error, so only the last write of a line is checked.
type textPrinter struct {
	*console
	grepLayout
	onlyMatching bool
	eachMatch    bool // gets a line of its own
	separates    bool // groups of lines with "--"

	id     string
	prefix []byte // the id as printed
	number int
	buffer []byte
}

func (p *textPrinter) print(line *index.Line) (err error) {
	if p.separates && p.id != "" && (line.ID != p.id || line.Number != p.number+1) {
		_, _ = p.out.WriteString("--\n")
	}
	if p.number = line.Number; line.ID != p.id {
		p.id, p.prefix = line.ID, p.appendID(p.prefix[:0], p.console, line.ID)
	}
	if !p.eachMatch || line.Context {
		return p.printPart(line, 0, len(line.Text), line.Marks)
	}
	for i := 0; i < len(line.Marks) && err == nil; i++ {
		from, to := 0, len(line.Text)
		if p.onlyMatching {
			from, to = line.Marks[i][0], line.Marks[i][1]
		}
		err = p.printPart(line, from, to, line.Marks[i:i+1])
	}
	return err
}

// printPart prints the place of the first mark, and a range of the line's text.
func (p *textPrinter) printPart(line *index.Line, from, to int, marks [][2]int) error {
	p.buffer = p.appendPlace(p.buffer[:0], line, marks)
	_, _ = p.out.Write(p.buffer)
	for i := 0; p.colour && i < len(marks); i++ {
		if start, end := max(marks[i][0], from), marks[i][1]; start < end {
			p.writeText(line.Text[from:start])
			_, _ = p.out.WriteString(styleMatch)
			p.writeText(line.Text[start:end])
			_, _ = p.out.WriteString(styleEnd)
			from = end
		}
	}
	p.writeText(line.Text[from:to])
	return p.out.WriteByte('\n')
}

func (p *textPrinter) appendPlace(dst []byte, line *index.Line, marks [][2]int) []byte {
	separator := byte(':')
	if line.Context {
		separator = '-'
	}
	if !p.noID {
		dst = append(append(dst, p.prefix...), p.afterID(separator))
	}
	switch {
	case p.noNumber:
	case p.colour:
		dst = strconv.AppendInt(append(dst, styleLine...), int64(line.Number), 10)
		dst = append(append(dst, styleEnd...), separator)
	default:
		dst = append(strconv.AppendInt(dst, int64(line.Number), 10), separator)
	}
	if p.column && len(marks) > 0 {
		dst = append(strconv.AppendInt(dst, int64(marks[0][0]+1), 10), separator)
	}
	return dst
}

// writeText writes text, which only a terminal gets escaped.
func (p *textPrinter) writeText(text []byte) {
	if !p.terminal {
		_, _ = p.out.Write(text)
		return
	}
	for len(text) > 0 {
		size := pieceLength(text)
		p.buffer, text = display.AppendLine(p.buffer[:0], text[:size]), text[size:]
		_, _ = p.out.Write(p.buffer)
	}
}

// pieceSize is how much of a long line is escaped at a time. It is a multiple of
// 3, so that pieces in base64 join.
const pieceSize = 24 << 10

// pieceLength measures the first piece of text, which ends between two characters.
func pieceLength(text []byte) int {
	if len(text) <= pieceSize {
		return len(text)
	}
	for size := pieceSize; size > pieceSize-utf8.UTFMax; size-- {
		if utf8.RuneStart(text[size]) {
			return size
		}
	}
	return pieceSize
}

func (p *textPrinter) finish() error { return nil }

// countPrinter prints id:count, or the id alone, for each document with a match.
type countPrinter struct {
	*console
	grepLayout
	idsOnly bool
	id      string
	count   int
}

func (p *countPrinter) print(line *index.Line) (err error) {
	if line.ID != p.id {
		err = p.finish()
		p.id, p.count = line.ID, 0
	}
	p.count += max(len(line.Marks), 1) // with -o it counts matches, as ripgrep does
	return err
}

func (p *countPrinter) finish() error {
	if p.count == 0 {
		return nil
	}
	line := p.out.AvailableBuffer()
	if p.idsOnly {
		_, err := p.out.Write(append(p.appendID(line, p.console, p.id), p.afterID('\n')))
		return err
	}
	if !p.noID {
		line = append(p.appendID(line, p.console, p.id), p.afterID(':'))
	}
	return p.writeLine(strconv.AppendInt(line, int64(p.count), 10))
}
