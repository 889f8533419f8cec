package main

import (
	"strconv"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

// textPrinter prints id:line:text, and id-line-text for context.
type textPrinter struct {
	*console
	onlyMatching bool
	separates    bool // groups of lines with "--"

	id     string
	prefix []byte // the id as printed
	number int
	buffer []byte
}

func (p *textPrinter) print(line *index.Line) error {
	out := p.buffer[:0]
	if p.separates && p.id != "" && (line.ID != p.id || line.Number != p.number+1) {
		out = append(out, "--\n"...)
	}
	if p.number = line.Number; line.ID != p.id {
		p.id, p.prefix = line.ID, p.appendStyled(p.prefix[:0], styleID, p.name(line.ID))
	}
	text := line.Text
	switch {
	case p.onlyMatching && !line.Context:
		for _, mark := range line.Marks {
			out = p.appendText(p.appendPlace(out, line), text[mark[0]:mark[1]], [][2]int{{0, mark[1] - mark[0]}})
		}
	case p.terminal:
		out = p.appendText(p.appendPlace(out, line), text, line.Marks)
	default:
		// The text goes straight to the output, without a copy in between. The
		// writer keeps its first error, and returns it again below.
		p.buffer = p.appendPlace(out, line)
		_, _ = p.out.Write(p.buffer)
		_, _ = p.out.Write(text)
		return p.out.WriteByte('\n')
	}
	p.buffer = out
	_, err := p.out.Write(out)
	return err
}

func (p *textPrinter) appendPlace(dst []byte, line *index.Line) []byte {
	separator := byte(':')
	if line.Context {
		separator = '-'
	}
	dst = append(append(dst, p.prefix...), separator)
	if p.colour {
		dst = strconv.AppendInt(append(dst, styleLine...), int64(line.Number), 10)
		return append(append(dst, styleEnd...), separator)
	}
	return append(strconv.AppendInt(dst, int64(line.Number), 10), separator)
}

// appendText ends a line with text, which only a terminal gets escaped.
func (p *textPrinter) appendText(dst, text []byte, marks [][2]int) []byte {
	if p.terminal {
		return append(p.appendMarked(dst, text, marks, display.AppendLine), '\n')
	}
	return append(append(dst, text...), '\n')
}

func (p *textPrinter) finish() error { return nil }

// countPrinter prints id:count, or the id alone, for each document with a match.
type countPrinter struct {
	*console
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
	line := p.appendStyled(p.out.AvailableBuffer(), styleID, p.name(p.id))
	if !p.idsOnly {
		line = strconv.AppendInt(append(line, ':'), int64(p.count), 10)
	}
	return p.writeLine(line)
}
