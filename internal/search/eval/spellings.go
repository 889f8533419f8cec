package eval

import (
	"cmp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// Spellings counts the ways in which one folded word is written.
type Spellings map[string]int

// Commonest returns the most frequent spelling, or of equals the last by code
// point, which is the one in lower case.
func (s Spellings) Commonest() string { return s.commonest(strings.Compare) }

func (s Spellings) commonest(breakTie func(a, b string) int) (best string) {
	for spelling, count := range s {
		if best == "" || cmp.Or(cmp.Compare(count, s[best]), breakTie(spelling, best)) > 0 {
			best = spelling
		}
	}
	return best
}

// Add returns s, which may be nil, with more occurrences of a spelling.
func (s Spellings) Add(spelling string, count int) Spellings {
	if s == nil {
		s = make(Spellings, 1)
	}
	s[spelling] += count
	return s
}

// settleSpellings gives each contested word its most frequent spelling. A segment
// stores only their order, so where segments disagree, or some of their documents
// do not count, the occurrences are read.
func (s *Search) settleSpellings(source wordChoice, words []WordCount) {
	contested := make(map[string]int)
	for i := range words {
		if words[i].Contested {
			contested[words[i].Folded] = i
		}
	}
	if len(contested) == 0 {
		return
	}
	totals := make(map[int]Spellings, len(contested))
	Gather(s, spellingCounts{source, contested}, func(part []spellingCount) {
		for _, c := range part {
			guard.Alive(s.ctx)
			totals[c.Word] = totals[c.Word].Add(c.Text, c.Count)
		}
	})
	for i, spellings := range totals {
		// Of equals a vocabulary lists the first by code point, and this must agree.
		words[i].Spelling = spellings.commonest(func(a, b string) int { return strings.Compare(b, a) })
	}
}

// spellingCounts asks how some of the words that Source stands for are written.
type spellingCounts struct {
	Source wordChoice
	Words  map[string]int // a number for each, by its folded form
}

type spellingCount struct {
	Word, Count int
	Text        string
}

func (q spellingCounts) Answer(s *Searcher) (counts []spellingCount) {
	for _, v := range s.views {
		counts = append(counts, v.countSpellings(q.Source.in(s.words), q.Words)...)
	}
	return counts
}

func (v *view) countSpellings(source *query.Word, words map[string]int) (counts []spellingCount) {
	v.reset(listDocuments)
	v.resolve(source)
	all, some := v.words.InUse()[0], v.newWord(source)
	var symbols []uint32 // beside counts
	for t := range v.termsOf(all) {
		v.terms.MoveTo(t.ordinal)
		if number, wanted := words[string(v.terms.Key())]; wanted {
			v.add(some, t)
			for _, spelling := range v.terms.Spellings() {
				if !all.sifted || all.symbols.Has(spelling.Symbol) {
					some.symbols.Add(spelling.Symbol)
					symbols = append(symbols, spelling.Symbol)
					counts = append(counts, spellingCount{Word: number, Text: string(v.terms.AppendSpelling(v.text[:0], spelling))})
				}
			}
		}
	}
	if len(counts) == 0 {
		return nil
	}
	v.searcher.Charge(EntryBytes / 2 * len(counts))
	some.sifted = true
	c, documents := v.clauseOf(some), v.copyOf(v.live)
	v.narrow(c, documents, v.liveCount)
	v.prepareScan(some)
	matches, bySymbol := v.matcher.stream(c), make([]int, v.segment.Vocabulary().Symbols())
	for document := documents.Next(0); document >= 0; document = documents.Next(document + 1) {
		v.alive()
		matches.Open(v.segment.Text(document).Span)
		for match, found := matches.Next(); found; match, found = matches.Next() {
			symbol, _ := v.matcher.Reader().Next(match.Start)
			bySymbol[symbol]++
		}
	}
	for i, symbol := range symbols {
		counts[i].Count = bySymbol[symbol]
	}
	return counts
}
