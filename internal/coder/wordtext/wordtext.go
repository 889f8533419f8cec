// Package wordtext codes a text as byte codes for its words, with their vocabulary.
//
// A model turns the text into one or two streams of symbols. The vocabulary says
// which symbols are words, so decoding needs no Unicode tables and no stemmer.
package wordtext

import "github.com/ctsearch/ctsearch/wordcodec"

// Model says what the symbols are. Its values are stored in files.
type Model uint8

const (
	// Spaceless has one stream of words and separators, in which one space
	// between two words is implied.
	Spaceless Model = iota
	// TwoVocabulary has a stream of separators and one of the words between them.
	TwoVocabulary
	// Segmented is Spaceless with only the suffix of each word, and a stream of the roots.
	Segmented
)

// Encode returns the coded text, and how many of its bytes are the symbols' codes.
// The rest is the vocabulary.
func Encode(text []byte, model Model, kind wordcodec.Kind) (coded []byte, codeBytes int, err error) {
	var streams []*stream
	switch model {
	case Spaceless:
		streams = []*stream{splitSpaceless(text)}
	case TwoVocabulary:
		streams = splitAlternating(text)
	case Segmented:
		streams = splitSegmented(text)
	}
	for _, s := range streams {
		var size int
		if coded, size, err = s.appendCoded(coded, kind); err != nil {
			return nil, 0, err
		}
		codeBytes += size
	}
	return coded, codeBytes, nil
}

// Decode returns the text, which had that size. From malformed bytes it returns
// any text, of not much more than that size.
func Decode(coded []byte, model Model, size int) []byte {
	first, rest := readStream(coded, size)
	if first == nil {
		return nil
	}
	// This is room enough for real text, and not much if the size is false.
	text := make([]byte, 0, min(size, 8*len(coded))+shortSymbol)
	if model == Spaceless {
		return joinSpaceless(text, first, nil, size)
	}
	second, _ := readStream(rest, size)
	switch {
	case second == nil:
		return nil
	case model == Segmented:
		return joinSpaceless(text, first, second, size)
	}
	return joinAlternating(text, first, second, size)
}
