package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

// Shown names the fields that a table has as further columns.
type Shown []string

// Show finds the fields that someone has asked for, in lists with commas.
func Show(ix *index.Index, lists ...string) (Shown, error) { return show(ix, lists, false) }

// What a concordance shows beside its documents' fields.
const (
	pageColumn = "page"
	partColumn = "part"
)

// ShowOnLines is Show for a concordance, which can also show pages and attributes of tokens.
func ShowOnLines(ix *index.Index, lists ...string) (Shown, error) { return show(ix, lists, true) }

func show(ix *index.Index, lists []string, pages bool) (shown Shown, err error) {
	if strings.Join(lists, "") == "" {
		return nil, nil
	}
	known, err := ix.FieldNames()
	if err != nil {
		return nil, err
	}
	for _, list := range lists {
		for list != "" {
			var typed string
			if typed, list = cutName(list, known); strings.TrimSpace(typed) == "" {
				continue
			}
			name, err := ix.FieldName(typed)
			if own := strings.ToLower(strings.TrimSpace(typed)); pages && (own == pageColumn || own == partColumn) && (err != nil || name == own) {
				name, err = own, nil
			}
			if pages && err != nil && strings.Contains(typed, ".") { // the concordance knows its tokens' names
				name, err = strings.TrimSpace(typed), nil
			}
			if err != nil {
				return nil, err
			}
			if !slices.Contains(shown, name) {
				shown = append(shown, name)
			}
		}
	}
	return shown, nil
}

// OfLines returns those that may differ within a document, for [index.ConcordanceOptions.Show].
func (s Shown) OfLines() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(s), func(name string) bool { return !strings.Contains(name, ".") || strings.Contains(name, ",") }), ",")
}

// Marked returns the text of a line's marks.
func Marked(line index.ConcordanceLine) string {
	if line.Marks == nil {
		return ""
	}
	var texts []string
	for _, mark := range line.Marks.Left {
		texts = append(texts, line.Left[mark[0]:mark[1]])
	}
	for _, mark := range line.Marks.Right {
		texts = append(texts, line.Right[mark[0]:mark[1]])
	}
	return display.Flowing(strings.Join(texts, "; "))
}

// cutName cuts a list at its first comma that is no part of a known name.
func cutName(list string, known []string) (name, rest string) {
	name, _, _ = strings.Cut(list, ",")
	for _, longer := range known {
		if len(longer) > len(name) && strings.HasPrefix(list+",", longer+",") {
			name = longer
		}
	}
	return name, strings.TrimPrefix(list[len(name):], ",")
}

// Values returns the values of one field as the text of a cell.
func Values(fields index.Fields, name string) string { return strings.Join(fields.Get(name), "; ") }

// LineValue returns a cell of a concordance. A line without a printed page shows any
// field of that name.
func LineValue(line index.ConcordanceLine, name string) string {
	if name == pageColumn && line.Page != "" {
		return line.Page
	}
	if name == partColumn && line.Part != "" {
		return line.Part
	}
	return Values(line.Fields, name)
}

// after returns a table's own columns and then these. A JSON object cannot hold one
// name twice, so a field that is named as one of those becomes fields.NAME.
func (s Shown) after(own ...string) []string {
	for _, name := range s {
		for slices.Contains(own, name) {
			name = "fields." + name
		}
		own = append(own, name)
	}
	return own
}

// cells returns a row's own cells and then a document's values.
func (s Shown) cells(fields index.Fields, own ...any) []any {
	for _, name := range s {
		own = append(own, Values(fields, name))
	}
	return own
}

// Citation names a page, and any volume or part that it is in.
func Citation(page, part string) string {
	if _, err := strconv.Atoi(part); err == nil {
		part = "part " + part
	}
	if part != "" {
		part += ", "
	}
	return part + "p. " + page
}

// unlessEmpty returns a cell that JSON has only where there is something to say, and only once.
func (s Shown) unlessEmpty(name string, value any, size int) any {
	if size == 0 || slices.Contains(s, name) {
		return nil
	}
	return value
}
