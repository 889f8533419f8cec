package eval

import (
	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/match"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// word is a word of the query, resolved in one segment's vocabulary.
type word struct {
	source *query.Word
	// terms lists the first of its terms, and further has a bit for each of the rest,
	// by its ordinal. So a broad pattern takes little memory.
	terms   []term
	further bitset.Set
	// everywhere is true if it has symbols of which the terms tell nothing.
	everywhere bool
	// partial is true if some spelling of the terms does not match. The postings
	// then only say where to scan.
	partial bool
	// unusual is true of a form typed that may have few of the matches of the word that it narrows.
	unusual bool
	// postings and count add up the terms' documents and occurrences.
	postings, count int
	// documents is the union of the terms' documents, once it has been needed.
	documents bitset.Set

	symbols match.Set
	sifted  bool // symbols was filled as the terms were found
	// These tell how much memory symbols takes.
	lastSymbol, highestSymbol uint32
	runs                      int
	// These are set by prepareScan. windowed says that windows holds every window
	// of a long document with the word.
	prepared, windowed bool
	windows            bitset.Set
}

func (v *view) newWord(source *query.Word) *word {
	w := v.words.Next()
	w.source, w.terms, w.further, w.documents = source, w.terms[:0], w.further[:0], nil
	w.postings, w.count, w.highestSymbol, w.runs = 0, 0, 0, 0
	w.partial, w.everywhere, w.sifted, w.prepared, w.unusual = false, false, false, false, false
	w.symbols.Reset()
	return w
}

// resolve finds the terms that a word of the query stands for.
func (v *view) resolve(source *query.Word) {
	w := v.newWord(source)
	switch source.Kind {
	case query.Plain:
		v.lookUp(w, source.Folded)
	case query.Fuzzy:
		v.resolveFuzzy(w)
	case query.Exact:
		if v.findTerm(source.Folded) {
			v.siftBySpelling(w)
		}
	case query.Stem, query.Lemma, query.Older:
		v.resolveFamily(w)
	case query.Suffix:
		v.walk(source.Pattern, func() { v.siftBySpelling(w) })
	default:
		v.walk(source.Pattern, func() {
			if source.Spelling == nil {
				v.addTerm(w)
			} else {
				v.siftBySpelling(w)
			}
		})
	}
	if v.hold(wordBytes + termBytes*len(w.terms)); w.sifted {
		v.holdSymbols(w)
	}
}

// fits is resolve for one spelling, which need not be in a vocabulary.
func fits(source *query.Word, f family, spelling, folded string) bool {
	switch source.Kind {
	case query.Plain:
		return folded == source.Folded
	case query.Stem, query.Lemma, query.Older:
		return f.sharesStem(folded, spelling) || f.has(folded, spelling)
	case query.Exact, query.Suffix:
		return isSpelledAs(source, f.language, spelling)
	}
	return source.Pattern.Match([]byte(folded)) && isSpelledAs(source, f.language, spelling)
}

// isSpelledAs tests what a folded form cannot tell of an exact word, a suffix or a pattern.
func isSpelledAs(source *query.Word, language stem.Language, spelling string) bool {
	switch source.Kind {
	case query.Exact:
		return norm.NFC.String(spelling) == source.Text
	case query.Suffix:
		_, suffix := stem.Split(language, spelling)
		return tokenize.Fold(suffix) == source.Folded
	}
	return source.Spelling == nil || source.Spelling(norm.NFC.String(spelling))
}

// lookUp adds the term with that key, if there is one.
func (v *view) lookUp(w *word, folded string) {
	if ordinal, list, found := v.terms.LookUp(folded); found {
		v.add(w, term{ordinal: ordinal, list: list})
	}
}

func (v *view) resolveFuzzy(w *word) {
	typed, known := w.source.Pattern.OneEditFrom()
	if v.alive(); known {
		v.keys, known = v.segment.Vocabulary().AppendNeighbours(v.keys[:0], typed)
	}
	if !known {
		v.walk(w.source.Pattern, func() { v.addTerm(w) })
		return
	}
	for _, key := range v.keys {
		v.lookUp(w, key)
	}
}

func (v *view) findTerm(folded string) bool {
	v.text = append(v.text[:0], folded...)
	return v.terms.Find(v.text)
}

// walk calls found with v.terms on each term of a pattern.
func (v *view) walk(p *pattern.Pattern, found func()) {
	v.alive()
	v.terms.Reset(v.segment.Vocabulary())
	needle, atEnd := p.Needle()
	if needle == nil {
		p.Walk(&v.terms, found)
		return
	}
	for v.terms.NextHolding(needle, atEnd) {
		if v.terms.moved(); p.Match(v.terms.Key()) {
			found()
		}
	}
}

// addSymbol adds a spelling to those that the word is scanned for.
func (w *word) addSymbol(symbol uint32) {
	if w.symbols.Add(symbol); symbol != w.lastSymbol+1 {
		w.runs++
	}
	w.lastSymbol, w.highestSymbol = symbol, max(w.highestSymbol, symbol)
}

// holdSymbols charges for the word's set, which has a bitmap and a list of runs.
func (v *view) holdSymbols(w *word) { v.hold(int(w.highestSymbol/8) + spanBytes*w.runs) }

// sift adds those spellings of the current term that are wanted.
func (v *view) sift(w *word, wanted func(spelling string) bool) {
	v.siftSymbols(w, func(_ uint32, spelling string) bool { return wanted(spelling) })
}

// siftBySpelling adds those spellings of the current term that the word is spelled as.
func (v *view) siftBySpelling(w *word) {
	v.sift(w, func(spelling string) bool { return isSpelledAs(w.source, v.language, spelling) })
}

func (v *view) siftSymbols(w *word, wanted func(symbol uint32, spelling string) bool) {
	spellings, taken := v.terms.Spellings(), 0
	for _, spelling := range spellings {
		if v.text = v.terms.AppendSpelling(v.text[:0], spelling); wanted(spelling.Symbol, string(v.text)) {
			w.addSymbol(spelling.Symbol)
			taken++
		}
	}
	if taken > 0 {
		partial := taken < len(spellings)
		v.add(w, term{v.terms.Ordinal(), v.terms.List(), partial})
		w.sifted, w.partial = true, w.partial || partial
	}
}

// open puts v.list on a term's postings.
func (v *view) open(t term) *postings.Cursor {
	v.list.Open(v.segment.Postings(), t.list)
	return &v.list
}

// documentsOf returns the documents, live or not, that hold any of a word's terms.
func (v *view) documentsOf(w *word) bitset.Set {
	if w.documents == nil {
		w.documents = v.emptySet()
		for t := range v.termsOf(w) {
			v.open(t).AddDocuments(w.documents)
			if t.ordinal%termsPerLook == 0 && w.documents.Count() == v.segment.Documents.Count {
				break // the other terms can add nothing
			}
		}
	}
	return w.documents
}

// holding counts the documents that hold any of a word's terms, in a set of that size.
func (v *view) holding(w *word, among bitset.Set, size int) int {
	switch complete := size == v.segment.Documents.Count; {
	case len(w.terms) == 0 || len(w.terms) == 1 && complete:
		return w.postings
	case complete:
		return v.documentsOf(w).Count()
	}
	v.spare = append(v.spare[:0], v.documentsOf(w)...)
	v.spare.And(among)
	return v.spare.Count()
}

// holdingSpelt counts the stored documents that a partial word matches. It scans
// only those that the postings leave in doubt.
func (v *view) holdingSpelt(w *word) int {
	sure, doubtful := v.emptySet(), v.emptySet()
	for t := range v.termsOf(w) {
		if t.partial {
			v.open(t).AddDocuments(doubtful)
		} else {
			v.open(t).AddDocuments(sure)
		}
	}
	sure.And(v.stored)
	doubtful.And(v.stored)
	doubtful.AndNot(sure)
	goal := v.goal
	v.goal = findDocuments
	anywhere := v.clauseOf(w)
	anywhere.within = nil
	found := v.scan(anywhere, doubtful)
	v.goal = goal
	return sure.Count() + found
}

// prepareScan finds a word's symbols, and the windows that they are in.
func (v *view) prepareScan(w *word) {
	if w.prepared {
		return
	}
	w.prepared = true
	if !w.sifted {
		for t := range v.termsOf(w) {
			v.terms.MoveTo(t.ordinal)
			for _, spelling := range v.terms.Spellings() {
				w.addSymbol(spelling.Symbol)
			}
		}
		v.holdSymbols(w)
	}
	w.symbols.Seal()
	w.windowed = v.segment.Covered > 0 && v.segment.Grid().Lists(w.count) && !v.searcher.options.Scan && !w.everywhere
	if w.windowed {
		w.windows = w.windows.Reset(v.segment.Windows() + 1<<v.segment.Widening)
		v.hold(8 * len(w.windows))
		for t := range v.termsOf(w) {
			v.open(t).AddWindows(w.windows)
		}
	}
}
