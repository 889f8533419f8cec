package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/search/snippet"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// shownBytes is about what a hit takes beside its text.
const shownBytes = 128

// Shown is a hit as a reader sees it.
type Shown struct {
	ID           []byte
	Fields       fields.Set
	Snippets     []snippet.Snippet // in the order of the text
	FieldMatches []FieldMatch
	Matches      int
}

// ShowOptions say what to show.
type ShowOptions struct {
	Snippets snippet.Options
	Matches  bool // count them
}

// Show appends some hits of Top, each with its snippets. They are valid until Release.
func (s *Search) Show(shown []Shown, hits []Hit, o ShowOptions) []Shown {
	if s.session != nil {
		return append(shown, Fetch(s, hits, func(own []Hit) Question[[]Shown] { return showQuestion{own, o} })...)
	}
	for _, hit := range hits { // which is too little work to wake a core for
		shown = append(shown, s.searchers[hit.Segment].show(hit.Number, o))
	}
	return shown
}

type showQuestion struct {
	Hits []Hit
	ShowOptions
}

func (q showQuestion) Answer(s *Searcher) (shown []Shown) {
	for _, hit := range q.Hits {
		shown = append(shown, s.show(hit.Number, q.ShowOptions))
	}
	return shown
}

// display is a searcher's memory for what it has shown of the current query.
type display struct {
	snippets snippet.Maker
	ids      []byte
	leaves   []*operator.Stream
}

func (d *display) reset() {
	d.snippets.Reset()
	d.ids = d.ids[:0]
}

func (s *Searcher) show(document int, o ShowOptions) Shown {
	guard.Alive(s.ctx)
	d, start := &s.display, len(s.display.ids)
	d.ids = s.segment.Documents.AppendID(d.ids, document)
	shown := Shown{ID: d.ids[start:], Fields: s.segment.Fields().Of(document)}
	s.request.Charge(shownBytes + 2*len(shown.ID))
	if o.Snippets.Limit < 0 && !o.Matches && len(s.options.Also) == 0 {
		return shown
	}
	if s.stage != ranked {
		s.tally()
		s.weigh()
	}
	hit, weights := Document{s.viewOf(document), document}, s.weights
	if len(s.options.Also) > 0 {
		shown.FieldMatches = hit.fieldMatches()
	}
	if o.Matches {
		shown.Matches = hit.countMatchesOfHit()
	}
	if o.Snippets.Limit < 0 {
		return shown
	}
	d.leaves = d.leaves[:0]
	for leaf := range hit.view.leaves {
		d.leaves = append(d.leaves, hit.view.matcher.leaf(leaf, document))
	}
	d.snippets.Start(snippet.Document{Host: host{hit.view}, Reader: hit.Reader(), Number: document, Text: hit.Text(), Leaves: d.leaves}, o.Snippets)
	if len(s.statistics.Typed) > 0 {
		weights = hit.favourPlaces(&d.snippets, weights)
	}
	shown.Snippets = d.snippets.Finish(weights)
	return shown
}

// favourPlaces gives a maker of snippets the places that the ranking favours: where a
// term is first in the form typed, and where the words come closest. Each counts as
// one more leaf, and it returns the weights with theirs.
func (d Document) favourPlaces(m *snippet.Maker, weights []float64) []float64 {
	v, text := d.view, d.Text().Span
	f, weights := v.favours(), slices.Clip(weights)
	add := func(place segment.Span, weight float64, first, end int) {
		m.Favour(place, first, end)
		weights = append(weights, weight)
	}
	for i := range f.terms {
		f.terms[i].frequency = v.frequencyIn(f.terms[i].leaf, d.Number)
	}
	together := false
	if f.whole != nil && f.hasEveryTerm() {
		var place segment.Span
		if place, together = f.findWhole(text); together {
			add(place, f.whole.weight, 0, len(f.terms))
		}
	}
	for _, p := range f.pairs {
		// A word of a longer term may be no match where it stands.
		if a, b := p.first.term.leaf, p.second.term.leaf; !together && p.possible() && len(a.words) == 1 && len(b.words) == 1 {
			if closeness, place := f.closest(p, text); closeness > 0 {
				first := slices.Index(v.leaves, a)
				add(place, p.weight*closeness, first, first+2)
			}
		}
	}
	for i := range f.terms {
		if t := &f.terms[i]; t.frequency > 0 && t.typed.estimate > 0 && slices.ContainsFunc(t.leaf.words, hasFormTyped) {
			if place, found := firstOfBoth(f.typedMatches(t), v.matcher.leaf(i, d.Number), text); found {
				add(place, t.presence, i, i+1)
			}
		}
	}
	return weights
}

// firstOfBoth returns the first match that two streams share. The form typed of a lemma need not be one of its forms.
func firstOfBoth(a, b *operator.Stream, text segment.Span) (place segment.Span, found bool) {
	a.Open(text)
	b.Open(text)
	for {
		first, more := a.Peek(0)
		second, also := b.Peek(0)
		switch order := operator.Compare(first, second); {
		case !more || !also || order == 0:
			return first, more && also
		case order < 0:
			a.Pass()
		default:
			b.Pass()
		}
	}
}
