package eval

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/lemma"
	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// dependsOnLanguage reports whether a word stands for others in each language.
func dependsOnLanguage(w *query.Word) bool { return w.Inflects() || w.Older || w.Kind == query.Suffix }

// gatherSpellings lets the store's own spellings supply the accents that a stem:, lemma: or
// spelling: word may lack. They come from all segments, so that each gives the same answer.
func (s *Search) gatherSpellings() {
	known := make(map[string][]string)
	gather := func(folded string) {
		poll(s, s.collection.numbers, func() newSpellings { return newSpellings{folded, known[folded]} }, func(_ int, found []string) {
			for _, spelling := range found {
				if !hasInAnyCase(known[folded], spelling) {
					known[folded] = append(known[folded], spelling)
				}
			}
		})
	}
	for _, w := range s.words {
		if w.Inflects() || w.Older {
			gather(w.Folded)
		}
	}
	for _, typed := range s.namedLemmas() {
		gather(tokenize.Fold(typed))
	}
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
		if !hasInAnyCase(all, text) && (v.complete() || v.uses(spelling.Symbol)) {
			all = append(all, text)
		}
	}
	return all[len(q.Known):]
}

func hasInAnyCase(spellings []string, wanted string) bool {
	return slices.ContainsFunc(spellings, func(other string) bool { return strings.EqualFold(other, wanted) })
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
		if s.Open(v.segment.Text(document).Span); s.Count(false) > 0 {
			return true
		}
	}
	return false
}

// family is the words that a stem:, lemma: or spelling: word stands for in one language.
type family struct {
	language stem.Language
	folded   string
	forms    *lemma.Forms     // unless the word does not inflect
	older    *older.Spellings // if they are wanted
	stems    []string         // for stem: alone
}

func formsOf(language stem.Language, w *query.Word, known []string) *lemma.Forms {
	switch w.Kind {
	case query.Lemma:
		return lemma.Of(language, w.Text, known)
	case query.Stem:
		return lemma.Related(language, w.Text, known)
	}
	return nil
}

func (v *view) familyOf(w *query.Word) family {
	v.alive()
	known := v.searcher.statistics.Spellings[w.Folded]
	f := family{language: v.language, folded: w.Folded, forms: formsOf(v.language, w, known)}
	if w.Kind == query.Stem {
		f.stems = stem.Family(v.language, w.Text, known)
	}
	if w.Older {
		f.older = v.olderSpellings(w, f.forms)
	}
	return f
}

func (f family) bytes() (bytes int) {
	if f.forms != nil {
		bytes += f.forms.Bytes()
	}
	if f.older != nil {
		bytes += f.older.Bytes()
	}
	return bytes
}

// has reports whether a spelling is the word or one of its forms, in a spelling that is wanted.
func (f family) has(folded, spelling string) bool {
	return f.forms == nil && folded == f.folded || f.forms != nil && f.forms.Has(spelling) || f.older != nil && f.older.Has(spelling)
}

// in returns the terms that may have such a spelling.
func (f family) in(vocabulary older.Vocabulary) []string {
	keys := []string{f.folded}
	if f.forms != nil {
		keys = f.forms.In(vocabulary)
	}
	if f.older != nil {
		keys = append(keys, f.older.In(vocabulary)...)
	}
	return keys
}

// sharesStem is false for every spelling but under stem:.
func (f family) sharesStem(folded, spelling string) bool {
	return f.stems != nil && (folded == f.folded || slices.Contains(f.stems, stem.Stem(f.language, spelling)))
}

// prefixes returns, in order, the ranges of the vocabulary where the stems' words can be.
func (f family) prefixes() []string {
	if f.stems == nil {
		return nil
	}
	return stem.FamilyPrefixes(f.language, f.folded, f.stems)
}

// resolveFamily looks up the word's inflections, and stems the spellings in the few
// ranges where its stem can be. So the store needs no index of lemmas or of stems.
func (v *view) resolveFamily(w *word) {
	f := v.familyOf(w.source)
	inflections, isInflection := v.inflections(w.source, f)
	// Terms are added in the vocabulary's order, and each once.
	addInflectionsBefore := func(end string) {
		for ; len(inflections) > 0 && inflections[0] < end; inflections = inflections[1:] {
			if v.findTerm(inflections[0]) {
				v.siftSymbols(w, isInflection)
			}
		}
	}
	for _, prefix := range f.prefixes() {
		addInflectionsBefore(prefix)
		v.walk(pattern.Prefix(prefix), func() {
			folded := string(v.terms.Key())
			inflected := len(inflections) > 0 && inflections[0] == folded
			if inflected {
				inflections = inflections[1:]
			}
			v.siftSymbols(w, func(symbol uint32, spelling string) bool {
				return f.sharesStem(folded, spelling) || inflected && isInflection(symbol, spelling)
			})
		})
	}
	const pastEveryWord = "\xff"
	addInflectionsBefore(pastEveryWord)
}

// inflections returns, in order, the terms that may have a word's inflections, and a test
// of their spellings. Where documents have lemmas, lemma: goes by those alone.
func (v *view) inflections(source *query.Word, f family) (keys []string, test func(symbol uint32, spelling string) bool) {
	var annotated []uint32
	if v.lemmatized && source.Inflects() {
		annotated = v.segment.Tokens().WordsOfLemma(v.lemmaTest(source))
	}
	for _, symbol := range annotated {
		keys = append(keys, tokenize.Fold(string(v.segment.AppendWord(nil, symbol))))
	}
	byParadigms := !v.lemmatized || source.Kind != query.Lemma
	if v.terms.Reset(v.segment.Vocabulary()); byParadigms {
		keys = append(keys, f.in(&v.terms)...)
	}
	slices.Sort(keys)
	return slices.Compact(keys), func(symbol uint32, spelling string) bool {
		_, found := slices.BinarySearch(annotated, symbol)
		return found || byParadigms && f.has(tokenize.Fold(spelling), spelling)
	}
}

// lemmaTest tells the annotated lemmas that a word stands for, which may be in an older spelling too.
func (v *view) lemmaTest(source *query.Word) func(lemma string) bool {
	same := lemma.Same(v.language, source.Text)
	if !source.Older {
		return same
	}
	spellings := v.olderSpellings(source, nil)
	return func(annotated string) bool { return same(annotated) || spellings.Has(annotated) }
}

// appendInflections appends the tokens that are forms of some lemmas, for CQL in documents without any.
func (v *view) appendInflections(ids []uint32, lemmas []string) []uint32 {
	tokens := v.segment.Tokens()
	for _, typed := range lemmas {
		v.alive()
		forms := lemma.Of(v.language, typed, v.searcher.statistics.Spellings[tokenize.Fold(typed)])
		v.terms.Reset(v.segment.Vocabulary())
		for _, key := range forms.In(&v.terms) {
			v.findTerm(key)
			for _, spelling := range v.terms.Spellings() {
				if tokens.Role(spelling.Symbol)&segment.StartsToken != 0 && forms.Has(string(v.terms.AppendSpelling(nil, spelling))) {
					ids = append(ids, spelling.Symbol)
				}
			}
		}
	}
	return ids
}
