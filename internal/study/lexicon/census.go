// Package lexicon measures how a collection uses its words: frequencies by stem
// and suffix, entropy, and the laws of Zipf and Heaps.
package lexicon

import (
	"cmp"
	"context"
	"math"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Census is what one reading of all the coded text finds.
type Census struct {
	// Symbols counts the words and separators, and Bits is their entropy in all,
	// each segment taken with its own frequencies. Like CodeBytes they describe the
	// coded text, so they include deleted documents.
	Symbols, CodeBytes int
	Bits               float64
	// Words and Roots are those of the live documents, folded.
	Words, Roots Tally
}

// Tally holds the count of each item, and the words of the collection that come
// before its first use.
type Tally map[string]usage

type usage struct{ count, first int }

func (t Tally) add(item string, more usage) {
	if known, found := t[item]; found {
		more = usage{known.count + more.count, min(known.first, more.first)}
	}
	t[item] = more
}

// TakeCensus reads all the coded text.
func TakeCensus(s *eval.Search) *Census {
	var documents []documentSize
	eval.Gather(s, documentSizes{}, func(part []documentSize) { documents = append(documents, part...) })
	guard.Sort(s.Context(), documents, func(a, b documentSize) int { return cmp.Compare(a.Sequence, b.Sequence) })
	words := 0
	for i := range documents {
		documents[i].Before, words = words, words+documents[i].Words
	}
	total := &Census{Words: Tally{}, Roots: Tally{}}
	eval.Scatter(s, documents, func(own []documentSize) eval.Question[*segmentCensus] { return censusQuestion{own} }, func(part *segmentCensus) {
		total.Symbols, total.Bits, total.CodeBytes = total.Symbols+part.Symbols, total.Bits+part.Bits, total.CodeBytes+part.CodeBytes
		for _, w := range part.Words {
			guard.Alive(s.Context())
			total.Words.add(w.Folded, usage{w.Count, w.First})
			total.Roots.add(w.Root, usage{w.Count, w.First})
		}
	})
	return total
}

// documentSize has a live document's words, and those of all that were added before it.
type documentSize struct {
	eval.Ref
	Words, Before int
}

type documentSizes struct{}

func (documentSizes) Answer(s *eval.Searcher) (sizes []documentSize) {
	in := s.Segment()
	for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
		sizes = append(sizes, documentSize{Ref: s.Ref(number), Words: s.WordsOf(number)})
	}
	return sizes
}

type censusQuestion struct{ Documents []documentSize }

type segmentCensus struct {
	Symbols, CodeBytes int
	Bits               float64
	Words              []wordUsage
}

type wordUsage struct {
	Folded, Root string
	Count, First int
}

func (q censusQuestion) Answer(s *eval.Searcher) *segmentCensus {
	ctx, in := s.Context(), s.Segment()
	wordsBefore := make([]int, in.Documents.Count)
	for _, d := range q.Documents {
		wordsBefore[d.Number] = d.Before
	}
	census, reader, symbols := &segmentCensus{CodeBytes: in.CodeSize + in.RootSize}, in.NewReader(), in.Vocabulary().Symbols()
	uses, counts := make([]usage, symbols), make([]int, symbols)
	// read counts the symbols of the documents that are wanted in uses, and adds that to counts.
	read := func(wanted func(document int) bool) {
		clear(uses)
		for document := range in.Documents.Count {
			if !wanted(document) {
				continue
			}
			if !in.Set.Has(document) {
				countSymbols(ctx, reader, in.Text(document).Span, 0, uses)
				continue
			}
			words := wordsBefore[document]
			for text := range in.Parts(document) {
				words = countSymbols(ctx, reader, text, words, uses)
			}
		}
		for symbol, use := range uses {
			counts[symbol], census.Symbols = counts[symbol]+use.count, census.Symbols+use.count
		}
	}
	read(func(document int) bool { return !in.Set.Has(document) })
	var text []byte
	for _, language := range in.Documents.Languages {
		read(func(document int) bool { return in.Set.Has(document) && in.Documents.Language(document) == language })
		for symbol, use := range uses {
			if use.count > 0 && reader.IsWord(uint32(symbol)) {
				guard.Alive(ctx)
				text = in.AppendWord(text[:0], uint32(symbol))
				word := string(text)
				root, _ := stem.Split(language, word)
				census.Words = append(census.Words, wordUsage{tokenize.Fold(word), tokenize.Fold(root), use.count, use.first})
			}
		}
	}
	for _, count := range counts {
		if count > 0 {
			census.Bits += float64(count) * math.Log2(float64(census.Symbols)/float64(count))
		}
	}
	return census
}

func countSymbols(ctx context.Context, reader *segment.Reader, text segment.Span, words int, uses []usage) int {
	const pieceBlocks = 16
	var symbols []uint32
	for text.Start < text.End {
		guard.Alive(ctx)
		end := min(reader.BlockStart(reader.BlockOf(text.Start)+pieceBlocks), text.End)
		symbols, text.Start = reader.Symbols(symbols[:0], text.Start, end), end
		for _, symbol := range symbols {
			use := &uses[symbol]
			if use.count++; use.count == 1 || words < use.first {
				use.first = words
			}
			if reader.IsWord(symbol) {
				words++
			}
		}
	}
	return words
}

func init() {
	eval.Register(documentSizes{})
	eval.Register(censusQuestion{})
}
