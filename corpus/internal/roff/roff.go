// Package roff extracts the text of manual pages, written with the man or the
// mdoc macros. It follows enough of the language to give what a terminal would
// show, and never opens a file or runs a command that a page names.
//
// No Go library that reads roff is known to us. groff and mandoc are programs that
// users may lack, and would be started once for each page.
package roff

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

const (
	sniffSize = 32 << 10
	maxLine   = 1 << 20
	maxDepth  = 16 // of macros, strings, conditions and escapes within others
	// maxDefined bounds the memory of definitions, and maxExpanded all the text
	// that comes from using them.
	maxDefined  = 4 << 20
	maxExpanded = 16 << 20
)

var (
	errLongLine  = errors.New("a line of roff is longer than 1 MiB")
	errExpansion = errors.New("its roff macros expand too far")
)

// Sniff reports whether head is the start of a manual page.
func Sniff(head []byte) bool {
	head = bytes.TrimPrefix(head[:min(len(head), sniffSize)], []byte("\ufeff"))
	head = bytes.TrimLeft(head, " \t\r\n")
	if len(head) == 0 || head[0] != '.' && head[0] != '\'' && !bytes.HasPrefix(head, []byte(`\"`)) {
		return false
	}
	for line := range bytes.Lines(head) {
		for _, start := range []string{".TH ", ".TH\t", ".SH ", ".Dt ", ".so man"} {
			if bytes.HasPrefix(line, []byte(start)) {
				return true
			}
		}
	}
	return false
}

// Charset returns the encoding named by a "coding:" tag in the first two lines,
// or "".
func Charset(head []byte) string {
	lines := bytes.SplitN(head[:min(len(head), 512)], []byte("\n"), 3)
	for _, line := range lines[:min(len(lines), 2)] {
		_, tag, _ := bytes.Cut(line, []byte("coding:"))
		if fields := bytes.Fields(tag); len(fields) > 0 {
			return strings.TrimSuffix(string(fields[0]), ";")
		}
	}
	return ""
}

// A page is one run of Extract.
type page struct {
	out *flow.Writer
	err error

	definitions       map[string]string // strings and macros, which share their names
	registers         map[string]int
	defined, expanded int
	depth             int

	// While a definition or an ignored block is open, lines go to body until a
	// request called until.
	until, defining string
	body            strings.Builder

	skipping  int    // braces open in a false condition
	otherwise []bool // for each .ie, whether its .el is taken

	unfilled bool   // input lines are output lines
	tagged   bool   // the next text is a heading or a tag, with a line of its own
	link     string // the address that follows a link's text
	mdoc     bool
	name     string // of the page, in mdoc
	table    table
}

// Extract writes the text of the UTF-8 manual page in r to out.
func Extract(out *flow.Writer, r io.Reader) error {
	p := &page{out: out, definitions: map[string]string{}, registers: map[string]int{".g": 1, ".H": 24, ".V": 40}}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	var joined []byte
	for p.err == nil && out.Err() == nil && lines.Scan() {
		line, continued := trimLine(lines.Bytes())
		if joined = append(joined, line...); len(joined) > maxLine {
			return errLongLine
		}
		if !continued {
			p.line(string(joined))
			joined = joined[:0]
		}
	}
	if len(joined) > 0 {
		p.line(string(joined))
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return errLongLine
	}
	return cmp.Or(lines.Err(), p.err, out.Err())
}

// trimLine removes a comment, or the backslash that continues a line.
func trimLine(line []byte) (_ []byte, continued bool) {
	for i := 0; i < len(line); i++ {
		if line[i] != '\\' {
			continue
		}
		if i++; i == len(line) || line[i] == '#' {
			return line[:i-1], true
		}
		if line[i] == '"' {
			return line[:i-1], false
		}
	}
	return line, false
}

// enter counts a level of nesting, and the text that a definition gives it. If
// it returns true, leave must follow.
func (p *page) enter(expansion string) bool {
	if p.expanded += len(expansion); p.expanded > maxExpanded {
		p.err = errExpansion
	}
	if p.err != nil || p.depth == maxDepth {
		return false
	}
	p.depth++
	return true
}

func (p *page) leave() { p.depth-- }

func (p *page) line(line string) {
	isRequest := strings.HasPrefix(line, ".") || strings.HasPrefix(line, "'")
	var name, rest string
	if isRequest {
		name, rest = cutName(line[1:])
	}
	switch {
	case p.until != "":
		p.record(line, name)
	case p.skipping > 0:
		p.skip(line)
	case isRequest && p.table.state != inLayout:
		p.request(name, rest)
	case p.table.state != outside:
		p.tableLine(line)
	case line == "" || line[0] == ' ':
		p.out.Gap(flow.Line)
		fallthrough
	default:
		p.text(line)
	}
}

// cutName splits the name of a request from what follows it.
func cutName(line string) (name, rest string) {
	line = strings.TrimLeft(line, " \t")
	end := strings.IndexAny(line, " \t\\")
	if end < 0 {
		return line, ""
	}
	return line[:end], strings.TrimLeft(line[end:], " \t")
}

// text writes one input line's worth of text.
func (p *page) text(line string) {
	line, continued := strings.CutSuffix(line, `\c`)
	p.out.Text(p.render(nil, line))
	switch {
	case continued:
	case p.unfilled || p.tagged:
		p.out.Gap(flow.Line)
		p.tagged = false
	default:
		p.out.Gap(flow.Space)
	}
}

// arguments splits at spaces, except escaped ones and those between quotes.
func arguments(line string) (list []string) {
	for {
		if line = strings.TrimLeft(line, " \t"); line == "" {
			return list
		}
		var argument []byte
		var quoted bool
		line, quoted = strings.CutPrefix(line, `"`)
		for line != "" {
			n := 1
			if quoted && strings.HasPrefix(line, `""`) {
				line = line[1:]
			} else if quoted && line[0] == '"' || !quoted && line[0] == ' ' {
				line = line[1:]
				break
			} else if line[0] == '\\' {
				n = min(2, len(line))
			}
			argument, line = append(argument, line[:n]...), line[n:]
		}
		list = append(list, string(argument))
	}
}
