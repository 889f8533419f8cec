package index

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/lexicon"
)

// TextStats is how well a store's text is coded, and how it uses its words.
type TextStats struct {
	// Symbols counts the coded words and separators. Like the three figures that
	// follow, it includes deleted documents until their segment is rewritten.
	Symbols int `json:"symbols"`
	// Entropy is the fewest bits a symbol that any code could take which, like the
	// store's, goes by each segment's frequencies alone. MeanCodeLength is the bits
	// that a symbol does take, and Redundancy the difference.
	Entropy        float64 `json:"entropy"`
	MeanCodeLength float64 `json:"mean_code_length"`
	Redundancy     float64 `json:"redundancy"`
	// WordLaws describes the folded words, and RootLaws their folded roots.
	WordLaws Laws `json:"word_laws"`
	RootLaws Laws `json:"root_laws"`
}

// Laws is a vocabulary's fit to two power laws, by least squares on the logarithms
// of its points. A law with fewer than two points has zeros.
type Laws struct {
	Distinct int `json:"distinct"`
	// Zipf has ranks with their frequencies, which lie near ZipfFactor / rank^ZipfTheta.
	ZipfTheta  float64  `json:"zipf_theta"`
	ZipfFactor float64  `json:"zipf_factor"`
	Zipf       [][2]int `json:"zipf"`
	// Heaps has numbers of words, read in the order of adding, with the distinct
	// ones among them, which lie near HeapsFactor × words^HeapsBeta.
	HeapsBeta   float64  `json:"heaps_beta"`
	HeapsFactor float64  `json:"heaps_factor"`
	Heaps       [][2]int `json:"heaps"`
}

// TextStats reads all the coded text, and cuts each distinct word at its root.
func (ix *Index) TextStats(ctx context.Context) (stats *TextStats, err error) {
	err = ix.survey(ctx, func(_ *snapshot, s *eval.Search) {
		census := lexicon.TakeCensus(s)
		if ix.Isolated() { // a segment's code is made for all its documents
			census.Symbols, census.CodeBytes, census.Bits = 0, 0, 0
		}
		symbols := float64(max(census.Symbols, 1))
		entropy, length := census.Bits/symbols, 8*float64(census.CodeBytes)/symbols
		stats = &TextStats{census.Symbols, entropy, length, length - entropy, lawsOf(census.Words), lawsOf(census.Roots)}
	})
	return stats, err
}

func lawsOf(tally lexicon.Tally) Laws {
	zipf, heaps := tally.Zipf(), tally.Heaps()
	return Laws{len(tally), max(-zipf.Exponent, 0), zipf.Factor, zipf.Points, heaps.Exponent, heaps.Factor, heaps.Points}
}
