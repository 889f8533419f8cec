package corpus

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/jsonrecord"
	"github.com/ctsearch/ctsearch/corpus/internal/sheet"
	"github.com/ctsearch/ctsearch/internal/input"
)

// A catalogue is held whole, since the last value of a column may decide what the first means.
const (
	maxCatalogue        = 128 << 20
	maxCatalogueColumns = 256
)

// CatalogueOptions adjust [ReadCatalogue]. The zero value detects what it can.
type CatalogueOptions struct {
	// Key names the column that says which document a row is for. It defaults to "id".
	Key string `flag:"metadata-key" usage:"its COLUMN with each document's id or file name (default: id)"`
	// Encoding is as in [Options].
	Encoding string `flag:"metadata-encoding,auto" usage:"its ENCODING, if that is not detected"`
	// Dates is "dmy" or "mdy", and Decimal is "point" or "comma", for a file that leaves
	// it in doubt. With "text", such values stay as they are written.
	Dates   string `flag:"metadata-dates" usage:"how to read its 01/02/1884" choices:"dmy,mdy,text"`
	Decimal string `flag:"metadata-decimal" usage:"its decimal mark" choices:"point,comma,text"`
	// Warned, if set, is told of what was read, but perhaps not as it was meant.
	Warned func(Warning)
}

// A CatalogueRow has a key, and the fields for the documents that it names.
type CatalogueRow struct {
	Key string
	// Line is as in [Document].
	Line int
	// Fields has no value that is empty or NA. The key is among them, unless it is "id".
	Fields map[string][]string
}

