// Package sheet reads tables as spreadsheets save them: it finds the delimiter and the
// header, and understands the dates and numbers of a locale.
//
// It does not use encoding/csv, which must either refuse a cell such as "Sab" y otros, common
// in TSV, or let one stray quote swallow the rows after it.
package sheet

import (
	"bytes"
	"errors"
	"io"
	"strings"
)

// MaxRow bounds the memory that a row takes, and maxCells that of its list of cells.
const (
	MaxRow   = 256 << 20
	maxCells = 1 << 16
)

var (
	errOpenQuote = errors.New("a cell opens a quote and does not close it")
	errLongRow   = errors.New("a row is longer than 256 MiB")
	errWideRow   = errors.New("a row has more than 65,536 cells")
	errNeedMore  = errors.New("the row goes on")
)

// Reader cuts UTF-8 text into rows. Lines end in LF, CRLF or CR.
type Reader struct {
	// Line is where the last row started, counted from 1.
	Line int
	// Exact, unless nil, is beside the last row's cells. See [Cell].
	Exact []bool

	quotes    bool // a doubled quote has shown that the file's writer quotes its cells
	isGrid    bool
	rows      []Row // of a grid
	width     int   // of the header, once that is known
	delimiter byte
	unread    []byte
	rest      io.Reader // nil once it has ended
	lines     int       // before unread
	cells     []string
}

// Next returns the next row that is not blank, which is valid until the next call, or io.EOF.
func (r *Reader) Next() ([]string, error) {
	if cells := r.nextOfGrid(); cells != nil {
		return cells, nil
	}
	for len(r.unread) > 0 || r.rest != nil {
		r.Line = r.lines + 1
		size, err := r.parseRow()
		if errors.Is(err, errNeedMore) {
			err = r.refill()
		} else if err == nil {
			row := r.unread[:size]
			r.lines += bytes.Count(row, []byte("\n")) + bytes.Count(row, []byte("\r")) - bytes.Count(row, []byte("\r\n"))
			if r.unread = r.unread[size:]; filled(r.cells) > 0 {
				return r.cells, nil
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, io.EOF
}

func (r *Reader) refill() error {
	if len(r.unread) > MaxRow {
		return errLongRow
	}
	more := int64(max(len(r.unread), 256<<10))
	buffer := bytes.NewBuffer(append(make([]byte, 0, len(r.unread)+int(more)+bytes.MinRead), r.unread...))
	_, err := io.CopyN(buffer, r.rest, more)
	if r.unread = buffer.Bytes(); errors.Is(err, io.EOF) {
		r.rest, err = nil, nil
	}
	return err
}

// parseRow fills r.cells, and returns the size of the row with its line end.
func (r *Reader) parseRow() (size int, err error) {
	r.cells = r.cells[:0]
	for at := 0; len(r.cells) < maxCells; at++ {
		cell, size, err := r.parseCell(at)
		if err != nil {
			return 0, err
		}
		r.cells, at = append(r.cells, cell), at+size
		switch after := r.unread[at:]; {
		case len(after) < 2 && r.rest != nil:
			return 0, errNeedMore
		case len(after) == 0:
			return at, nil
		case bytes.HasPrefix(after, []byte("\r\n")):
			return at + 2, nil
		case after[0] != r.delimiter:
			return at + 1, nil
		}
	}
	return 0, errWideRow
}

func (r *Reader) ends(b byte) bool { return b == r.delimiter || b == '\n' || b == '\r' }

func (r *Reader) parseCell(at int) (cell string, size int, err error) {
	data := r.unread[at:]
	if inside, quoted := bytes.CutPrefix(bytes.TrimLeft(data, " "), []byte(`"`)); quoted {
		end := closingQuote(inside)
		after := bytes.TrimLeft(inside[min(end+1, len(inside)):], " ")
		switch {
		case len(after) == 0 && r.rest != nil:
			return "", 0, errNeedMore
		case end < len(inside) && (len(after) == 0 || r.ends(after[0])):
			if stray, err := r.joinsRows(inside[:end], after); err != nil || !stray {
				return unwrap(strings.ReplaceAll(string(inside[:end]), `""`, `"`)), len(data) - len(after), err
			}
		case r.delimiter != '\t' && (end == len(inside) || bytes.ContainsAny(inside[:end], "\r\n")):
			return "", 0, errOpenQuote
		}
		// The quote is part of the text.
	}
	for size < len(data) && !r.ends(data[size]) {
		size++
	}
	return unwrap(string(data[:size])), size, nil
}

// unwrap takes 007 out of ="007", by which an export keeps Excel from making a number of it.
func unwrap(cell string) string {
	if len(cell) >= 3 && strings.HasPrefix(cell, `="`) && closingQuote([]byte(cell[2:])) == len(cell)-3 {
		return strings.ReplaceAll(cell[2:len(cell)-1], `""`, `"`)
	}
	return cell
}

func isLineEnd(r rune) bool { return r == '\n' || r == '\r' }

// joinsRows reports whether the quotes around a cell of TSV are part of the text, since most
// programs that write TSV quote nothing. They are if the lines between them look like rows.
func (r *Reader) joinsRows(inside, after []byte) (bool, error) {
	tab := []byte("\t")
	r.quotes = r.quotes || bytes.Contains(inside, []byte(`""`))
	if r.delimiter != '\t' || r.quotes || r.width < 2 || !bytes.Contains(inside, tab) {
		return false, nil
	}
	end := bytes.IndexAny(after, "\r\n")
	if end < 0 {
		if end = len(after); r.rest != nil {
			return false, errNeedMore
		}
	}
	tabsAfter, firstEnd := bytes.Count(after[:end], tab), bytes.IndexAny(inside, "\r\n")
	if firstEnd < 0 {
		return len(r.cells)+bytes.Count(inside, tab)+tabsAfter == r.width-1, nil
	}
	if len(r.cells)+bytes.Count(inside[:firstEnd], tab) != r.width-1 && len(r.cells)+tabsAfter == r.width-1 {
		return false, nil // the row is whole with the quotes, and not without
	}
	lines, rows := 0, 0
	for rest := inside[firstEnd:]; len(rest) > 0; {
		rest = bytes.TrimLeftFunc(rest, isLineEnd)
		line, beyond := rest, tabsAfter
		if at := bytes.IndexAny(rest, "\r\n"); at >= 0 {
			line, beyond = rest[:at], 0
		}
		rest, lines = rest[len(line):], lines+1
		// A row may lack its last cells, and a paragraph may start with a tab.
		first, tabs := bytes.IndexByte(line, '\t'), bytes.Count(line, tab)+beyond
		if first > 0 && tabs < r.width || tabs == r.width-1 && (first != 0 || r.width > 2) {
			rows++
		}
	}
	return 2*rows >= lines, nil
}

// closingQuote returns the place of the first quote that is not doubled, or the length.
func closingQuote(data []byte) int {
	for at := 0; ; at += 2 {
		next := bytes.IndexByte(data[at:], '"')
		if next < 0 {
			return len(data)
		}
		if at += next; at+1 == len(data) || data[at+1] != '"' {
			return at
		}
	}
}

// filled counts the cells that are not blank.
func filled(cells []string) (count int) {
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			count++
		}
	}
	return count
}
