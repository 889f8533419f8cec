package markup

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxShared is how many sets of attributes are kept for later regions to share.
const maxShared = 4096

// regions is what a teiText knows about its regions.
type regions struct {
	holders []*flow.Holder
	shared  map[string]map[string][]string
	key     []byte
}

// hold makes an element a region, unless it only marks a word, its letters or its layer.
func (x *teiText) hold(e *element) {
	switch e.name {
	case "w", "pc", "c", "m", "g", "am", "ex", "choice", "orig", "reg", "lb", "pb", "cb":
		return
	}
	if e.hidden || x.tag.empty || e.name == "form" && e.inWord || len(x.holders) == flow.MaxHolders || len(x.open) >= maxDepth {
		return
	}
	x.setHolders(append(x.holders, &flow.Holder{Name: localName(x.tag.qualified), Attributes: x.attributes()}))
	closed := e.closed
	e.closed = func(_ *extractor, e *element) {
		if closed != nil {
			closed(x.extractor, e)
		}
		x.setHolders(x.holders[:len(x.holders)-1])
	}
}

func (x *teiText) setHolders(holders []*flow.Holder) {
	x.holders = holders
	x.body.Within(holders)
	x.notes.Within(holders)
}

// attributes returns those of the current tag, and the traits of whoever it says is speaking.
func (x *teiText) attributes() map[string][]string {
	if len(x.tag.attributes) == 0 {
		return nil
	}
	x.key = x.key[:0]
	for _, a := range x.tag.attributes {
		x.key = append(append(append(append(x.key, a.qualified...), '='), x.tag.values[a.start:a.end]...), 0)
	}
	all, known := x.shared[string(x.key)]
	if known {
		return all
	}
	all = map[string][]string{}
	for name, value := range x.tag.written {
		addValues(all, name, pointers(value, name == "who")...)
	}
	spoken := map[string][]string{}
	for _, id := range all["who"] {
		x.reader.cast.describe(spoken, id, x.reader.scope().facts.Date)
	}
	for name, values := range spoken {
		if all[name] == nil {
			all[name] = values
		}
	}
	if len(x.shared) == maxShared {
		clear(x.shared)
	}
	x.shared[string(x.key)] = all
	return all
}

// pointers parts a list such as "#ana #luis", and drops the marks. Any other value stays whole.
func pointers(value string, isList bool) []string {
	words := strings.Fields(value)
	if !isList && !strings.HasPrefix(strings.TrimSpace(value), "#") {
		return []string{strings.Join(words, " ")}
	}
	for i, word := range words {
		words[i] = strings.TrimPrefix(word, "#")
	}
	return words
}

func addValues(all map[string][]string, name string, values ...string) {
	for _, value := range values {
		if own := all[name]; name != "" && value != "" && len(own) < maxAttributes && !slices.Contains(own, value) && (own != nil || len(all) < maxAttributes) {
			all[name] = append(own, value)
		}
	}
}