// ReadCatalogue passes visit each row of a table in CSV, TSV, JSON Lines or JSON, of up to
// 128 MiB. It rewrites a locale's dates and numbers in the forms that compare as such. Errors
// and warnings call the file by name. Nothing is visited unless all of it can be read.
func ReadCatalogue(ctx context.Context, in io.Reader, name string, o CatalogueOptions, visit func(CatalogueRow)) error {
	c := &catalogue{ctx: ctx, name: name, key: cmp.Or(o.Key, defaultIDField), byName: make(map[string]*sheet.Column), flaws: make(map[string]*flaw)}
	c.warn = func(reason error) {
		if o.Warned != nil {
			o.Warned(Warning{Path: name, Reason: reason.Error()})
		}
	}
	if err := c.read(in, o); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", name, err))
	}
	for _, key := range c.keys {
		row := CatalogueRow{Key: key.Text, Line: key.Line, Fields: make(map[string][]string)}
		for _, column := range c.columns {
			for ; len(column.Cells) > 0 && column.Cells[0].Line == key.Line; column.Cells = column.Cells[1:] {
				row.Fields[column.Name] = append(row.Fields[column.Name], column.Cells[0].Text)
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		visit(row)
	}
	return nil
}

// catalogue is one call of ReadCatalogue.
type catalogue struct {
	ctx     context.Context
	name    string
	key     string // as the file spells it, once that is known
	keys    []sheet.Cell
	columns []*sheet.Column
	byName  map[string]*sheet.Column
	warn    func(error)
	flaws   map[string]*flaw
	causes  []string // of the flaws, in order
}

// A flaw is what some rows have in common that is worth one warning.
type flaw struct{ firstLine, rows int }

func (c *catalogue) note(line int, cause string) {
	if c.flaws[cause] == nil {
		c.flaws[cause], c.causes = &flaw{firstLine: line}, append(c.causes, cause)
	}
	c.flaws[cause].rows++
}

func (c *catalogue) read(in io.Reader, o CatalogueOptions) error {
	notations, given := []sheet.Notation{sheet.Dates, sheet.Numbers}, []string{o.Dates, o.Decimal}
	for i, n := range notations {
		if given[i] != "" && !slices.Contains(n.Conventions(), given[i]) {
			return fmt.Errorf("unknown convention %q: use one of %s", given[i], strings.Join(n.Conventions(), ", "))
		}
	}
	text, err := c.decode(in, o.Encoding)
	if err != nil {
		return err
	} else if len(bytes.TrimSpace(text)) == 0 {
		return errors.New("it is empty")
	}
	implied := ""
	if hasPrefix(jsonrecord.Trim(text), "{") || formatByName(c.name) == formatJSONL {
		implied, err = sheet.DecimalPoint, c.readJSON(text)
	} else {
		err = c.readTable(text)
	}
	if err != nil {
		return err
	}
	values := slices.DeleteFunc(slices.Clone(c.columns), func(column *sheet.Column) bool { return column.Name == c.key })
	if len(c.keys) == 0 || len(values) == 0 {
		return fmt.Errorf("no row has both a value for %q and another", c.key)
	}
	for _, cause := range c.causes {
		c.warn(fmt.Errorf("%s (rows: %d, the first on line %d)", cause, c.flaws[cause].rows, c.flaws[cause].firstLine))
	}
	for i, n := range notations {
		if err := cmp.Or(c.ctx.Err(), n.Normalize(values, given[i], implied, c.warn)); err != nil {
			return err
		}
	}
	return nil
}

func (c *catalogue) decode(in io.Reader, encoding string) ([]byte, error) {
	wanted, err := charset.Parse(encoding)
	if err != nil {
		return nil, err
	}
	raw, err := io.ReadAll(io.LimitReader(cancellable{c.ctx, in}, maxCatalogue+1))
	switch format := formatBySignature(raw); {
	case err != nil:
		return nil, input.Cause(err)
	case format == formatZip || hasPrefix(raw, "\xd0\xcf\x11\xe0"):
		return nil, errors.New("it is a spreadsheet's own file (XLSX, XLS or ODS) or an archive: save the sheet as CSV")
	case format != "":
		return nil, fmt.Errorf("it is %s data, and a catalogue is plain CSV, TSV or JSON Lines", format)
	case len(raw) > maxCatalogue:
		return nil, fmt.Errorf("a catalogue is limited to %d MiB", maxCatalogue>>20)
	}
	found, err := charset.Choose(wanted, raw, nil)
	if err != nil {
		return nil, fmt.Errorf("it is %w, and a catalogue is plain CSV, TSV or JSON Lines", err)
	}
	text := raw[len(found.Mark()):]
	if !found.IsUTF8() {
		return io.ReadAll(found.NewReader(bytes.NewReader(text)))
	}
	if !utf8.Valid(text) {
		c.warn(errInvalidUTF8)
	}
	return text, nil
}

func (c *catalogue) noKey(err error) error {
	return fmt.Errorf("%w; --metadata-key names the column with each document's id or file name", err)
}

func (c *catalogue) readTable(text []byte) error {
	table, err := sheet.Open(text, nil, c.key)
	if err != nil {
		return c.noKey(err)
	}
	c.key = table.Columns[sheet.Find(table.Columns, c.key)]
	for i, name := range table.Columns {
		if i < maxCatalogueColumns && slices.Index(table.Columns, name) < i {
			c.warn(fmt.Errorf("columns with one name are one field with several values: %.40q", name))
		}
	}
	for {
		cells, err := table.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err = cmp.Or(err, table.CheckWidth(cells)); err == nil {
			cells = cells[:min(len(cells), len(table.Columns))]
			err = c.addRow(table.Line, table.Columns[:len(cells)], cells)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", table.Line, err)
		}
		if table.IsShort(cells) {
			c.note(table.Line, "a row has fewer cells than the header, so its last fields are missing")
		}
		for i, cell := range cells {
			if table.HasRowInside(cell) {
				return fmt.Errorf("line %d: a cell opens a quote that only a later row closes", table.Line)
			} else if table.IsUnnamed(i) && !isMissing(cell) {
				c.note(table.Line, fmt.Sprintf("a column has no header, so its field is %q", table.Columns[i]))
			}
		}
	}
}

func (c *catalogue) readJSON(text []byte) error {
	records, place := newLineReader(stream{head: text}, maxCatalogue), "line"
	var splitter jsonrecord.Splitter
	if first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n")); jsonrecord.Scalars(bytes.Clone(first), nil) != nil && hasPrefix(jsonrecord.Trim(text), "{") {
		records.end, place = splitter.End, "record"
	}
	var seen []string
	for number := 1; ; number++ {
		record, err := records.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if record = jsonrecord.Trim(record); len(record) == 0 {
			continue
		}
		var names, values []string
		err = jsonrecord.Scalars(record, func(name, value []byte) {
			names, values = append(names, string(name)), append(values, string(value))
			if len(seen) < maxCatalogueColumns && !slices.Contains(seen, string(name)) {
				seen = append(seen, string(name))
			}
		})
		if at := sheet.Find(names, c.key); at >= 0 && len(c.keys) == 0 {
			c.key = names[at]
		}
		if err = cmp.Or(err, c.addRow(number, names, values)); err != nil {
			return fmt.Errorf("%s %d: %w", place, number, err)
		}
	}
	if splitter.InArray() {
		return errOpenArray
	}
	if sheet.Find(seen, c.key) < 0 {
		return c.noKey(sheet.NoColumn(c.key, seen))
	}
	return nil
}

// isMissing knows R's word for no value, and Excel's.
func isMissing(value string) bool {
	value = strings.TrimSpace(strings.Trim(value, "\x00"))
	return value == "" || value == "NA" || value == "#N/A"
}

func (c *catalogue) addRow(line int, names, values []string) error {
	at := slices.Index(names, c.key)
	if at < 0 || strings.TrimSpace(values[at]) == "" {
		c.note(line, "a row without a key is left out")
		return nil
	}
	c.keys = append(c.keys, sheet.Cell{Line: line, Text: strings.TrimSpace(values[at])})
	for i, name := range names {
		if isMissing(values[i]) || i == at && strings.EqualFold(name, defaultIDField) {
			continue
		}
		column := c.byName[name]
		if column == nil {
			if len(c.columns) == maxCatalogueColumns {
				return fmt.Errorf("a catalogue is limited to %d columns", maxCatalogueColumns)
			}
			column = &sheet.Column{Name: name}
			c.byName[name], c.columns = column, append(c.columns, column)
		}
		text := strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(strings.Trim(values[i], "\x00")), "\r\n", "\n"), "\r", "\n")
		column.Cells = append(column.Cells, sheet.Cell{Line: line, Text: text})
	}
	return c.ctx.Err()
}
