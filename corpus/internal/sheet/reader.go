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

	delimiter byte
	unread    []byte
	rest      io.Reader // nil once it has ended
	lines     int       // before unread
	cells     []string
}

// Next returns the next row that is not blank, which is valid until the next call, or io.EOF.
func (r *Reader) Next() ([]string, error) {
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
		cell, size, err := r.parseCell(r.unread[at:])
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

func (r *Reader) parseCell(data []byte) (cell string, size int, err error) {
	if inside, quoted := bytes.CutPrefix(bytes.TrimLeft(data, " "), []byte(`"`)); quoted {
		end := closingQuote(inside)
		after := bytes.TrimLeft(inside[min(end+1, len(inside)):], " ")
		switch {
		case len(after) == 0 && r.rest != nil:
			return "", 0, errNeedMore
		case end < len(inside) && (len(after) == 0 || r.ends(after[0])):
			return strings.ReplaceAll(string(inside[:end]), `""`, `"`), len(data) - len(after), nil
		case r.delimiter != '\t' && (end == len(inside) || bytes.ContainsAny(inside[:end], "\r\n")):
			return "", 0, errOpenQuote
		}
		// The quote is part of the text.
	}
	for size < len(data) && !r.ends(data[size]) {
		size++
	}
	return string(data[:size]), size, nil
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
