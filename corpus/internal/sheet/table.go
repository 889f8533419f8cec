package sheet

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxPreamble is how many rows may stand above the header.
const maxPreamble = 50

// Table is a Reader that has passed its header.
type Table struct {
	Reader
	// Columns has the header's names. A blank one is "column N".
	Columns []string
	// Preamble counts the rows above the header that are not blank.
	Preamble int
	header   []string
}

// Open finds the header: the row, among the first, that has the wanted column under
// some delimiter. It looks only at head, which rest, unless nil, continues.
func Open(head []byte, rest io.Reader, wanted string) (*Table, error) {
	delimiters, skipped := []byte("\t;,|"), 0
	if declared, size := declaredDelimiter(head); size > 0 {
		delimiters, head, skipped = []byte{declared}, head[size:], 1
	}
	var search headerSearch
	for _, delimiter := range delimiters {
		search.try(Reader{delimiter: delimiter, unread: head, lines: skipped}, wanted)
	}
	if search.best != nil {
		search.best.rest = rest
	}
	return search.table(wanted)
}

// headerSearch has the best table so far, and the row to show if there is none.
type headerSearch struct {
	best   *Table
	widest []string
}

func (s *headerSearch) try(r Reader, wanted string) {
	var widths []int
	for range maxPreamble {
		cells, err := r.Next()
		if err != nil {
			break
		}
		// A row with one cell too many should not pass for the header in a message.
		if most := filled(s.widest); filled(cells) > most+1 || filled(cells) > most && most < 3 {
			s.widest = slices.Clone(cells)
		}
		if Find(cells, wanted) < 0 {
			widths = append(widths, filled(cells))
			continue
		}
		if slices.Sort(widths); len(widths) > 1 && widths[len(widths)-2] >= max(3, filled(cells)-1) {
			break // the table began above, and this is one of its values
		}
		if s.best == nil || filled(cells) > filled(s.best.header) {
			s.best = &Table{Reader: r, header: slices.Clone(cells), Preamble: len(widths)}
		}
		if filled(cells) > 1 { // one cell alone may be a title
			break
		}
	}
}

func (s *headerSearch) table(wanted string) (*Table, error) {
	t := s.best
	if t == nil {
		return nil, NoColumn(wanted, s.widest)
	}
	t.width = len(t.header)
	for i, cell := range t.header {
		if cell = clean(cell); cell == "" {
			cell = "column " + strconv.Itoa(i+1)
		}
		t.Columns = append(t.Columns, cell)
	}
	return t, nil
}

// declaredDelimiter reads the line "sep=;" by which a file tells Excel.
func declaredDelimiter(head []byte) (delimiter byte, size int) {
	end := bytes.IndexAny(head, "\r\n")
	line := bytes.TrimPrefix(head[:max(end, 0)], []byte(`"`))
	if len(line) < 5 || !bytes.EqualFold(line[:4], []byte("sep=")) || line[4] == '"' || line[4] > unicode.MaxASCII {
		return 0, 0
	}
	if bytes.HasPrefix(head[end:], []byte("\r\n")) {
		end++
	}
	return line[4], end + 1
}

// clean drops the spaces and the invisible characters around a name.
func clean(name string) string {
	return norm.NFC.String(strings.TrimFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }))
}

// Find returns the place of a name, or else of one that differs only in case, or -1.
func Find(names []string, wanted string) int {
	wanted = clean(wanted)
	if at := slices.IndexFunc(names, func(name string) bool { return clean(name) == wanted }); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(clean(name), wanted) })
}

// NoColumn is the error for a column that is not among those found.
func NoColumn(wanted string, found []string) error {
	const most = 40
	var names []string
	for _, name := range found {
		if name = clean(name); name != "" {
			names = append(names, fmt.Sprintf("%.40q", name))
		}
	}
	if len(names) == 0 {
		return fmt.Errorf("it has no column %q, nor any other", wanted)
	}
	if len(names) > most {
		names = append(names[:most], "and more")
	}
	return fmt.Errorf("it has no column %q, only %s", wanted, strings.Join(names, ", "))
}

// Next is that of Reader, but passes over the header where files were joined.
func (t *Table) Next() ([]string, error) {
	for {
		cells, err := t.Reader.Next()
		if err != nil || len(cells) < 2 || !slices.Equal(cells[1:], t.header[1:]) || clean(cells[0]) != clean(t.header[0]) {
			return cells, err
		}
	}
}

// IsUnnamed reports whether a column's header is blank.
func (t *Table) IsUnnamed(column int) bool { return clean(t.header[column]) == "" }

// IsShort reports whether a row ends before the last column that has a name.
func (t *Table) IsShort(cells []string) bool {
	return !t.isGrid && len(cells) < len(t.header) && filled(t.header[len(cells):]) > 0
}

// CheckWidth refuses a row with values beyond the last column, since the others may have shifted.
func (t *Table) CheckWidth(cells []string) error {
	if len(cells) > len(t.Columns) && filled(cells[len(t.Columns):]) > 0 {
		return fmt.Errorf("the row has %d cells and the header %d: a value with %q in it needs quotes", len(cells), len(t.Columns), t.delimiter)
	}
	return nil
}
