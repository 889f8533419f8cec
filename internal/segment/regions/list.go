// Package regions stores named stretches of documents, with their attributes.
package regions

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// The kinds that a text has by rule if its file gives none.
const (
	Sentence  = "s"
	Paragraph = "p"
)

// Given is a region in bytes of its document's text.
type Given struct {
	// Kind has no full stop, and each attribute's name starts with one. So the two
	// together are the name that a filter gives it.
	Kind       string
	Start, End int
	Attributes fields.Set
}

// Split parts the name that a filter gives an attribute.
func Split(name string) (kind, attribute string) {
	if at := strings.IndexByte(name, '.'); at >= 0 {
		return name[:at], name[at:]
	}
	return name, ""
}

// List is a document's regions in one string, as they wait for a segment and as an archive
// keeps them. The same regions always give the same List.
type List string

// Sort puts regions in the order of their starts, the outer first.
func Sort(all []Given) {
	slices.SortFunc(all, func(a, b Given) int {
		if a.Start != b.Start {
			return a.Start - b.Start
		}
		return cmp.Or(b.End-a.End, strings.Compare(a.Kind, b.Kind), cmp.Compare(a.Attributes, b.Attributes))
	})
}

// Pack sorts regions and packs them. A kind or a set of attributes is spelled out once,
// and then goes by its number.
func Pack(all []Given) List {
	Sort(all)
	var data []byte
	numbers, last := [2]map[string]int{{}, {}}, 0
	for _, r := range all {
		data, last = packed.AppendInts(data, r.Start-last, r.End-r.Start), r.Start
		for i, text := range [2]string{r.Kind, string(r.Attributes)} {
			if data = packed.AppendInts(data, numbers[i][text]); numbers[i][text] == 0 {
				data, numbers[i][text] = packed.AppendString(data, text), len(numbers[i])+1
			}
		}
	}
	return List(data)
}

// All yields the regions of a sound list, in order.
func (l List) All() iter.Seq[Given] {
	return func(yield func(Given) bool) { l.each(yield) }
}

// Within reports whether a list from outside is sound, for a text of that size.
func (l List) Within(size int64) bool {
	return l.each(func(r Given) bool {
		for name := range r.Attributes.All() {
			if !strings.HasPrefix(name, ".") {
				return false
			}
		}
		return r.Start < r.End && int64(r.End) <= size && r.Kind != "" && !strings.Contains(r.Kind, ".")
	})
}

// each reports whether the list is sound, and visit has taken all of it.
func (l List) each(visit func(Given) bool) bool {
	sound := true
	number := func(limit int) int {
		value, width := binary.Uvarint([]byte(l[:min(len(l), binary.MaxVarintLen64)]))
		if sound = sound && width > 0 && value <= uint64(limit); !sound {
			return 0
		}
		l = l[width:]
		return int(value)
	}
	var known [2][]string
	for start := 0; len(l) > 0; {
		start += number(math.MaxInt - start)
		end := start + number(math.MaxInt-start)
		var texts [2]string
		for i := range texts {
			if n := number(len(known[i])); n > 0 {
				texts[i] = known[i][n-1]
			} else if size := number(math.MaxInt); size <= len(l) && (i == 0 || fields.Valid(string(l[:size]))) {
				texts[i], l = string(l[:size]), l[size:]
				known[i] = append(known[i], texts[i])
			} else {
				return false
			}
		}
		if !sound || !visit(Given{texts[0], start, end, fields.Set(texts[1])}) {
			return false
		}
	}
	return true
}
