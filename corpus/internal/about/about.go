// Package about holds what a file says of itself, and turns it into fields.
package about

import (
	"strings"
	"unicode"
)

// The limits on what is kept of a file's own description.
const (
	MaxValue   = 1 << 10 // bytes
	maxAuthors = 50
)

// Facts are as the file gives them. Any may be missing.
type Facts struct {
	Title   string
	Authors []string
	Date    string
}

// Fields returns the facts as a document's fields, or nil if there are none.
func (f *Facts) Fields() (fields map[string][]string) {
	if f == nil {
		return nil
	}
	add := func(name, value string) {
		if value = tidy(value); value == "" {
			return
		}
		if fields == nil {
			fields = map[string][]string{}
		}
		fields[name] = append(fields[name], value)
	}
	add("title", f.Title)
	for _, author := range f.Authors[:min(len(f.Authors), maxAuthors)] {
		add("author", author)
	}
	add("date", Date(tidy(f.Date)))
	return fields
}

// tidy makes a value one line of limited length.
func tidy(value string) string {
	value = strings.Join(strings.FieldsFunc(value, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	return strings.Clone(strings.TrimSpace(strings.ToValidUTF8(value[:min(len(value), MaxValue)], "")))
}

// Names parts the authors that office programs keep in one value.
func Names(list string) []string { return strings.SplitN(list, ";", maxAuthors+1) }
