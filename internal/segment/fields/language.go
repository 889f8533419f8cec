package fields

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

// NamesLanguages reports whether a field's name says that it holds languages. The column
// of such a field has one code for each, however its documents write it.
func NamesLanguages(name string) bool {
	names := []string{Language, "lang", "idioma", "lengua", "lingua", "língua", "llengua", "langue", "limba", "dc.language", "dc.language.iso", "dc:language", "dcterms:language"}
	return slices.ContainsFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
}

// LanguageCode returns the shortest code of the language that text is a code of, and what
// narrows it: pt and "-br" for por_BR. Any other text comes back as it is.
func LanguageCode(text string) (code, variety string, isCode bool) {
	tag := strings.ToLower(strings.ReplaceAll(strings.TrimSuffix(norm.NFKC.String(text), "."), "_", "-"))
	first, _, _ := strings.Cut(tag, "-")
	if len(first) != 2 && len(first) != 3 {
		return text, "", false
	}
	parsed, err := (language.Deprecated | language.Legacy).Parse(tag)
	if err != nil {
		return text, "", false
	}
	base, _, _ := parsed.Raw()
	return base.String(), tag[len(first):], true
}

// languages returns a column with one code for each language of another. Unless detect is nil,
// it gives those of the documents that have none.
func (t *Table) languages(written *Column, detect func(document int) string) *Column {
	var b columnBuilder
	codes, detected := make(map[uint32]string), make(map[string]uint32)
	for r := range written.Runs(context.Background(), bitset.Full(t.documents)) {
		var values []string
		for _, place := range r.Places {
			if codes[place] == "" {
				codes[place], _, _ = LanguageCode(written.Text(place))
			}
			values = append(values, codes[place])
		}
		if len(values) > 0 || detect == nil {
			b.extend(uint32(r.End), b.list(distinct(values)))
			continue
		}
		for end := r.First; end < r.End; {
			code := detect(end)
			for end++; end < r.End && detect(end) == code; {
				end++
			}
			if detected[code] == 0 {
				detected[code] = b.list([]string{code})
			}
			b.extend(uint32(end), detected[code])
		}
	}
	column := b.open(t.documents, &t.room)
	column.written = written
	return column
}

// keepLanguage is KeepEqual for a column of languages. So pt takes pt-BR, but pt-BR takes no other pt.
func (c *Column) keepLanguage(ctx context.Context, documents bitset.Set, text string) {
	code, variety, _ := LanguageCode(text)
	if variety == "" {
		c.keepText(ctx, documents, code)
		return
	}
	c.written.Keep(ctx, documents, func(v *Value) bool {
		own, ownVariety, _ := LanguageCode(v.Text)
		return own == code && ownVariety == variety
	})
}
