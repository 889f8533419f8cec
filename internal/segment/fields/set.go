// Package fields stores what is known about documents beside their text, as a
// column for each name, and says how values compare.
package fields

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Language names the field that every document has. Unless one is given, it is
// the code of the language that the document was stored with.
const Language = "language"

// Set is a document's fields in one string, so that it can be compared, shared and
// stored as it is: by name, each name with the number of its values and the values.
type Set string

// NewSet packs some fields. It drops a name without values.
func NewSet(values map[string][]string) Set {
	var data []byte
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if len(values[name]) > 0 {
			data = appendField(data, name, values[name])
		}
	}
	return Set(data)
}

// Clean is NewSet for fields from outside. It trims names and values, makes them
// valid UTF-8 in NFC, and drops those that are then empty or repeat.
func Clean(values map[string][]string) Set {
	clean := func(text string) string {
		return norm.NFC.String(strings.TrimSpace(strings.ToValidUTF8(text, "\uFFFD")))
	}
	type name struct{ clean, given string }
	names := make([]name, 0, len(values))
	for given := range values {
		names = append(names, name{clean(given), given})
	}
	slices.SortFunc(names, func(a, b name) int {
		return cmp.Or(strings.Compare(a.clean, b.clean), strings.Compare(a.given, b.given))
	})
	data, list := make([]byte, 0, 512), make([]string, 0, 8)
	for i, n := range names {
		for _, value := range values[n.given] {
			if value = clean(value); value != "" {
				list = append(list, value)
			}
		}
		if i+1 < len(names) && names[i+1].clean == n.clean {
			continue
		}
		if n.clean != "" && len(list) > 0 {
			data = appendField(data, n.clean, distinct(list))
		}
		list = list[:0]
	}
	return Set(data)
}

// distinct drops the values that repeat, in place.
func distinct(values []string) []string {
	if len(values) == 1 {
		return values
	}
	seen := make(map[string]bool)
	return slices.DeleteFunc(values, func(value string) (repeats bool) {
		repeats, seen[value] = seen[value], true
		return repeats
	})
}

// Is reports whether the set has exactly those fields, at less cost than making one of them.
func (s Set) Is(values map[string][]string) bool {
	names := 0
	for ; s != ""; names++ {
		given := values[s.text()]
		if s.number() != len(given) || slices.ContainsFunc(given, func(value string) bool { return value != s.text() }) {
			return false
		}
	}
	return names == len(values)
}

func appendField(dst []byte, name string, values []string) []byte {
	dst = packed.AppendInts(packed.AppendString(dst, name), len(values))
	for _, value := range values {
		dst = packed.AppendString(dst, value)
	}
	return dst
}

// All yields each name with its values, which are valid until the next one.
func (s Set) All() iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		var room [4]string
		for rest := s; rest != ""; {
			name, values := rest.text(), room[:0]
			for range rest.number() {
				values = append(values, rest.text())
			}
			if !yield(name, values) {
				return
			}
		}
	}
}

func (s *Set) number() (value int) {
	for shift := 0; ; shift += 7 {
		b := (*s)[0]
		if value, *s = value|int(b&0x7f)<<(shift&63), (*s)[1:]; b < 0x80 {
			return value
		}
	}
}

func (s *Set) text() (text string) {
	size := s.number()
	text, *s = string((*s)[:size]), (*s)[size:]
	return text
}

// field takes the first field off the set, and returns it as a set of its own.
func (s *Set) field() (name string, field Set) {
	start := *s
	name = s.text()
	for range s.number() {
		s.text()
	}
	return name, start[:len(start)-len(*s)]
}

// Get returns the values of one field.
func (s Set) Get(name string) []string {
	for own, values := range s.All() {
		if own == name {
			return slices.Clone(values)
		}
	}
	return nil
}

// Map returns a copy of the fields that can be changed.
func (s Set) Map() map[string][]string {
	all := make(map[string][]string)
	for name, values := range s.All() {
		all[name] = slices.Clone(values)
	}
	return all
}

// Layers are a document's fields by where they came from. They are kept apart so
// that a new file or a new catalogue replaces only its own.
type Layers struct {
	Own, Catalogue Set
}

// Load is the text that takes a builder as much memory as these fields may, unless the
// document before has the same.
func (l Layers) Load() int { return 12 * (len(l.Own) + len(l.Catalogue)) }

// Merged returns the fields that the document has: a catalogue's override its own.
func (l Layers) Merged() Set {
	if l.Own == "" || l.Catalogue == "" {
		return l.Own + l.Catalogue
	}
	all := make([]byte, 0, len(l.Own)+len(l.Catalogue))
	for l.Own != "" && l.Catalogue != "" {
		next := l
		ownName, own := next.Own.field()
		name, given := next.Catalogue.field()
		if ownName <= name {
			l.Own = next.Own
		}
		if ownName < name {
			all = append(all, own...)
		} else {
			all, l.Catalogue = append(all, given...), next.Catalogue
		}
	}
	return Set(all) + l.Own + l.Catalogue
}

// overridden returns each name of the catalogue with the document's own values,
// which may be none. With Merged it gives the layers back.
func (l Layers) overridden() Set {
	var data []byte
	for name := range l.Catalogue.All() {
		data = appendField(data, name, l.Own.Get(name))
	}
	return Set(data)
}

func splitLayers(merged, overridden Set) Layers {
	if overridden == "" {
		return Layers{Own: merged}
	}
	own, catalogue := merged.Map(), make(map[string][]string)
	for name, values := range overridden.All() {
		catalogue[name], own[name] = own[name], slices.Clone(values)
	}
	return Layers{NewSet(own), NewSet(catalogue)}
}

// Resolve returns the name that someone means by typed: that very one, or else the
// first that differs only in case, accents and what parts its words. So a filter
// can write the column "Año de edición" as año_de_edicion.
//
// With nil names, as in a store that has yet to get its documents, any name may be right.
func Resolve(names []string, typed string) (name string, found bool) {
	if names == nil || slices.Contains(names, typed) {
		return typed, true
	}
	wanted := foldWords(typed)
	at := slices.IndexFunc(names, func(name string) bool { return foldWords(name) == wanted })
	if at < 0 || wanted == " " {
		return "", false
	}
	return names[at], true
}

// Known lists the fields that there are, for the message about a name that is none of them.
func Known(names []string) string {
	const most = 60
	if len(names) > most {
		names = append(slices.Clone(names[:most]), "… (+"+strconv.Itoa(len(names)-most)+")")
	}
	return strings.Join(names, ", ")
}

// foldWords returns the folded words of a text, with a space on each side of each.
func foldWords(text string) string {
	var words [16]tokenize.Span
	room := append(append(make([]byte, 0, 2*len(text)+2), text...), ' ')
	bytes, folded := room[:len(text)], room[len(text):]
	for _, word := range tokenize.Words(words[:0], bytes) {
		folded = append(tokenize.AppendFold(folded, bytes[word.Start:word.End]), ' ')
	}
	return string(folded)
}

// CutStep parts FIELD/STEP, unless that is itself one of some names. The step is 0 if there is
// none, and -1 if it is a number that cannot be one.
func CutStep(names []string, typed string) (field string, step int) {
	slash := strings.LastIndexByte(typed, '/')
	digits := typed[slash+1:]
	if slash <= 0 || digits == "" || strings.Trim(digits, "-.0123456789") != "" || slices.Contains(names, typed) {
		return typed, 0
	}
	if step, err := strconv.Atoi(digits); err == nil && step > 0 {
		return typed[:slash], step
	}
	return typed[:slash], -1
}
