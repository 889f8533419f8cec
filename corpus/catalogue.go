package corpus

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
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
	maxCatalogueValues  = 1 << 25
)

// CatalogueOptions adjust [ReadCatalogue]. The zero value detects what it can.
type CatalogueOptions struct {
	// Key names the column that says which document a row is for. It defaults to "id".
	Key string `flag:"metadata-key" usage:"its COLUMN with each document's id or file name; repeat it to give each catalogue its own (default: id)"`
	// Encoding is as in [Options].
	Encoding string `flag:"metadata-encoding,auto" usage:"its ENCODING, if that is not detected"`
	// Dates is "dmy" or "mdy", and Decimal is "point" or "comma", for a file that leaves
	// it in doubt. With "text", such values stay as they are written.
	Dates   string `flag:"metadata-dates" usage:"how to read its 01/02/1884" choices:"dmy,mdy,text"`
	Decimal string `flag:"metadata-decimal" usage:"its decimal mark" choices:"point,comma,text"`
	// Split has the columns whose values are not parted by "||", each as "COLUMN=SEPARATOR".
	// An empty separator keeps the cells whole.
	Split []string `flag:"metadata-split,repeated" usage:"a COLUMN=SEPARATOR, such as 'author=;', for cells with several values; may be repeated (default: ||)"`
	// Warned, if set, is told of what was read, but perhaps not as it was meant.
	Warned func(Warning)
}

// A CatalogueRow has a key, and the fields for the documents that it names.
type CatalogueRow struct {
	Key string
	// OtherKeys are those of a row that has several, as a library's record does.
	OtherKeys []string
	// Line is as in [Document].
	Line int
	// Fields has no value that is empty or NA. The key is among them, unless it is "id".
	Fields map[string][]string
}

