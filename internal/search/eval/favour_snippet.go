package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// sampleFavoured adds to the samples the places that the ranking favours: where a
// term is first in the form typed, and where the words come closest. Each counts as
// one more leaf, and it returns the weights with theirs.
func (m *snippetMaker) sampleFavoured(weights []float64) []float64 {
	v := m.matcher.view
	f, weights := v.favours(), slices.Clip(weights)
	// The place shows the leaves from first up to end too.
	add := func(place segment.Span, weight float64, first, end int) {
		v.hold(sampleBytes * (1 + end - first))
		m.samples, m.shown = append(m.samples, sample{Span: place, leaf: len(weights)}), append(m.shown, 0)
		weights = append(weights, weight)
		for leaf := first; leaf < end; leaf++ {
			m.samples = append(m.samples, sample{Span: place, leaf: leaf})
		}
	}
	for _, leaf := range v.leaves {
		v.needTally(leaf)
	}
	f.turnTo(m.document)
	together := false
	if f.whole != nil && f.hasEveryTerm(m.document) {
		var place segment.Span
		if place, together = f.findWhole(m.text.Span); together {
			add(place, f.whole.weight, 0, len(f.terms))
		}
	}
	for _, p := range f.pairs {
		// A word of a longer term may be no match where it stands.
		if a, b := p.first.term.leaf, p.second.term.leaf; !together && p.possible() && len(a.words) == 1 && len(b.words) == 1 {
			if closeness, place := f.closest(p, m.text.Span); closeness > 0 {
				first := slices.Index(v.leaves, a)
				add(place, p.weight*closeness, first, first+2)
			}
		}
	}
	for i := range f.terms {
		if t := &f.terms[i]; t.frequency > 0 && t.typed != t.leaf && t.typed.estimate > 0 {
			matches := f.typedMatches(t)
			matches.open(m.text.Span)
			if place, found := matches.next(); found {
				add(place, t.presence, i, i+1)
			}
		}
	}
	Sort(v.searcher.ctx, m.samples, func(a, b sample) int { return compareSpans(a.Span, b.Span) })
	return weights
}
