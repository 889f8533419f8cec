package tokenize

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/blevesearch/segment"
)

// isUnspaced reports whether r belongs to a script written without spaces.
func isUnspaced(r rune) bool {
	const firstThai, longVowel, halfwidthLongVowel = 0xe00, 'ー', 'ｰ'
	return r >= firstThai && (r == longVowel || r == halfwidthLongVowel ||
		unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai))
}

// cutUnspaced cuts those runs of words[first:] that hold such a script at
// Unicode word boundaries.
func cutUnspaced(words []Span, first int, text []byte) []Span {
	runs := slices.Clone(words[first:])
	words = words[:first]
	for _, run := range runs {
		if !bytes.ContainsFunc(text[run.Start:run.End], isUnspaced) {
			words = append(words, run)
			continue
		}
		segmenter := segment.NewWordSegmenterDirect(text[run.Start:run.End])
		for segmenter.Segment() && len(segmenter.Bytes()) > 0 {
			end := run.Start + len(segmenter.Bytes())
			words = append(words, Span{run.Start, end})
			run.Start = end
		}
		if run.Start < run.End {
			words = append(words, run)
		}
	}
	return words
}
