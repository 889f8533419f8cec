package eval

import (
	"cmp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/parallel"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// spellingOf is one spelling of a word.
type spellingOf struct {
	word *WordCount
	text string
}

// settleSpellings gives each contested word its most frequent spelling. A segment
// stores only their order, so where segments disagree, or some of their documents
// do not count, the occurrences are read.
func (s *Searcher) settleSpellings(source *query.Word, words []WordCount) {
	contested := make(map[string]*WordCount)
	for i := range words {
		if words[i].contested {
			contested[words[i].Folded] = &words[i]
		}
	}
	if len(contested) == 0 {
		return
	}
	type counts = map[spellingOf]int
	totals := make(counts)
	guard.Must(parallel.Ordered(s.ctx, len(s.views), func() parallel.Worker[counts] {
		return func(job int, emit func(counts) error) error {
			v := s.views[job]
			return guard.Run(v.segment.File.Path(), func() { guard.Must(emit(v.countSpellings(source, contested))) })
		}
	}, func(share counts) error {
		for spelling, count := range share {
			totals[spelling] += count
		}
		return nil
	}))
	for spelling, count := range totals {
		w := spelling.word
		if cmp.Or(cmp.Compare(count, totals[spellingOf{w, w.Spelling}]), strings.Compare(w.Spelling, spelling.text)) > 0 {
			w.Spelling = spelling.text
		}
	}
}

// countSpellings counts, in the documents in view, the spellings of some of the
// words that source stands for.
func (v *view) countSpellings(source *query.Word, words map[string]*WordCount) map[spellingOf]int {
	v.reset(listDocuments)
	v.resolve(source)
	all, some := v.words.items[0], v.newWord(source)
	spellings := make(map[uint32]spellingOf)
	for _, t := range all.terms {
		v.terms.MoveTo(t.ordinal)
		if w := words[string(v.terms.Key())]; w != nil {
			some.add(t)
			for _, spelling := range v.terms.Spellings() {
				if !all.sifted || all.symbols.Has(spelling.Symbol) {
					some.symbols.Add(spelling.Symbol)
					spellings[spelling.Symbol] = spellingOf{w, string(v.terms.AppendSpelling(v.text[:0], spelling))}
				}
			}
		}
	}
	if len(spellings) == 0 {
		return nil
	}
	some.sifted = true
	c, documents := v.clauseOf(some), v.copyOf(v.live)
	v.narrow(c, documents, v.liveCount)
	v.prepareScan(some)
	matches, bySymbol := v.matcher.stream(c), make([]int, v.segment.Vocabulary().Symbols())
	for document := documents.Next(0); document >= 0; document = documents.Next(document + 1) {
		v.alive()
		matches.open(v.segment.Text(document).Span)
		for match, found := matches.next(); found; match, found = matches.next() {
			symbol, _ := v.matcher.reader.Next(match.Start)
			bySymbol[symbol]++
		}
	}
	counts := make(map[spellingOf]int, len(spellings))
	for symbol, spelling := range spellings {
		counts[spelling] = bySymbol[symbol]
	}
	return counts
}
