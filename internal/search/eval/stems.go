package eval

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/stem"
)

// dependsOnLanguage reports whether a word stands for others in each language.
func dependsOnLanguage(w *query.Word) bool { return w.Kind == query.Stem || w.Kind == query.Suffix }

// gatherSpellings lets the store's own spellings supply the accents that a stem:
// word may lack. They come from all segments, so that each gives the same answer.
func (s *Search) gatherSpellings() {
	known := make(map[string][]string)
	eachWord(s.root, true, func(w *query.Word) {
		if w.Kind != query.Stem {
			return
		}
		for segment := range s.searchers {
			known[w.Folded] = append(known[w.Folded], Ask(s, segment, newSpellings{w.Folded, known[w.Folded]})...)
		}
	})
	s.statistics.Spellings = known
}

// newSpellings asks for the spellings of a word that differ from the known ones
// in more than case, which has no bearing on stems. One that only deleted
// documents have must not change an answer.
type newSpellings struct {
	Folded string
	Known  []string
}

func (q newSpellings) Answer(s *Searcher) []string {
	v, all := s.whole[0], slices.Clip(q.Known)
	if v.reset(findDocuments); !v.findTerm(q.Folded) {
		return nil
	}
	for _, spelling := range v.terms.Spellings() {
		text := string(v.terms.AppendSpelling(v.text[:0], spelling))
		if !slices.ContainsFunc(all, func(other string) bool { return strings.EqualFold(other, text) }) &&
			(v.complete() || v.uses(spelling.Symbol)) {
			all = append(all, text)
		}
	}
	return all[len(q.Known):]
}

// uses reports whether a document in view has that spelling of the current term.
func (v *view) uses(symbol uint32) bool {
	w := v.newWord(nil)
	v.addTerm(w)
	w.symbols.Add(symbol)
	w.sifted = true
	s, documents := v.matcher.stream(v.clauseOf(w)), v.documentsOf(w)
	for document := documents.Next(0); document >= 0; document = documents.Next(document + 1) {
		if !v.live.Has(document) {
			continue
		}
		if s.open(v.segment.Text(document).Span); s.count(false) > 0 {
			return true
		}
	}
	return false
}

// resolveStem stems the spellings in the few ranges of the vocabulary where the
// word's family can be, which spares the store an index of stems.
func (v *view) resolveStem(w *word) {
	stems := stem.Family(v.language, w.source.Text, v.searcher.statistics.Spellings[w.source.Folded])
	prefixes := []string{w.source.Folded}
	for _, s := range stems {
		prefixes = append(prefixes, stem.Prefixes(v.language, s)...)
	}
	slices.Sort(prefixes)
	covered := ""
	for i, prefix := range prefixes {
		if i > 0 && strings.HasPrefix(prefix, covered) {
			continue
		}
		covered = prefix
		v.walk(pattern.Prefix(prefix), func() {
			itself := string(v.terms.Key()) == w.source.Folded
			v.sift(w, func(spelling string) bool { return itself || slices.Contains(stems, stem.Stem(v.language, spelling)) })
		})
	}
}