// ReadCatalogue passes visit each row of a table in CSV, TSV, XLSX, JSON Lines or JSON, or each record
// in MARCXML, MODS or Dublin Core, of up to 128 MiB.
//
// It rewrites a locale's dates and numbers in the forms that compare as such. Errors
// and warnings call the file by name. Nothing is visited unless all of it can be read.
func ReadCatalogue(ctx context.Context, in io.Reader, name string, o CatalogueOptions, visit func(CatalogueRow)) error {
	c := &catalogue{ctx: ctx, name: name, key: cmp.Or(o.Key, defaultIDField), byName: make(map[string]*catalogueColumn), flaws: make(map[string]*flaw)}
	c.warn = func(reason error) {
		if o.Warned != nil {
			o.Warned(Warning{Path: name, Reason: reason.Error()})
		}
	}
	if err := c.read(in, o); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", name, err))
	}
	for number, row := range c.rows {
		row.Fields = make(map[string][]string)
		for _, column := range c.columns {
			for ; len(column.rows) > 0 && column.rows[0] == number; column.Cells, column.rows = column.Cells[1:], column.rows[1:] {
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
	key     string         // as the file spells it, once that is known
	rows    []CatalogueRow // without their fields
	columns []*catalogueColumn
	byName  map[string]*catalogueColumn
	values  int
	// splitNames are the columns that were given a separator.
	splitNames, separators []string
	warn                   func(error)
	flaws                  map[string]*flaw
	causes                 []string // of the flaws, in order
}

type catalogueColumn struct {
	sheet.Column
	rows []int // beside the cells, since records in XML may share a line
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
	for _, split := range o.Split {
		name, separator, found := strings.Cut(split, "=")
		if !found {
			return fmt.Errorf("--metadata-split takes a column and its separator, as in 'author=;', and not %q", split)
		}
		c.splitNames, c.separators = append(c.splitNames, name), append(c.separators, strings.ReplaceAll(separator, `\n`, "\n"))
	}
	implied, err := c.readRows(in, o.Encoding)
	if err != nil {
		return err
	}
	var values []*sheet.Column
	for _, column := range c.columns {
		if column.Name != c.key {
			values = append(values, &column.Column)
		}
	}
	if len(c.rows) == 0 || len(values) == 0 {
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
	names := []string{c.key}
	for _, column := range values {
		if names = append(names, column.Name); o.Dates != sheet.AsText {
			column.ExpandDates(c.warn)
		}
		c.review(column)
	}
	for _, name := range c.splitNames {
		if sheet.Find(names, name) < 0 {
			c.warn(fmt.Errorf("--metadata-split parts nothing, since %w", sheet.NoColumn(name, names)))
		}
	}
	return nil
}

// review warns of the values that will not filter or sort as they were meant to.
func (c *catalogue) review(column *sheet.Column) {
	var census sheet.Census
	for _, cell := range column.Cells {
		census.Add(cell.Line, []byte(cell.Text))
	}
	census.Report(column.Name, c.warn)
	if sheet.Find(c.splitNames, column.Name) >= 0 {
		return
	}
	if separator, cell := column.LikelySeparator(); cell != nil && !cell.Exact {
		c.warn(fmt.Errorf("%.60q (line %d) looks like several values, but is read as one: --metadata-split %q parts them, and %q says that they are not",
			cell.Text, cell.Line, column.Name+"="+separator, column.Name+"="))
	}
}

// readRows returns the decimal mark that the file's format implies, if any.
func (c *catalogue) readRows(in io.Reader, encoding string) (implied string, err error) {
	raw, err := io.ReadAll(io.LimitReader(cancellable{c.ctx, in}, maxCatalogue+1))
	switch format := formatBySignature(raw); {
	case err != nil:
		return "", input.Cause(err)
	case len(raw) > maxCatalogue:
		return "", fmt.Errorf("a catalogue is limited to %d MiB", maxCatalogue>>20)
	case format == formatZip:
		return "", c.readWorkbook(raw)
	case hasPrefix(raw, "\xd0\xcf\x11\xe0"):
		return "", errOtherSpreadsheet
	case format != "":
		return "", fmt.Errorf("it is %s data, and %s", format, catalogueFormats)
	case len(raw) > 24 && string(raw[20:23]) == "450" && bytes.IndexByte(raw, 0x1e) > 0:
		return "", errors.New("it is binary MARC: convert it to MARCXML")
	}
	text, err := c.decode(raw, encoding)
	switch start := bytes.TrimSpace(text); {
	case err != nil:
		return "", err
	case len(start) == 0:
		return "", errors.New("it is empty")
	case hasPrefix(jsonrecord.Trim(text), "{") || formatByName(c.name) == formatJSONL:
		return sheet.DecimalPoint, c.readJSON(text)
	case hasPrefix(start, "<") && (hasPrefix(start, "<?xml") || bytes.HasSuffix(start, []byte(">"))):
		return "", c.readXML(text)
	}
	table, err := sheet.Open(text, nil, c.key)
	if err != nil {
		return "", c.noKey(err)
	}
	return "", c.readTable(table)
}

const catalogueFormats = "a catalogue is CSV, TSV, XLSX, JSON Lines, MARCXML, MODS or Dublin Core"

func (c *catalogue) decode(raw []byte, encoding string) ([]byte, error) {
	wanted, err := charset.Parse(encoding)
	if err != nil {
		return nil, err
	}
	found, err := charset.Choose(wanted, raw, nil)
	if err != nil {
		return nil, fmt.Errorf("it is %w, and %s", err, catalogueFormats)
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

// isMissing knows R's word for no value, and Excel's.
func isMissing(value string) bool {
	value = strings.TrimSpace(strings.Trim(value, "\x00"))
	return value == "" || value == "NA" || value == "#N/A"
}

func (c *catalogue) separator(column string) string {
	if len(c.splitNames) > 0 {
		if at := sheet.Find(c.splitNames, column); at >= 0 {
			return c.separators[at]
		}
	}
	return sheet.Separator
}

// split yields the values in a cell, with plain spaces and line ends.
func (c *catalogue) split(name, cell string) iter.Seq[string] {
	for _, spelling := range [...][2]string{{"\r\n", "\n"}, {"\r", "\n"}, {"\u00a0", " "}} {
		cell = strings.ReplaceAll(cell, spelling[0], spelling[1])
	}
	return sheet.Split(strings.Trim(cell, "\x00"), c.separator(name))
}

// addRow takes values beside their names. So is exact, unless it is nil.
func (c *catalogue) addRow(line int, names, values []string, exact []bool) error {
	var keys []string
	for i, name := range names {
		if name == c.key {
			keys = slices.AppendSeq(keys, sheet.Split(values[i], c.separator(name)))
		}
	}
	if len(keys) == 0 {
		c.note(line, "a row without a key is left out")
		return nil
	}
	for i, name := range names {
		if isMissing(values[i]) || name == c.key && strings.EqualFold(name, defaultIDField) {
			continue
		}
		column := c.byName[name]
		if column == nil {
			if len(c.columns) == maxCatalogueColumns {
				return fmt.Errorf("a catalogue is limited to %d columns", maxCatalogueColumns)
			}
			column = &catalogueColumn{Column: sheet.Column{Name: name}}
			c.byName[name], c.columns = column, append(c.columns, column)
		}
		for value := range c.split(name, values[i]) {
			if c.values++; c.values > maxCatalogueValues {
				return fmt.Errorf("a catalogue is limited to %d values", maxCatalogueValues)
			}
			column.Cells = append(column.Cells, sheet.Cell{Line: line, Text: value, Exact: exact != nil && exact[i]})
			column.rows = append(column.rows, len(c.rows))
		}
	}
	c.rows = append(c.rows, CatalogueRow{Key: keys[0], OtherKeys: keys[1:], Line: line})
	return c.ctx.Err()
}
