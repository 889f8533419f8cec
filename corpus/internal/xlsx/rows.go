package xlsx

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/corpus/internal/sheet"
)

const (
	maxColumns = 1 << 14 // as in Excel
	cellCost   = 32
)

var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// readCell reads to the end of a cell or a shared string. It joins runs of text, and leaves out guides to pronunciation.
func readCell(d *xml.Decoder) (text string, hasFormula, hasValue bool, err error) {
	var all strings.Builder
	for open := []string{""}; len(open) > 0; {
		token, err := d.Token()
		switch t := token.(type) {
		case nil:
			return "", false, false, err
		case xml.StartElement:
			open = append(open, t.Name.Local)
			hasFormula, hasValue = hasFormula || t.Name.Local == "f", hasValue || t.Name.Local == "v"
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if name := open[len(open)-1]; name == "v" || name == "t" && open[len(open)-2] != "rPh" {
				all.Write(t)
			}
		}
	}
	if text = all.String(); strings.Contains(text, "_x") {
		text = escape().ReplaceAllStringFunc(text, func(code string) string {
			r, _ := strconv.ParseUint(code[2:6], 16, 16)
			return string(rune(r))
		})
	}
	return text, hasFormula, hasValue, nil
}

func (w *Workbook) readStrings(part string) error {
	return w.scan(part, func(d *xml.Decoder, e *xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		text, _, _, err := readCell(d)
		if w.shared = append(w.shared, text); err != nil {
			return err
		}
		return w.hold(cellCost + len(text))
	})
}

// locate reads a reference such as B7. Columns count from 0.
func locate(reference string) (column, line int, ok bool) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := reference[:len(reference)-len(digits)]
	for _, letter := range letters {
		column = 26*column + int(letter-'A') + 1
	}
	line, err := strconv.Atoi(digits)
	return column - 1, line, err == nil && letters != "" && len(letters) <= 3
}

// Rows returns those of a sheet, and tells lost of each cell that has no value to give.
// Cells that are merged down a column all have the first one's value.
func (w *Workbook) Rows(of Sheet, lost func(line int, cause string)) (rows []sheet.Row, err error) {
	line, column := 0, 0
	err = w.scan(of.part, func(d *xml.Decoder, e *xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			number, _ := strconv.Atoi(attribute(e, "r"))
			line, column = max(line+1, number), 0
		case "c":
			if at, _, ok := locate(attribute(e, "r")); ok {
				column = at
			}
			column++
			text, exact, err := w.value(d, e, func(cause string) { lost(line, cause) })
			if err != nil {
				return err
			} else if text == "" {
				return w.hold(cellCost) // for its cause
			}
			if len(rows) == 0 || rows[len(rows)-1].Line != line {
				rows = append(rows, sheet.Row{Line: line})
			}
			return w.set(&rows[len(rows)-1], column-1, text, exact)
		case "mergeCell":
			return w.merge(rows, attribute(e, "ref"))
		}
		return nil
	})
	return rows, err
}

func (w *Workbook) set(row *sheet.Row, column int, text string, exact bool) error {
	if column >= maxColumns {
		return errTooLarge
	}
	more := max(column+1-len(row.Cells), 0)
	row.Cells, row.Exact = append(row.Cells, make([]string, more)...), append(row.Exact, make([]bool, more)...)
	row.Cells[column], row.Exact[column] = text, exact
	return w.hold(cellCost*(1+more) + len(text))
}

func (w *Workbook) merge(rows []sheet.Row, reference string) error {
	from, to, _ := strings.Cut(reference, ":")
	column, first, ok := locate(from)
	_, last, _ := locate(to)
	top := sort.Search(len(rows), func(i int) bool { return rows[i].Line >= first })
	if !ok || top == len(rows) || rows[top].Line != first || column >= len(rows[top].Cells) {
		return nil
	}
	for i := top + 1; i < len(rows) && rows[i].Line <= last; i++ {
		if err := w.set(&rows[i], column, rows[top].Cells[column], rows[top].Exact[column]); err != nil {
			return err
		}
	}
	return nil
}

// value returns a cell's text, which is exact if no locale has written it.
func (w *Workbook) value(d *xml.Decoder, e *xml.StartElement, lost func(cause string)) (text string, exact bool, err error) {
	text, hasFormula, hasValue, err := readCell(d)
	switch kind := attribute(e, "t"); {
	case hasFormula && text == "" && (!hasValue || kind != "str"):
		lost("a formula was saved without its result, and is left out: open the workbook and save it again")
	case text == "":
	case kind == "s":
		at, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || at < 0 || at >= len(w.shared) {
			return "", false, fmt.Errorf("the cell %.12s refers to a text that is not there", attribute(e, "r"))
		}
		text = w.shared[at]
	case kind == "b":
		text = map[bool]string{true: "TRUE", false: "FALSE"}[text == "1" || text == "true"]
	case kind == "e":
		if text != "#N/A" {
			lost("a cell with an error, such as #REF!, is left out")
		}
		text = ""
	case kind == "d":
		return strings.TrimSuffix(strings.TrimSuffix(strings.TrimSuffix(text, "Z"), ".000"), "T00:00:00"), true, err
	case kind == "" || kind == "n":
		var f format
		if style, _ := strconv.Atoi(attribute(e, "s")); style >= 0 && style < len(w.formats) {
			f = w.formats[style]
		}
		return f.apply(strings.TrimSpace(text), w.from1904), true, err
	}
	return text, false, err
}
