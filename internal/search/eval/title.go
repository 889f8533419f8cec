package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/tokenize"
)

const titleField = "title"

// titles finds the words of the query in documents' titles. It tests their spellings
// directly, since a title's words need not be in the segment's vocabulary.
type titles struct {
	view     *view
	column   *fields.Column
	words    []favouredWord
	families []family // beside words
	// fitting has, for each spelling met so far, the places in words of those that it fits.
	fitting map[string][]int
	held    int // bytes, for fitting

	values []uint32 // the latest title, which the passages of a book share
	found  []bool   // in it; beside words
	places []uint32
	titles fields.Cursor
	text   []byte
	spans  []tokenize.Span
}

func newTitles(v *view, words []favouredWord) *titles {
	table := v.segment.Fields()
	if !slices.Contains(table.Names(), titleField) {
		return nil
	}
	t := &titles{
		view: v, column: table.Column(titleField), words: words,
		families: make([]family, len(words)), fitting: make(map[string][]int), found: make([]bool, len(words)),
	}
	t.titles.Reset(t.column)
	for i, w := range words {
		t.families[i] = v.familyToFit(w.source)
	}
	return t
}

// familyToFit returns what fits needs to know of a word.
func (v *view) familyToFit(w *query.Word) family {
	if !w.Inflects() && !w.Older {
		return family{language: v.language}
	}
	f := v.familyOf(w)
	v.hold(f.bytes())
	return f
}

// score returns what the current document earns by its title, and the most that it might have.
func (t *titles) score(document int) (earned, most float64) {
	if t.places = t.column.AppendPlaces(t.places[:0], document); !slices.Equal(t.places, t.values) {
		t.read(t.places)
	}
	for i, w := range t.words {
		if w.term.frequency == 0 {
			continue
		}
		if most += w.weight; t.found[i] {
			earned += w.weight
		}
	}
	return earned, most
}

func (t *titles) read(values []uint32) {
	t.values = append(t.values[:0], values...)
	clear(t.found)
	for _, value := range values {
		t.text = append(t.text[:0], t.titles.At(int(value))...)
		t.spans = tokenize.Words(t.spans[:0], t.text)
		for _, span := range t.spans {
			places, known := t.fitting[string(t.text[span.Start:span.End])]
			if !known {
				places = t.learn(string(t.text[span.Start:span.End]))
			}
			for _, place := range places {
				t.found[place] = true
			}
		}
	}
}

func (t *titles) learn(spelling string) (places []int) {
	const mostHeld = 1 << 20
	if t.view.alive(); t.held > mostHeld {
		t.view.hold(-t.held)
		t.held = 0
		clear(t.fitting)
	}
	folded := tokenize.Fold(spelling)
	for i, w := range t.words {
		if fits(w.source, t.families[i], spelling, folded) {
			places = append(places, i)
		}
	}
	size := EntryBytes/2 + len(spelling) + 8*cap(places)
	t.view.hold(size)
	t.fitting[spelling], t.held = places, t.held+size
	return places
}
