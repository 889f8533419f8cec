package index

import (
	"encoding/json"
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/jsontext"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// Fields are what is known of a document beside its text: names, each with one or
// more values. They never change, and can be compared with ==. In JSON they are an
// object of lists.
//
// A document takes 256 names of up to 256 bytes, 1,024 values for each of up to 4 KiB, and
// 64 KiB in all. The documents of one commit take 256 names between them, and a store 1,024.
type Fields struct{ set fields.Set }

// NewFields makes fields of a map. Names and values are trimmed and put in NFC, and
// those that are then empty, or repeat, are left out.
func NewFields(values map[string][]string) Fields { return Fields{fields.Clean(values)} }

// Get returns the values of a field, or nil if it is missing.
func (f Fields) Get(name string) []string { return f.set.Get(name) }

// First returns the first value of a field, or "" if it is missing.
func (f Fields) First(name string) string {
	for own, values := range f.set.All() {
		if own == name {
			return values[0]
		}
	}
	return ""
}

// All yields the names in order, each with its values.
func (f Fields) All() iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		for name, values := range f.set.All() {
			if !yield(name, slices.Clone(values)) {
				return
			}
		}
	}
}

// AppendJSON appends the fields as a JSON object.
func (f Fields) AppendJSON(dst []byte) []byte {
	dst = append(dst, '{')
	start := len(dst)
	for name, values := range f.set.All() {
		if len(dst) > start {
			dst = append(dst, ',')
		}
		dst = append(jsontext.AppendString(dst, name), ':')
		for i, value := range values {
			dst = jsontext.AppendString(append(dst, "[,"[min(i, 1)]), value)
		}
		dst = append(dst, ']')
	}
	return append(dst, '}')
}

// MarshalJSON is [Fields.AppendJSON] for package encoding/json.
func (f Fields) MarshalJSON() ([]byte, error) { return f.AppendJSON(nil), nil }

// UnmarshalJSON reads what MarshalJSON writes.
func (f *Fields) UnmarshalJSON(data []byte) error {
	var values map[string][]string
	err := json.Unmarshal(data, &values)
	*f = NewFields(values)
	return err
}

// String returns the JSON form.
func (f Fields) String() string { return string(f.AppendJSON(nil)) }
