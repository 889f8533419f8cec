package query

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// onlyInFields reports whether a word that no text has is in some fields, and names those.
func onlyInFields(d *draft) bool {
	// Each test reads a whole field.
	const mostWords, mostFields = 3, 24
	if d.options.InFields || d.options.FieldNames == nil || len(d.options.FieldNames()) < 2 { // every store has the language
		return false
	}
	root, err := new(Parser).Parse(d.text, d.options)
	if err != nil {
		return false
	}
	absent := d.absentWords(nil, root, mostWords)
	if len(absent) == 0 {
		return false
	}
	names := slices.DeleteFunc(slices.Clone(d.options.FieldNames()), func(name string) bool {
		return name == fields.Language || strings.Contains(name, ",") || d.options.RegionNames != nil && slices.Contains(d.options.RegionNames(), name)
	})
	for _, usual := range []string{"author", "title"} {
		if name, known := fields.Resolve(names, usual); known {
			names = slices.Insert(slices.DeleteFunc(names, func(other string) bool { return other == name }), 0, name)
		}
	}
	for _, w := range absent {
		having := slices.DeleteFunc(slices.Clone(names[:min(len(names), mostFields)]), func(name string) bool {
			return !d.store.Finds(QuoteName(name) + ":" + Quote(w.Text))
		})
		if len(having) > 0 {
			also := strings.Join(having, ",")
			d.details, d.needs = []any{excerpt(w.Text), printable(also)}, map[string]string{"also": also}
			return true
		}
	}
	return false
}

// absentWords appends the words of the query that no text has, up to so many. It passes
// over patterns, and what stands under NOT or NEAR.
func (d *draft) absentWords(absent []Word, node *Node, most int) []Word {
	for _, w := range node.Words {
		if len(absent) < most && w.Pattern == nil && d.store.Frequencies([]string{w.Folded})[0] == 0 &&
			(!w.Inflects() && !w.Older || !d.store.Finds(w.String())) {
			absent = append(absent, w)
		}
	}
	for _, child := range node.Children {
		if node.Op != Not && node.Op != Near {
			absent = d.absentWords(absent, child, most)
		}
	}
	return absent
}
