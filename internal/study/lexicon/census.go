// Package lexicon measures how a collection uses its words: frequencies by stem
// and suffix, entropy, and the laws of Zipf and Heaps.
package lexicon

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/parallel"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Census is what one reading of all the coded text finds.
type Census struct {
	// Symbols counts the words and separators, and Bits is their entropy in all,
	// each segment taken with its own frequencies. Both describe the coded text, so
	// they include deleted documents.
	Symbols int
	Bits    float64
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

// TakeCensus reads the segments on every core.
func TakeCensus(ctx context.Context, segments []*segment.Live) *Census {
	total, wordsBefore := &Census{Words: Tally{}, Roots: Tally{}}, wordsBeforeDocuments(segments)
	guard.Must(parallel.Ordered(ctx, len(segments), func() parallel.Worker[*segmentCensus] {
		return func(job int, emit func(*segmentCensus) error) error {
			return guard.Run(segments[job].File.Path(), func() { guard.Must(emit(readSegment(ctx, segments[job], wordsBefore[job]))) })
		}
	}, func(part *segmentCensus) error {
		total.Symbols, total.Bits = total.Symbols+part.symbols, total.Bits+part.bits
		for _, w := range part.words {
			total.Words.add(w.folded, w.usage)
			total.Roots.add(w.root, w.usage)
		}
		return nil
	}))
	return total
}

// wordsBeforeDocuments counts, for each live document of each segment, the words
// of those that were added before it.
func wordsBeforeDocuments(segments []*segment.Live) [][]int {
	type document struct {
		sequence uint64
		words    int
		before   *int
	}
	var all []document
	before := make([][]int, len(segments))
	for i, in := range segments {
		before[i] = make([]int, in.Documents.Count)
		for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
			all = append(all, document{in.Documents.Sequence(number), in.Documents.Words.Get(number), &before[i][number]})
		}
	}
	slices.SortFunc(all, func(a, b document) int { return cmp.Compare(a.sequence, b.sequence) })
	words := 0
	for _, d := range all {
		*d.before, words = words, words+d.words
	}
	return before
}

type segmentCensus struct {
	symbols int
	bits    float64
	words   []wordUsage
}

type wordUsage struct {
	folded, root string
	usage
}

func readSegment(ctx context.Context, in *segment.Live, wordsBefore []int) *segmentCensus {
	census, reader, symbols := new(segmentCensus), in.NewReader(), in.Vocabulary().Symbols()
	uses, counts := make([]usage, symbols), make([]int, symbols)
	// read counts the symbols of the documents that are wanted in uses, and adds that to counts.
	read := func(wanted func(document int) bool) {
		clear(uses)
		for document := range in.Documents.Count {
			if wanted(document) {
				countSymbols(ctx, reader, in.Text(document).Span, wordsBefore[document], uses)
			}
		}
		for symbol, use := range uses {
			counts[symbol], census.symbols = counts[symbol]+use.count, census.symbols+use.count
		}
	}
	read(func(document int) bool { return !in.Set.Has(document) })
	var text []byte
	for _, language := range in.Documents.Languages {
		read(func(document int) bool { return in.Set.Has(document) && in.Documents.Language(document) == language })
		for symbol, use := range uses {
			if use.count > 0 && reader.IsWord(uint32(symbol)) {
				guard.Alive(ctx)
				text = in.AppendSymbol(text[:0], uint32(symbol))
				word := string(text)
				root, _ := stem.Split(language, word)
				census.words = append(census.words, wordUsage{tokenize.Fold(word), tokenize.Fold(root), use})
			}
		}
	}
	for _, count := range counts {
		if count > 0 {
			census.bits += float64(count) * math.Log2(float64(census.symbols)/float64(count))
		}
	}
	return census
}

func countSymbols(ctx context.Context, reader *segment.Reader, text segment.Span, words int, uses []usage) {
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
}
