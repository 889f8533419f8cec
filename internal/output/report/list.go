package report

import (
	"cmp"
	"context"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// List declares a report. Its flags and parameters are the tags of the library's options, and
// its columns and its JSON are the fields of the library's rows.
type List struct {
	// Usage is the name, STORE, and then QUERY or LEMMA if it needs one, or [WORD] if it may have one.
	Usage, Summary, About, Example string
	// Key has the rows in the API's answer, and File, unless "", names a download in its place.
	Key, File string
	// Noun is what a row is, for when there is none.
	Noun string
	// Limit, unless 0, is the rows that the command prints by default. A Long list has large
	// tables, and is cut short on a terminal.
	Limit int
	Long  bool

	Options, Row reflect.Type
	// Find takes a pointer to Options, and returns a slice of Row and the rows of the whole list.
	Find func(ctx context.Context, ix *index.Index, text string, options any, page Page) (rows any, total int, err error)
	// Links has the concordances that a row leads to, by their names in the API.
	Links []Link
}

// Link takes a pointer to a list's Options, and one of its rows.
type Link struct {
	Name  string
	Lines func(ix *index.Index, text string, options, row any) index.Lines
}

func link[O, R any](name string, lines func(ix *index.Index, text string, options O, row R) index.Lines) Link {
	return Link{name, func(ix *index.Index, text string, options, row any) index.Lines {
		return lines(ix, text, *options.(*O), row.(R))
	}}
}

// Name is that of the command and of the route.
func (l List) Name() string { return strings.Fields(l.Usage)[0] }

// NeedsQuery, NeedsLemma and TakesWord tell what follows the store.
func (l List) NeedsQuery() bool { return strings.Contains(l.Usage, " QUERY") }
func (l List) NeedsLemma() bool { return strings.Contains(l.Usage, " LEMMA") }
func (l List) TakesWord() bool  { return strings.Contains(l.Usage, " [WORD]") }

// A finder has the order of arguments that a method of the index has.
type finder[O, R any] = func(*index.Index, context.Context, string, O, Page) (rows []R, total int, err error)

func declare[O, R any](l List, find finder[O, R], links ...Link) List {
	l.Options, l.Row, l.Links = reflect.TypeFor[O](), reflect.TypeFor[R](), links
	l.Find = func(ctx context.Context, ix *index.Index, text string, options any, page Page) (any, int, error) {
		return find(ix, ctx, text, *options.(*O), page)
	}
	return l
}

// whole makes a finder of a method that returns every row.
func whole[O, R any](list func(*index.Index, context.Context, string, O) ([]R, error)) finder[O, R] {
	return func(ix *index.Index, ctx context.Context, text string, options O, page Page) ([]R, int, error) {
		rows, err := list(ix, ctx, text, options)
		return Cut(rows, page), len(rows), err
	}
}

// Page is the rows that are wanted: Limit of them from Offset on, or all of them if both are 0.
type Page struct{ Offset, Limit int }

// End is how many of the first rows hold the page, or 0 for all.
func (p Page) End() int { return p.Offset + p.Limit }

// Cut returns a page of some rows. It is never nil, which JSON would write as null.
func Cut[R any](rows []R, p Page) []R {
	if rows == nil {
		return []R{}
	}
	return rows[min(p.Offset, len(rows)):min(cmp.Or(p.End(), len(rows)), len(rows))]
}

// Table is Rows for those of a list, with the columns that its options call for.
func Table(out io.Writer, format table.Format, options, rows any) error {
	if o, is := options.(*FrequencyOptions); is && len(o.By) < 2 {
		return Rows(out, format, rows, "value2")
	}
	return Rows(out, format, rows)
}

// Rows writes a slice of structs. Each text or number in one is a column, under its name in JSON.
// The key, by which two lists can be joined, comes last and only in exports: a person does not need
// it, and scripts count the bare fields, which therefore lack dp too. A person sees a field's tag blank in place of an empty text.
func Rows(out io.Writer, format table.Format, rows any, without ...string) error {
	list := reflect.ValueOf(rows)
	var fields, key []reflect.StructField
	for field := range list.Type().Elem().Fields() {
		field.Name, _, _ = strings.Cut(field.Tag.Get("json"), ",")
		switch kind := field.Type.Kind(); {
		case kind != reflect.String && kind != reflect.Int && kind != reflect.Float64, slices.Contains(without, field.Name):
		case field.Name == "dp" && format == table.Fields:
		case field.Name != "key":
			fields = append(fields, field)
		case format != table.Aligned && format != table.Fields:
			key = append(key, field)
		}
	}
	fields = append(fields, key...)
	columns, cells := make([]string, len(fields)), make([]any, len(fields))
	for i, field := range fields {
		columns[i] = field.Name
	}
	w := table.NewWriter(out, format, columns...)
	for row := range list.Len() {
		for i := range fields {
			if cells[i] = list.Index(row).FieldByIndex(fields[i].Index).Interface(); format == table.Aligned && cells[i] == "" {
				cells[i] = fields[i].Tag.Get("blank")
			}
		}
		if err := w.Row(cells...); err != nil {
			return err
		}
	}
	return w.Close()
}
